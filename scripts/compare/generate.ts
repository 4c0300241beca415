import { conversion, expression, outline } from "./families/language.ts";
import { marker, match, matchEach, shortcut } from "./families/matches.ts";
import { edit, jsonPath } from "./families/paths.ts";
import { xmlMatch, xpath } from "./families/xml.ts";
import type { Family, Probe } from "./probe.ts";
import { Random } from "./random.ts";

export const FAMILIES: Record<string, Family> = {
  match,
  matchEach,
  marker,
  shortcut,
  xmlMatch,
  jsonPath,
  xpath,
  edit,
  conversion,
  outline,
  expression,
};

/** The families take turns. Some have few forms, so a scenario that was already made is passed over. */
export function generate(seed: number, count: number, families = Object.keys(FAMILIES)): Probe[] {
  const random = new Random(seed);
  const probes = new Map<string, Probe>();
  for (let turn = 0; probes.size < count && turn < count * 20; turn++) {
    const family = families[turn % families.length];
    const probe = FAMILIES[family](random);
    probes.set(JSON.stringify([probe.steps, probe.examples]), { ...probe, kind: `${family}: ${probe.kind}` });
  }
  return [...probes.values()];
}
