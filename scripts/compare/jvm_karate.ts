import { join } from "../../src/base/path.ts";

/** Maven resolves a range to the newest release in it. */
const NEWEST_FIRST = ["[2.0.0,2.999]", "[1.5.0,1.999]"];

export interface JvmKarate {
  version: string;
  /** The command line, to which options and features are added. */
  command: string[];
}

/** Fetches JVM Karate from Maven Central with `mvn`: the given version, or the newest whose jars are all served. */
export async function fetchJvmKarate(folder: string, version?: string): Promise<JvmKarate> {
  const failures: string[] = [];
  for (const wanted of version ? [version] : NEWEST_FIRST) {
    const project = join(folder, wanted.replace(/[^\w.]+/g, "_"));
    await Deno.mkdir(project, { recursive: true });
    await Deno.writeTextFile(join(project, "pom.xml"), pom(wanted));
    await Deno.remove(join(project, "lib"), { recursive: true }).catch(() => {});
    const { success, stdout } = await new Deno.Command(Deno.build.os === "windows" ? "mvn.cmd" : "mvn", {
      args: ["--quiet", "--batch-mode", "dependency:copy-dependencies", "-DoutputDirectory=lib"],
      cwd: project,
    }).output();
    if (success) return installedIn(join(project, "lib"));
    failures.push(`${wanted}: ${new TextDecoder().decode(stdout).split("\n")[0]}`);
  }
  throw new Error(`Maven could not fetch JVM Karate\n${failures.join("\n")}`);
}

function installedIn(lib: string): JvmKarate {
  const version = [...Deno.readDirSync(lib)].map(({ name }) => /^karate-core-(.+)\.jar$/.exec(name)?.[1]).find(
    Boolean,
  )!;
  const home = Deno.env.get("JAVA_HOME");
  const java = home ? join(home, "bin", "java") : "java";
  const main = version.startsWith("1.") ? ["com.intuit.karate.Main"] : ["io.karatelabs.Main", "run"];
  const encoding = ["-Dfile.encoding=UTF-8", "-Dstdout.encoding=UTF-8"];
  return { version, command: [java, ...encoding, "-XX:TieredStopAtLevel=1", "-cp", join(lib, "*"), ...main] };
}

function pom(version: string): string {
  const dependency = (group: string, artifact: string, version: string) =>
    `<dependency><groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version></dependency>`;
  return `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>compare</groupId><artifactId>compare</artifactId><version>1</version>
  <dependencies>
    ${dependency("io.karatelabs", "karate-core", version)}
    ${dependency("ch.qos.logback", "logback-classic", "1.5.18")}
  </dependencies>
</project>
`;
}
