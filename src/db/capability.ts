import { loadSync } from "../base/load_sync.ts";
import type { Capability } from "../engine/capability.ts";

const handles = () => loadSync<typeof import("./database.ts")>(import.meta.resolve("./database.ts"));

export const database: Capability = {
  karate: { db: (options: unknown) => handles().openDatabase(options) },
};
