import { type Command, InvalidArgumentError } from "commander";
import { addProjectFlags, repeated, shardFlag, wholeNumber } from "./project_flags.ts";

const EXAMPLES = `
Examples:
  karate perf users.feature --users 50 --duration 30s --ramp 5s
  karate perf users.feature --rate 200 --duration 1m --threshold 'p95<200' --threshold 'failed<1%'
  karate perf users.feature --users 10 --iterations 1000 --threshold 'GET /users/{id}: p99<1s'
  karate perf simulation.ts --shard 2/4 --start-at 2030-01-31T12:00:00Z

Exit codes: 0 passed; 1 a broken threshold or, with none, a failed check; 2 bad usage.`;

function positiveNumber(value: string): number {
  if (!/^\d+(\.\d+)?$/.test(value)) throw new InvalidArgumentError("It must be a number, such as 200 or 0.5.");
  return Number(value);
}

function moment(value: string): number {
  // No time in seconds has more than eleven digits, and none in milliseconds fewer.
  const time = /^\d{9,}$/.test(value)
    ? Number(value) * (value.length > 11 ? 1 : 1000)
    : /^\d{4}-\d\d-\d\d[T ]\d/.test(value) && Date.parse(value);
  if (time && new Date(time).getTime()) return time;
  throw new InvalidArgumentError("It must be like 2030-01-31T12:00:00Z, or seconds since the epoch.");
}

export function declarePerf(command: Command): Command {
  command.description("run features as a load test").argument("<paths...>", "features, or one simulation.ts");
  command.optionsGroup("Load, for features (a simulation describes its own):")
    .option("--users <n>", "concurrent users (default: 1); with --rate, the most at once", wholeNumber)
    .option("--rate <n>", "new users a second, however slow the server is", positiveNumber)
    .option("--duration <time>", "how long to measure, such as 30s or 5m")
    .option("--ramp <time>", "reach the full load over this first part of the run")
    .option("--iterations <n>", "stop after this many in all", wholeNumber);
  command.optionsGroup("Running:")
    .option("-t, --tags <expression>", "@a,@b for either, ~@a for not; repeat it for all of several", repeated)
    .option("-T, --threads <n>", "how many threads share the users (default: 1)", wholeNumber)
    .option("--warm-up <time>", "make load for this long before measuring")
    .option("--grace <time>", "how long users may take to finish after the end (default: 60s)")
    .option("--shard <i/n>", "make one of n equal parts of the load", shardFlag)
    .option("--start-at <time>", "wait until then, so that shards start together", moment);
  command.optionsGroup("Reports:")
    .option("--threshold <rule>", "such as 'p95<200', 'failed<1%' or 'GET /cats: max<2s' (repeatable)", repeated)
    .option("-o, --output <dir>", "where karate-perf/ goes (default: target/karate-reports)");
  return addProjectFlags(command).addHelpText("after", EXAMPLES);
}
