// Checked requests a second under load. Alone: deno task build && deno run -A bench/load.ts [--runs N] [--no-jvm]
import { parseArgs } from "node:util";
import { messageOf } from "../src/base/errors.ts";
import { dirname, fileURLToPath, join } from "../src/base/path.ts";
import { GATLING_VERSION, prepareGatling } from "./load/gatling.ts";
import { inFolder, measure, median, printTable } from "./measure.ts";
import { type BenchServer, startServer } from "./server.ts";

export interface LoadBenchOptions {
  runs?: number;
  /** Whether to fetch and run karate-gatling. Default: true. */
  jvm?: boolean;
}

interface Generator {
  name: string;
  /** Seconds of load before counting starts. A JVM needs many to compile its hot code. */
  warmUp: number;
  checks: boolean;
  /** The feature expects users to be named `name`. */
  command(url: string, seconds: number, name: string): string[];
}

const BENCH = dirname(fileURLToPath(import.meta.url));
const SOURCES = join(BENCH, "load");
const USERS = 50;
const COUNTED_SECONDS = 20;

const karatePerf: Generator = {
  name: "karate perf",
  warmUp: 5,
  checks: true,
  command: (url, seconds, name) => [
    ...[join(BENCH, "../dist/karate"), "perf", join(SOURCES, "users.feature"), `-Durl=${url}`, `-Dname=${name}`],
    ...["--users", `${USERS}`, "--duration", `${seconds}s`],
  ],
};

const wrk: Generator = {
  name: "wrk, with no checks",
  warmUp: 2,
  checks: false,
  command: (url, seconds) => ["wrk", "-t1", `-c${USERS}`, `-d${seconds}s`, "-s", join(SOURCES, "users.lua"), url],
};

async function karateGatling(): Promise<Generator[]> {
  try {
    const java = await prepareGatling(join(BENCH, "../node_modules/.cache/bench/gatling"), SOURCES);
    return [{
      name: `karate-gatling ${GATLING_VERSION}`,
      warmUp: 60,
      checks: true,
      command: (url, seconds, name) =>
        java([`-Durl=${url}`, `-Dname=${name}`, `-Dusers=${USERS}`, `-Dseconds=${seconds}`]),
    }];
  } catch (error) {
    console.log(`karate-gatling is not compared: ${messageOf(error)}`);
    return [];
  }
}

/**
 * The server does the counting, so that every generator is measured alike: from its first request plus its warm-up,
 * to a second before its last.
 */
function measureRate({ name, warmUp, command }: Generator, server: BenchServer) {
  return inFolder({}, async (folder) => {
    const samples: { second: number; count: number }[] = [];
    server.takeCount();
    const timer = setInterval(() => samples.push({ second: performance.now() / 1000, count: server.takeCount() }), 100);
    const { code, output, megabytes } = await measure(command(server.url, warmUp + COUNTED_SECONDS + 1, "Ada"), folder);
    clearInterval(timer);
    if (code !== 0 || /Non-2xx|Socket errors/.test(output)) throw new Error(`${name} failed:\n${output.slice(-3000)}`);

    const busy = samples.filter(({ count }) => count > 0);
    const [first, ...counted] = samples.filter(({ second }) =>
      second >= busy[0].second + warmUp && second <= busy.at(-1)!.second - 1
    );
    const seconds = counted.length > 0 ? counted.at(-1)!.second - first.second : 0;
    if (seconds < COUNTED_SECONDS / 3) throw new Error(`${name} made load for only ${seconds} s after its warm-up`);
    return { rate: counted.reduce((sum, { count }) => sum + count, 0) / seconds, megabytes };
  });
}

/** Proof that the checks being timed can fail. */
async function requireFailure({ name, command }: Generator, server: BenchServer): Promise<void> {
  const { code, output } = await inFolder({}, (folder) => measure(command(server.url, 1, "Grace"), folder));
  if (code === 0 || !/users\.feature:\d+/.test(output)) throw new Error(`${name} missed a wrong value:\n${output}`);
}

/** Prints a table. It runs dist/karate, which must have been built. */
export async function benchLoad({ runs = 3, jvm = true }: LoadBenchOptions = {}): Promise<void> {
  const generators = [karatePerf, ...jvm ? await karateGatling() : [], wrk];
  await using server = startServer();
  for (const generator of generators) if (generator.checks) await requireFailure(generator, server);
  const results = generators.map((): { rate: number; megabytes: number }[] => []);
  for (let round = 0; round < runs; round++) {
    for (const [at, generator] of generators.entries()) results[at].push(await measureRate(generator, server));
  }
  const rates = results.map((each) => median(each.map(({ rate }) => rate)));
  printTable(
    [`${USERS} users, a POST and a GET each`, "Requests a second", "karate perf to this", "Peak memory"],
    generators.map(({ name }, at) => [
      name,
      Math.round(rates[at]).toLocaleString("en"),
      `${Number((rates[0] / rates[at]).toPrecision(2))}×`,
      `${Math.round(median(results[at].map(({ megabytes }) => megabytes)))} MB`,
    ]),
  );
}

if (import.meta.main) {
  const { values } = parseArgs({ options: { runs: { type: "string", default: "3" }, "no-jvm": { type: "boolean" } } });
  await benchLoad({ runs: Number(values.runs), jvm: !values["no-jvm"] });
}
