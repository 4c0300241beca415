import { loadSync } from "../base/load_sync.ts";
import { settings } from "../base/settings.ts";
import type { Capability } from "../engine/capability.ts";
import { currentScenario } from "../engine/current.ts";
import { evaluateExpression } from "../engine/expression.ts";
import { flags } from "../engine/steps/configure.ts";
import { javaType } from "../java/java_type.ts";
import { runBlocking, sleepBlocking } from "../threads/task.ts";
import { toBytes, toPrettyText } from "../values/text.ts";
import { javaMembers } from "./java_members.ts";
import { capturePerfEvent } from "./perf_event.ts";
import { listen, millisecondsOf, signal } from "./signal.ts";
import type { Polling } from "./wait.ts";

const expectations = () => loadSync<typeof import("./expect.ts")>(import.meta.resolve("./expect.ts"));
const templates = () => loadSync<typeof import("./template/doc.ts")>(import.meta.resolve("./template/doc.ts"));
const waits = () => loadSync<typeof import("./wait.ts")>(import.meta.resolve("./wait.ts"));
const processes = () =>
  loadSync<typeof import("./process/process_handle.ts")>(import.meta.resolve("./process/process_handle.ts"));
const system = () => javaType("java.lang.System") as Record<"getenv" | "getProperty", (name: string) => string | null>;

/** Both `(attempts, interval)` and `({ attempts, interval })`. */
function pollingOf(attempts?: number | Polling, interval?: number): Polling {
  return typeof attempts === "object" ? attempts ?? {} : { attempts, interval };
}

export const scripting: Capability = {
  keywords: {
    *listen({ text }, scenario) {
      yield* listen(scenario, evaluateExpression(text, scenario));
    },
    doc({ text, docString }, scenario) {
      const authored = docString !== undefined || /^(?:<|read\(|'[^']*'$|"[^"]*"$)/.test(text);
      templates().doc(docString ?? evaluateExpression(text, scenario), scenario, authored);
    },
  },
  expressions: { listen: (text, scenario) => listen(scenario, evaluateExpression(text, scenario)) },
  configure: flags("pauseIfNotPerf"),
  configDefaults: { pauseIfNotPerf: false },
  karate: {
    ...javaMembers,
    capturePerfEvent,
    expect: (value: unknown, message?: string) => expectations().expect(value, message),
    exec: (command: unknown) => processes().exec(command),
    fork: (command: unknown) => processes().fork(command),
    render: (template: unknown) => templates().render(template, currentScenario()),
    doc: (template: unknown) => templates().doc(template, currentScenario()),
    stop: (port?: number) => waits().stop(port),
    signal: (value: unknown) => signal(currentScenario(), value),
    sysenv: (name: string, fallback: unknown = null) => system().getenv(name) || fallback,
    sysprop: (name: string, fallback: unknown = null) => system().getProperty(name) || fallback,
    toStringPretty: toPrettyText,
    compress: (value: unknown) => new Uint8Array(process.getBuiltinModule("node:zlib").gzipSync(toBytes(value))),

    waitForHttp: (url: string, attempts?: number | Polling, interval?: number) =>
      waits().waitForHttp(url, pollingOf(attempts, interval)),
    waitForPort: (host: string, port: number, attempts?: number | Polling, interval?: number) =>
      waits().waitForPort(host, port, pollingOf(attempts, interval)),

    listen(timeout: unknown, trigger?: () => void): unknown {
      trigger?.();
      return runBlocking(listen(currentScenario(), timeout));
    },

    pause(time: unknown): void {
      const ms = millisecondsOf(time, "karate.pause");
      const scenario = currentScenario();
      if (settings.perf) scenario.pendingPause += ms;
      else if (scenario.config.pauseIfNotPerf) sleepBlocking(ms);
    },

    get faker() {
      return loadSync<typeof import("./faker.ts")>(import.meta.resolve("./faker.ts")).faker;
    },
  },
};
