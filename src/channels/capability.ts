import { loadSync } from "../base/load_sync.ts";
import type { Capability } from "../engine/capability.ts";
import { toObject } from "../engine/steps/configure.ts";

const sessions = () => loadSync<typeof import("./sessions.ts")>(import.meta.resolve("./sessions.ts"));

export const channels: Capability = {
  karate: {
    channel: (type: unknown) => sessions().channel(type),
    consume: (type: unknown) => sessions().consume(type),
    webSocket: (url: unknown, handler?: unknown, options?: unknown) =>
      sessions().webSocket({ url, handler, options, binary: false }),
    webSocketBinary: (url: unknown, handler?: unknown, options?: unknown) =>
      sessions().webSocket({ url, handler, options, binary: true }),
  },
  configure: {
    // karate-config.js sets this for every scenario, so it is read only when a session starts.
    kafka(value, { config }) {
      config.kafka = value === null ? null : { ...toObject("kafka", value) };
    },
  },
};
