import { loadSync } from "../base/load_sync.ts";

/** Parses one YAML document, with scalars as Karate reads them: `yes` is true and `010` is 8. */
export function parseYaml(text: string): unknown {
  return loadSync<typeof import("./yaml_parser.ts")>(import.meta.resolve("./yaml_parser.ts")).readYaml(text);
}
