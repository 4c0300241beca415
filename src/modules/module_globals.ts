import { Console } from "node:console";
import { format } from "node:util";
import { KarateError } from "../base/errors.ts";
import { loadSync } from "../base/load_sync.ts";
import { resolve } from "../base/path.ts";
import { settings } from "../base/settings.ts";
import { logToConsole } from "../engine/log.ts";
import type { LogLevel } from "../engine/results.ts";
import { systemProperties } from "../engine/system_properties.ts";
import { javaHost } from "../java/host.ts";
import { createJavaGlobal } from "../java/java_type.ts";
import { provideModule } from "../threads/user_module.ts";
import { type Call, currentCall } from "./current_call.ts";
import { offers } from "./offers.ts";
import { tell } from "./questions.ts";

function log(level: LogLevel, text: string): void {
  const call = currentCall();
  if (call) tell(call.client, { kind: "log", scenario: call.scenario, level, text });
  else logToConsole(level, text);
}

/** What went straight to the terminal would miss the reports, and would have no secret hidden. */
function sendOutputToLog(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
      log("info", (typeof chunk === "string" ? chunk : new TextDecoder().decode(chunk)).replace(/\r?\n$/, ""));
      const done = rest.at(-1);
      if (typeof done === "function") queueMicrotask(() => done());
      return true;
    };
  }
  Object.assign(console, new Console({ stdout: process.stdout, stderr: process.stderr, colorMode: false }));
  const levels = { log: "info", info: "info", debug: "debug", trace: "trace", warn: "warn", error: "error" } as const;
  for (const [method, level] of Object.entries(levels)) {
    Reflect.set(console, method, (...values: unknown[]) => log(level, format(...values)));
  }
}

/** Gives helper modules a `console` that writes to the scenario's log, `karate` and `Java`. */
export function installModuleGlobals(karateOf: (call: Call) => object): void {
  sendOutputToLog();

  const karate = new Proxy({}, {
    get(_target, key) {
      if (typeof key === "symbol" || key === "then") return undefined;
      if (Object.hasOwn(offers, key)) return loadSync<{ default: unknown }>(offers[key]).default;
      const call = currentCall();
      if (!call) throw new KarateError(`a helper used karate.${key} outside any call from a scenario`);
      return Reflect.get(karateOf(call), key);
    },
  });
  Object.assign(globalThis, { karate, Java: createJavaGlobal() });
  provideModule("karate", () => ({ karate }));

  Object.assign(javaHost, {
    print: (text: string) => log("info", text),
    properties: systemProperties,
    resolvePath: (path: string) => resolve(settings.workingDir, path),
  });
}
