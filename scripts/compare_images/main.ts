// Compares generated pairs of images on JVM Karate 1.5 and on this one. It needs `mvn` and a JDK.
//
//   deno run -A scripts/compare_images/main.ts --count 2000
//   deno run -A scripts/compare_images/main.ts --count 160 --record tests/image/jvm_percentages.json
import { Command } from "commander";
import { fileURLToPath, join, resolve } from "../../src/base/path.ts";
import { fetchJvmKarate } from "../compare/jvm_karate.ts";
import { ALLOWED, gapBetween, pairsProject, readPercentages } from "./pairs_project.ts";

const { count, record, output } = new Command("compare_images")
  .option("--count <n>", "pairs to generate", Number, 1000)
  .option("--record <file>", "save the JVM's percentages, for the tests")
  .option("--output <folder>", "where images and jars go", "target/compare-images")
  .parse(Deno.args, { from: "user" })
  .opts<{ count: number; record?: string; output: string }>();

const work = resolve(output, "pairs");
const { pairs, files } = pairsProject(count);
await Deno.mkdir(work, { recursive: true });
for (const [name, content] of Object.entries(files)) {
  await Deno.writeFile(join(work, name), typeof content === "string" ? new TextEncoder().encode(content) : content);
}

async function run([program, ...args]: string[]) {
  const command = new Deno.Command(program, { args: [...args, "-f", "~html", "pairs.feature"], cwd: work });
  const { stdout, stderr } = await command.output();
  return readPercentages(new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr), count);
}

// Karate 2 has no compareImage of its own.
const jvm = await run((await fetchJvmKarate(resolve(output, "jvm"), "1.5.2")).command);
const ours = await run([Deno.execPath(), "run", "-A", fileURLToPath(import.meta.resolve("../../cli.ts")), "run"]);
if (record) {
  await Deno.writeTextFile(
    record,
    `[\n${jvm.map((each) => `  [${each.map(String).join(", ")}]`).join(",\n")}\n]\n`,
  );
}

["resemble", "ssim"].forEach((engine, column) => {
  const gaps = pairs.map((_, n) => gapBetween(jvm[n][column], ours[n][column]));
  const apart = [...gaps.keys()].filter((n) => gaps[n] > ALLOWED[column]);
  for (const n of apart.slice(0, 20)) {
    const { description, options } = pairs[n];
    console.log(`${n} ${description} ${JSON.stringify(options)}\n  JVM ${jvm[n][column]}, here ${ours[n][column]}`);
  }
  const largest = gaps.reduce((a, b) => Math.max(a, b));
  const compared = jvm.filter((each) => each[column] !== null).length;
  console.log(`${engine}: ${apart.length} of ${compared} are over ${ALLOWED[column]} apart; the most is ${largest}`);
  if (apart.length > 0) Deno.exitCode = 1;
});
