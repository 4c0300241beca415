import { dirname, join } from "../src/base/path.ts";

export interface Measurement {
  seconds: number;
  /** Peak resident memory. */
  megabytes: number;
  /** Stopped at the cap or out of memory, so `seconds` is a lower bound. */
  capped?: boolean;
}

export interface Finished extends Measurement {
  code: number;
  output: string;
}

const CAP_SECONDS = 120;
const TIMED_OUT = [124, 137];

/** Runs a command to its end under GNU time, which knows the peak memory of a process that has exited. */
export async function measure(command: string[], cwd: string): Promise<Finished> {
  const [log, usage] = [join(cwd, "console.log"), join(cwd, "usage.log")];
  const args = [
    "-c",
    'exec "$@" >"$0" 2>&1',
    log,
    "/usr/bin/time",
    "-f",
    "%M",
    "-o",
    usage,
    "timeout",
    "-k",
    "5",
    `${CAP_SECONDS}`,
    ...command,
  ];
  const start = performance.now();
  const { code } = await new Deno.Command("sh", { args, cwd, env: { NO_COLOR: "1" } }).output();
  const seconds = (performance.now() - start) / 1000;
  const megabytes = Number((await Deno.readTextFile(usage)).trim().split("\n").at(-1)) / 1024;
  const output = (await Deno.readTextFile(log)).slice(-20_000);
  return { code, seconds, megabytes, output, capped: TIMED_OUT.includes(code) || output.includes("Java heap space") };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

export function medianOf(runs: Measurement[]): Measurement {
  return {
    seconds: median(runs.map(({ seconds }) => seconds)),
    megabytes: median(runs.map(({ megabytes }) => megabytes)),
    capped: runs.some(({ capped }) => capped),
  };
}

export function show({ seconds, megabytes, capped }: Measurement): string {
  return `${capped ? `over ${Math.floor(seconds)}` : seconds.toPrecision(3)} s, ${Math.round(megabytes)} MB`;
}

export function printTable(header: string[], rows: string[][]): void {
  console.log(
    `\n${[header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n`,
  );
}

/** Writes files into a temporary folder, which is deleted after the work. */
export async function inFolder<T>(files: Record<string, string>, work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await Deno.makeTempDir({ prefix: "karate-bench-" });
  try {
    for (const [name, text] of Object.entries(files)) {
      await Deno.mkdir(dirname(join(folder, name)), { recursive: true });
      await Deno.writeTextFile(join(folder, name), text);
    }
    return await work(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
