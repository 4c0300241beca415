import { KarateError, messageOf } from "../base/errors.ts";
import { dirname, join, resolve } from "../base/path.ts";
import { settings } from "../base/settings.ts";
import type { Task } from "../threads/task.ts";
import { parseJson } from "../values/json.ts";
import { call } from "./call.ts";
import { shownPath } from "./files.ts";
import { onceInRun } from "./once.ts";
import { read } from "./read.ts";
import type { Scenario } from "./scenario.ts";
import { pack } from "./transfer/pack.ts";
import type { Packed } from "./transfer/packed.ts";

const FORMAT_VERSION = 1;

interface CacheFile {
  karateCallSingleCache: number;
  key: string;
  env: string | null;
  packed: Packed;
}

/** `karate.callSingle`. A `?suffix` on the path gives the same file a result of its own. */
export function callSingle(path: string, arg: unknown, scenario: Scenario): Task<unknown> {
  return onceInRun(path, scenario, function* () {
    const minutes = Number(scenario.config.callSingleCacheMinutes);
    const stem = minutes > 0 ? cacheStem(path, scenario) : undefined;
    const cached = stem && readCache(stem, path, minutes, scenario);
    if (cached) return cached;
    const packed = pack(yield* callFile(path.replace(/\?.*$/, ""), arg, scenario));
    if (stem) writeCache(`${stem}.json`, path, packed, scenario);
    return packed;
  });
}

/** What `karate.call` does with a path. A file that holds a value rather than a function gives that value. */
export function* callFile(path: string, arg: unknown, scenario: Scenario, shared = false): Task<unknown> {
  const target = read(path, scenario);
  return path.endsWith(".js") && typeof target !== "function" ? target : yield* call({ target, arg }, scenario, shared);
}

function cacheStem(key: string, { config }: Scenario): string {
  const folder = config.callSingleCacheDir as string | undefined ?? join(settings.buildDir, "karate-temp/cache");
  return resolve(settings.workingDir, folder, key.replace(/^classpath:/, "").replace(/[^\w.@=-]/g, "_"));
}

function readCache(stem: string, key: string, minutes: number, scenario: Scenario): Packed | undefined {
  try {
    const ours = freshText(`${stem}.json`, minutes);
    if (ours !== undefined) {
      const file: CacheFile = JSON.parse(ours);
      if (file.karateCallSingleCache !== FORMAT_VERSION) throw new KarateError("it has an unknown format");
      // Another environment's token must not be used for this one.
      return file.key === key && file.env === (settings.env ?? null) ? file.packed : undefined;
    }
    const fromJvm = freshText(`${stem}.txt`, minutes);
    return fromJvm === undefined ? undefined : pack(parseJson(fromJvm));
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    scenario.log("warn", `the callSingle cache ${shownPath(stem)} is ignored: ${messageOf(error)}`);
  }
}

function freshText(path: string, minutes: number): string | undefined {
  try {
    return Date.now() - Deno.statSync(path).mtime!.getTime() < minutes * 60_000
      ? Deno.readTextFileSync(path)
      : undefined;
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

function writeCache(path: string, key: string, packed: Packed, scenario: Scenario): void {
  if (holdsHandle(packed)) {
    return scenario.log(
      "warn",
      `${key} is not cached on disk: its result holds a server, a connection, a counter or a feature`,
    );
  }
  const file: CacheFile = { karateCallSingleCache: FORMAT_VERSION, key, env: settings.env ?? null, packed };
  const text = JSON.stringify(file, (_key, value) => value instanceof Uint8Array ? value.toBase64() : value);
  // Results hold tokens, and shards on one machine may read the file while it is written.
  const draft = `${path}.${crypto.randomUUID()}`;
  Deno.mkdirSync(dirname(path), { recursive: true });
  Deno.writeTextFileSync(draft, text, { mode: 0o600 });
  Deno.renameSync(draft, path);
}

function holdsHandle({ nodes }: Packed): boolean {
  return nodes.some((node) =>
    node.kind === "handle" || node.kind === "shared" || (node.kind === "unpacked" && holdsHandle(node.from))
  );
}
