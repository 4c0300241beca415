// Runs generated scenarios on JVM Karate and on this one, and groups the differences. It needs `mvn` and a JDK.
//
//   deno run -A scripts/compare/main.ts --count 20000 --seed 7 --jvm-version 1.5.2
import { Command, InvalidArgumentError, Option } from "commander";
import { fileURLToPath, join, resolve } from "../../src/base/path.ts";
import { type Comparison, describeGroups, groupDifferences } from "./differences.ts";
import { FAMILIES, generate } from "./generate.ts";
import { fetchJvmKarate } from "./jvm_karate.ts";
import { featureText, readOutcomes } from "./probe.ts";

/** JVM Karate slows down on long features, and keeps every result in memory. */
const SCENARIOS_PER_FEATURE = 250;
const SCENARIOS_PER_RUN = 5000;

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It takes a whole number.");
  return Number(text);
}

const options = new Command("compare")
  .option("--count <n>", "scenarios to generate", wholeNumber, 10_000)
  .option("--seed <n>", "the generator's seed", wholeNumber, 1)
  .addOption(new Option("--family <names...>", "only these families").choices(Object.keys(FAMILIES)))
  .option("--jvm-version <version>", "the JVM Karate to fetch (default: the newest that resolves)")
  .option("--karate <file>", "the executable to test (default: this checkout's source)")
  .option("--examples <n>", "scenarios to show for each kind of difference", wholeNumber, 1)
  .option("--output <folder>", "where features, jars and the full list go", "target/compare")
  .parse(Deno.args, { from: "user" })
  .opts<
    & Record<"count" | "seed" | "examples", number>
    & { output: string; family?: string[] }
    & Partial<
      Record<"jvmVersion" | "karate", string>
    >
  >();

const output = resolve(options.output);
const work = join(output, "features");
await Deno.mkdir(work, { recursive: true });

/** A batch in which nothing passes means that the run broke, which must not be counted as agreement. */
async function run([program, ...args]: string[], features: string[]): Promise<Map<number, string[]>> {
  const command = new Deno.Command(program, { args: [...args, "-f", "~html", ...features], cwd: work });
  const { stdout, stderr } = await command.output();
  const text = new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr);
  const outcomes = readOutcomes(text);
  if (outcomes.size === 0) throw new Error(`no scenario passed on ${program}:\n${text.slice(-2000)}`);
  return outcomes;
}

const jvm = await fetchJvmKarate(join(output, "jvm"), options.jvmVersion);
const ours = options.karate
  ? [resolve(options.karate), "run"]
  : [Deno.execPath(), "run", "--allow-all", fileURLToPath(import.meta.resolve("../../cli.ts")), "run"];

const probes = generate(options.seed, options.count, options.family);
const comparisons: Comparison[] = [];
for (let start = 0; start < probes.length; start += SCENARIOS_PER_RUN) {
  const batch = probes.slice(start, start + SCENARIOS_PER_RUN);
  const features: string[] = [];
  for (let first = 0; first < batch.length; first += SCENARIOS_PER_FEATURE) {
    const name = `batch-${features.length}.feature`;
    await Deno.writeTextFile(join(work, name), featureText(batch.slice(first, first + SCENARIOS_PER_FEATURE), first));
    features.push(name);
  }
  const [onJvm, here] = [await run(jvm.command, features), await run(ours, features)];
  comparisons.push(...batch.map((probe, n) => ({ probe, jvm: onJvm.get(n) ?? [], ours: here.get(n) ?? [] })));
  console.error(`${comparisons.length} of ${probes.length}`);
}

const groups = groupDifferences(comparisons);
const listing = join(output, "differences.feature");
await Deno.writeTextFile(listing, `Feature: Differences from JVM Karate ${jvm.version}\n\n${describeGroups(groups)}`);
console.log(describeGroups(groups, options.examples));

const differing = groups.flatMap(([, members]) => members);
const familyOf = ({ probe }: Comparison) => probe.kind.split(":")[0];
console.table(Object.fromEntries([...Map.groupBy(comparisons, familyOf)].map(([family, members]) => [family, {
  "scenarios": members.length,
  "pass on the JVM": members.filter(({ jvm }) => jvm.length > 0).length,
  "differ": differing.filter((comparison) => familyOf(comparison) === family).length,
}])));
console.log(`${differing.length} of ${probes.length} differ from JVM Karate ${jvm.version}; all are in ${listing}`);
Deno.exitCode = differing.length > 0 ? 1 : 0;
