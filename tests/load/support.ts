import assert from "node:assert/strict";
import type { LoadSummary } from "../../src/load/result/summarize.ts";
import { type Files, Project, type SpawnOptions } from "../support/karate.ts";

export interface Seen {
  method: string;
  path: string;
  query: Record<string, string>;
  cookie: string | null;
}

export function sleep(ms: number): Promise<void> {
  // A timer may fire a fraction of a millisecond early, and tests rely on a delay as a lower bound.
  return new Promise((resolve) => setTimeout(resolve, ms + 2));
}

/**
 * A loopback server that notes each request and echoes its query. `delay`, `status` and `cookie` in the query shape
 * the answer, and `hold` can keep it back.
 */
export function startServer(hold?: (request: Seen, seen: Seen[]) => unknown) {
  const seen: Seen[] = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { pathname: path, searchParams } = new URL(request.url);
    const query = Object.fromEntries(searchParams);
    const noted = { method: request.method, path, query, cookie: request.headers.get("cookie") };
    seen.push(noted);
    await hold?.(noted, seen);
    if (query.delay) await sleep(Number(query.delay));
    const headers = new Headers(query.cookie ? { "set-cookie": `session=${query.cookie}` } : {});
    return Response.json({ ...query, sentCookie: noted.cookie }, { status: Number(query.status ?? 200), headers });
  });
  return {
    url: `http://127.0.0.1:${server.addr.port}`,
    seen,
    /** One parameter of each request to a path. */
    values: (path: string, name: string) => seen.filter((each) => each.path === path).map(({ query }) => query[name]),
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}

/** A feature of one scenario. Its steps start on line 4. */
export function feature(url: string, ...steps: string[]): string {
  return ["Feature:", "Scenario:", `* url '${url}'`, ...steps.map((step) => `* ${step}`)].join("\n");
}

/** The two steps of a GET, with parameters written as JavaScript. */
export function get(path: string, params = "{}"): string[] {
  return [`path ${path.includes("'") ? path : `'${path}'`}`, `params (${params})`, "method get"];
}

export function summaryOf(project: Project, outputDir = "target/karate-reports"): LoadSummary {
  return JSON.parse(project.read(`${outputDir}/karate-perf/summary.json`));
}

/** Runs `karate perf` on a project of these files, and requires the exit code. */
export async function perfFiles(files: Files, args: string[], code = 0, options?: SpawnOptions) {
  using project = new Project(files);
  const outcome = await project.karate(["perf", ...args], options);
  assert.equal(outcome.code, code, outcome.output);
  const summary = summaryOf(project);
  assert.equal(summary.passed, code === 0);
  return { ...summary, output: outcome.output, result: project.read("target/karate-reports/karate-perf/result.json") };
}

/** `count` and `failed` of each request, by name. */
export function countsOf({ requests }: Pick<LoadSummary, "requests">): Record<string, [number, number]> {
  return Object.fromEntries(requests.map(({ name, count, failed }) => [name, [count, failed]]));
}

export function numbers(count: number, first = 0): number[] {
  return Array.from({ length: count }, (_, index) => first + index);
}

export function sorted(values: string[]): number[] {
  return values.map(Number).sort((a, b) => a - b);
}
