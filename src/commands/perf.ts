import { parseDuration } from "../load/model/duration.ts";
import { perf, type PerfOptions } from "../load/perf.ts";
import { type ProjectFlags, projectOptionsOf } from "./project_flags.ts";
import { catchSignals } from "./signals.ts";

export interface PerfFlags
  extends ProjectFlags, Pick<PerfOptions, "users" | "rate" | "iterations" | "tags" | "threads" | "shard" | "startAt"> {
  duration?: string;
  ramp?: string;
  warmUp?: string;
  grace?: string;
  threshold?: string[];
}

export async function perfCommand(paths: string[], flags: PerfFlags): Promise<number> {
  const { signal, exitCode } = catchSignals();
  const { users, rate, iterations, tags, threads, shard, startAt } = flags;
  const time = (text: string | undefined, flag: string) => text === undefined ? undefined : parseDuration(text, flag);
  const { passed } = await perf({
    ...await projectOptionsOf(flags),
    ...{ paths, users, rate, iterations, tags, threads, shard, startAt, signal },
    duration: time(flags.duration, "--duration"),
    ramp: time(flags.ramp, "--ramp"),
    warmUp: time(flags.warmUp, "--warm-up"),
    grace: time(flags.grace, "--grace"),
    thresholds: flags.threshold,
    color: flags.color && undefined,
  });
  return exitCode() ?? (passed ? 0 : 1);
}
