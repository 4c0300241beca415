import { join } from "../../src/base/path.ts";

/** The newest release that Maven Central serves with all its dependencies. */
export const GATLING_VERSION = "1.5.1";

const POM = `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>bench</groupId><artifactId>bench</artifactId><version>1</version>
  <dependencies><dependency>
    <groupId>io.karatelabs</groupId><artifactId>karate-gatling</artifactId><version>${GATLING_VERSION}</version>
  </dependency></dependencies>
</project>
`;

/** Fetches karate-gatling and compiles the simulation. Gives the command that runs it, less its `-D` properties. */
export async function prepareGatling(cache: string, sources: string): Promise<(properties: string[]) => string[]> {
  await Deno.mkdir(cache, { recursive: true });
  await Deno.writeTextFile(join(cache, "pom.xml"), POM);
  await run("mvn", ["--quiet", "--batch-mode", "dependency:copy-dependencies", "-DoutputDirectory=lib"], cache);
  const classpath = [join(cache, "lib/*"), join(cache, "classes"), sources].join(":");
  await run("javac", ["-cp", classpath, "-d", "classes", join(sources, "UsersSimulation.java")], cache);
  return (properties) => [
    ...["java", "--add-opens=java.base/java.lang=ALL-UNNAMED", "-cp", classpath, ...properties],
    ...["io.gatling.app.Gatling", "--simulation", "UsersSimulation", "--results-folder", "results"],
  ];
}

async function run(program: string, args: string[], cwd: string): Promise<void> {
  const { success, stdout, stderr } = await new Deno.Command(program, { args, cwd }).output();
  const said = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("").slice(0, 1000);
  if (!success) throw new Error(`${program} failed: ${said}`);
}
