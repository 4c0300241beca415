import { generatePair } from "./generate_pair.ts";

/** Null where the engine threw. */
export type Percentages = [resemble: number | null, ssim: number | null];

const FEATURE = `Feature: Generated pairs

Scenario: Print the percentages of each
  * configure imageComparison = { allowScaling: true, failureThreshold: 1000, hideUiOnSuccess: true }
  * def compare = (n, options) => karate.compareImage(n + '-baseline', n + '-latest', options).mismatchPercentage
  * def attempt = (n, options, engine) => { try { return compare(n, karate.merge(options, { engine })) } catch (e) { return 'threw' } }
  * def show = (options, n) => karate.log('pair', n, attempt(n, options, 'resemble'), attempt(n, options, 'ssim'))
  * eval karate.forEach(read('options.json'), show)
`;

/** The first `count` pairs, as files for this Karate or the JVM's to run. */
export function pairsProject(count: number) {
  const pairs = Array.from({ length: count }, (_, number) => generatePair(number));
  const files: Record<string, string | Uint8Array> = {
    "pairs.feature": FEATURE,
    "options.json": JSON.stringify(pairs.map(({ options }) => options)),
  };
  pairs.forEach(({ baseline, latest }, n) =>
    Object.assign(files, { [`${n}-baseline`]: baseline, [`${n}-latest`]: latest })
  );
  return { pairs, files };
}

/** What a run of that project printed. */
export function readPercentages(output: string, count: number): Percentages[] {
  const read = (text: string) => text === "threw" ? null : Number(text);
  const found = [...output.matchAll(/pair \d+ (\S+) (\S+)/g)].map(([, a, b]): Percentages => [read(a), read(b)]);
  if (found.length !== count || found.flat().some(Number.isNaN)) {
    throw new Error(`expected the percentages of ${count} pairs, but got ${found.length}:\n${output.slice(-2000)}`);
  }
  return found;
}

/** The most that each engine may be off from JVM Karate's. */
export const ALLOWED = [0.01, 0.1];

/** Where the JVM throws there is nothing to agree with, but ours must always give a number. */
export function gapBetween(jvm: number | null, ours: number | null): number {
  return ours === null ? Infinity : Math.abs((jvm ?? ours) - ours);
}
