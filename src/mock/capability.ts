import { loadSync } from "../base/load_sync.ts";
import type { Capability } from "../engine/capability.ts";
import { currentScenario } from "../engine/current.ts";
import { flags, wrongValue } from "../engine/steps/configure.ts";
import { isPlainObject } from "../values/kinds.ts";

const starter = () => loadSync<typeof import("./start_in_scenario.ts")>(import.meta.resolve("./start_in_scenario.ts"));
const proxy = () => loadSync<typeof import("./proceed.ts")>(import.meta.resolve("./proceed.ts"));

export const mock: Capability = {
  karate: {
    start: (options: unknown) => starter().startInScenario(options, currentScenario()),
    proceed: (url?: unknown) => proxy().proceed(url, currentScenario()),
  },
  configure: {
    // Java classes need no switch here, and the sandbox is what limits a mock.
    ...flags("cors", "javaBridgeEnabled"),
    responseHeaders(value, { config }) {
      if (value !== null && !isPlainObject(value) && typeof value !== "function") {
        throw wrongValue("responseHeaders", "an object, a function or null", value);
      }
      config.responseHeaders = value;
    },
    requestExpressionsEnabled(value) {
      if (value) throw wrongValue("requestExpressionsEnabled", "false, as a request's text is never evaluated", value);
    },
  },
};
