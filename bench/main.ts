// deno task bench [PART...] [--runs N] [--no-jvm]. It needs Linux, GNU time, wrk, Java and Maven.
import { parseArgs } from "node:util";
import { ROOT } from "../scripts/bundle.ts";
import { fetchJvmKarate } from "../scripts/compare/jvm_karate.ts";
import { join } from "../src/base/path.ts";
import { benchImage } from "./image.ts";
import { benchLoad } from "./load.ts";
import { inFolder, measure, type Measurement, medianOf, printTable, show } from "./measure.ts";
import { measurePeers } from "./peers.ts";
import { jvmRunner, ourRunner, type Runner, type RunOptions, runWorkload } from "./run_workload.ts";
import { SLOW_MS, startServer } from "./server.ts";
import { COMPARED, GENERATOR, SUITE, WAITING, type Workload } from "./workloads.ts";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "3" }, "no-jvm": { type: "boolean" } },
});
const CACHE = join(ROOT, "node_modules/.cache/bench");
const EXECUTABLE = join(ROOT, "dist/karate");
const runs = Number(flags.runs);

async function shell(program: string, ...args: string[]): Promise<void> {
  if (!(await new Deno.Command(program, { args, cwd: ROOT }).spawn().status).success) {
    throw new Error(`${program} failed`);
  }
}

async function fetchJvm(): Promise<Runner> {
  const { version, command } = await fetchJvmKarate(join(CACHE, "jvm"));
  // Without the flags that tune the JVM for short runs: both sides run with their defaults.
  const plain = command.filter((word) => !word.startsWith("-XX"));
  // The workload's folder joins the classpath, as in Karate's own launcher.
  return jvmRunner(version, plain.map((word, at) => plain[at - 1] === "-cp" ? `${word}:.` : word));
}

await shell(Deno.execPath(), "task", "build");
const ours = ourRunner(EXECUTABLE);
const jvm = flags["no-jvm"] ? undefined : await fetchJvm();
await using server = startServer();

/** Runs each runner in turn, so that a change in the machine's speed falls on all alike. */
async function medians(runners: Runner[], workload: Workload, options?: RunOptions): Promise<Measurement[]> {
  const results = runners.map((): Measurement[] => []);
  for (let round = 0; round < (workload.size === 1 ? runs * 5 : runs); round++) {
    for (const [at, runner] of runners.entries()) {
      if (!results[at][0]?.capped) results[at].push(await runWorkload(runner, workload, server, options));
    }
  }
  return results.map(medianOf);
}

async function compare(workloads: Workload[]): Promise<void> {
  const runners = jvm ? [ours, jvm] : [ours];
  const rows = [];
  for (const workload of workloads) {
    for (const runner of runners) await runWorkload(runner, workload, server, { size: 20, wrong: true });
    console.error(`measuring ${workload.id}`);
    const [us, them] = await medians(runners, workload);
    const ratio = (key: "seconds" | "megabytes") =>
      `${them.capped ? "under " : ""}${(us[key] / them[key]).toPrecision(2)}`;
    rows.push([workload.title, show(us), ...them ? [show(them), ratio("seconds"), ratio("megabytes")] : []]);
  }
  printTable(["Workload", ...runners.map(({ name }) => name), ...jvm ? ["Time ratio", "Memory ratio"] : []], rows);
}

const PARTS: Record<string, () => Promise<void>> = {
  compare: () => compare(COMPARED),

  async floor() {
    const files = {
      "main.js": 'new Worker(import.meta.resolve("./worker.js"), { type: "module" }).onmessage = () => Deno.exit();',
      "worker.js": 'import "node:http"; postMessage(1);',
    };
    const results = await inFolder(files, async (folder) => {
      const results = [];
      while (results.length < runs * 5) results.push(await measure([Deno.execPath(), "run", "-A", "main.js"], folder));
      return results;
    });
    printTable(["For scale", "Whole process"], [[
      "Deno, one worker and node:http, doing nothing",
      show(medianOf(results)),
    ]]);
  },

  async growth() {
    const rows = [];
    for (const workload of [...COMPARED.slice(1), { ...GENERATOR, size: GENERATOR.size / 10 }]) {
      const [[small], [large]] = [
        await medians([ours], workload),
        await medians([ours], workload, { size: workload.size * 10 }),
      ];
      rows.push([
        workload.id,
        workload.size.toLocaleString("en"),
        show(small),
        show(large),
        (large.seconds / small.seconds).toFixed(1),
      ]);
    }
    printTable(["Growth", "Size", "At that size", "At ten times", "Times as long"], rows);
  },

  async threads() {
    const rows = [];
    for (const threads of [4, 16, 64]) {
      const result = await runWorkload(ours, WAITING, server, { args: ["-T", `${threads}`] });
      rows.push([`-T ${threads}`, show(result), `${WAITING.size * SLOW_MS / threads / 1000} s`]);
    }
    printTable([`${WAITING.size} scenarios that wait ${SLOW_MS} ms`, "Measured", "Waiting alone"], rows);
  },

  async peers() {
    const peers = await measurePeers(join(CACHE, "peers"), server, SUITE.size);
    const [alone] = await medians([ours], SUITE, { args: [] });
    const rows = peers.map((
      [name, result, requests],
    ) => [name, show(result) + (result.capped ? ` (${requests} requests made)` : "")]);
    printTable(["The 2,000 scenarios' requests, on one thread", "Measured"], [[ours.name, show(alone)], ...rows]);
  },

  image: () => benchImage(EXECUTABLE),
  load: () => benchLoad({ runs, jvm: !flags["no-jvm"] }),

  mock() {
    const jvmMock = jvm && [jvm.name, jvm.command.map((word) => word === "run" ? "mock" : word)];
    const servers = [["karate mock", [EXECUTABLE, "mock"]], ...jvmMock ? [jvmMock] : [], ["A bare Deno.serve", [
      Deno.execPath(),
      "run",
      "-A",
      "bare.js",
    ]]];
    const inside = [Deno.execPath(), "run", "-A", "bench/mock.ts", JSON.stringify(servers)];
    return shell(
      "unshare",
      ...Deno.uid() === 0 ? [] : ["--map-root-user"],
      "--net",
      "sh",
      "-c",
      'ip link set lo up && exec "$@"',
      "sh",
      ...inside,
    );
  },
};

console.log(`${navigator.hardwareConcurrency} cores, Deno ${Deno.version.deno}, medians of ${runs} runs`);
for (const part of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  const workload = COMPARED.find(({ id }) => id === part);
  if (!workload && !PARTS[part]) {
    throw new Error(
      `no part "${part}"; there are ${[...Object.keys(PARTS), ...COMPARED.map(({ id }) => id)].join(", ")}`,
    );
  }
  await (workload ? compare([workload]) : PARTS[part]());
}
