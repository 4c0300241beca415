import { inFolder, measure, type Measurement } from "./measure.ts";
import type { BenchServer } from "./server.ts";
import type { Workload } from "./workloads.ts";

/** A Karate, and how to read its summary. */
export interface Runner {
  name: string;
  command: string[];
  counts(output: string): { passed: number; failed: number };
}

function lastNumber(output: string, pattern: RegExp): number {
  return Number([...output.matchAll(pattern)].at(-1)?.[1].replaceAll(",", "") ?? 0);
}

export function ourRunner(executable: string): Runner {
  const summaryOf = (output: string) => output.match(/^.* \([\d,]+ features?, .*$/m)?.[0] ?? "";
  return {
    name: "karate",
    command: [executable, "run"],
    counts: (output) => ({
      passed: lastNumber(summaryOf(output), /([\d,]+) passed/g),
      failed: lastNumber(summaryOf(output), /([\d,]+) failed/g),
    }),
  };
}

export function jvmRunner(version: string, command: string[]): Runner {
  return {
    name: `JVM Karate ${version}`,
    command,
    counts: (output) => ({
      passed: lastNumber(output, /scenarios:.*passed: *(\d+)/g),
      failed: lastNumber(output, /scenarios:.*failed: *(\d+)/g),
    }),
  };
}

export interface RunOptions {
  size?: number;
  args?: string[];
  wrong?: boolean;
}

/** Runs a workload once, in a new folder, and throws unless the verdicts and the server's count of requests are right. */
export function runWorkload(
  runner: Runner,
  workload: Workload,
  server: BenchServer,
  options: RunOptions = {},
): Promise<Measurement> {
  const { size = workload.size, args = workload.args ?? [], wrong = false } = options;
  const { files, scenarios, requests = 0 } = workload.generate(size, server.url, wrong);
  return inFolder(files, async (folder) => {
    server.takeCount();
    const { output, code, ...measurement } = await measure([...runner.command, ...args, "tests"], folder);
    if (measurement.capped) return measurement;
    const got = { ...runner.counts(output), requests: server.takeCount(), exitedWith0: code === 0 };
    const expected = { passed: wrong ? 0 : scenarios, failed: wrong ? scenarios : 0, requests, exitedWith0: !wrong };
    if (JSON.stringify(got) === JSON.stringify(expected)) return measurement;
    throw new Error(
      `${runner.name} on "${workload.id}": expected ${JSON.stringify(expected)}, got ${JSON.stringify(got)}\n${
        output.slice(-2000)
      }`,
    );
  });
}
