// Writes the outcome of each case as a real JDK gives it:
//   JAVA_HOME=… deno run -A tests/java/record.ts "CLASSPATH of org.openjdk.nashorn:nashorn-core" [FILE…]
import { caseFiles, expressionOf, isCase, prelude, printable, separator } from "./case_file.ts";

const [classpath, ...named] = Deno.args;
const files = (named.length > 0 ? named : caseFiles()).map((file) => ({
  file,
  lines: Deno.readTextFileSync(file).split("\n"),
}));
const expressions = files.flatMap(({ lines }) => lines.filter(isCase).map(expressionOf));

const script = Deno.makeTempFileSync({ suffix: ".js" });
Deno.writeTextFileSync(
  script,
  `var global = this;\n${prelude}\nvar results = ${
    JSON.stringify(expressions)
  }.map((text) => outcome(() => new Function("return " + text)()));
  print(JSON.stringify(results).replace(/[^ -~]/g, (char) => "\\\\u" + (0x10000 + char.charCodeAt(0)).toString(16).slice(1)));`,
);
const options = ["-Duser.language=en", "-Duser.country=US", "-XX:TieredStopAtLevel=1", "-cp", classpath];
const { stdout } = new Deno.Command(`${Deno.env.get("JAVA_HOME")}/bin/java`, {
  args: [...options, "org.openjdk.nashorn.tools.Shell", "--language=es6", script],
  stderr: "inherit",
}).outputSync();
Deno.removeSync(script);

const results: string[] = JSON.parse(new TextDecoder().decode(stdout));
for (const { file, lines } of files) {
  const recorded = lines.map((line) =>
    isCase(line) ? expressionOf(line) + separator + printable(results.shift()!) : line
  );
  Deno.writeTextFileSync(file, recorded.join("\n"));
}
