import { settings } from "../base/settings.ts";
import { javaType } from "../java/java_type.ts";
import { thread } from "../threads/thread.ts";
import { runHost } from "./run_host.ts";

type Values = Record<string, string | undefined>;

let changed: Values = {};
let seenVersion = 0;

/** The given properties, with what scripts on any thread have set since. */
function current(): Record<string, string> {
  const version = Atomics.load(thread.sharedCounter, 0);
  if (version !== seenVersion) [seenVersion, changed] = [version, runHost.call("systemProperties")];
  if (seenVersion === 0) return settings.properties;
  const entries = Object.entries({ ...settings.properties, ...changed });
  return Object.fromEntries(entries.filter((entry): entry is [string, string] => entry[1] !== undefined));
}

/** `user.dir` and the others that a JVM always has. */
function standardProperty(name: string | symbol): string | undefined {
  if (typeof name !== "string" || !/^(user|os|file|path|line|java)\./.test(name)) return undefined;
  return (javaType("java.lang.System") as { getProperty(name: string): string | null }).getProperty(name) ?? undefined;
}

function change(name: string | symbol, value: string | undefined): true {
  runHost.call("setSystemProperty", String(name), value);
  return true;
}

/** `karate.properties`, and Java's system properties. They are one set for the whole run. */
export const systemProperties: Record<string, string> = new Proxy({}, {
  get: (_target, name) => Reflect.get(current(), name) ?? standardProperty(name),
  has: (_target, name) => name in current(),
  ownKeys: () => Object.keys(current()),
  getOwnPropertyDescriptor: (_target, name) => Object.getOwnPropertyDescriptor(current(), name),
  set: (_target, name, value) => change(name, String(value)),
  defineProperty: (_target, name, { value }) => change(name, String(value)),
  deleteProperty: (_target, name) => change(name, undefined),
});
