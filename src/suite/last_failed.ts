import { messageOf, UsageError } from "../base/errors.ts";
import { join, resolve } from "../base/path.ts";
import type { Settings } from "../base/settings.ts";
import { statOf } from "../base/stat_of.ts";
import { type Plan, plansOf, rowsExpression } from "../engine/plan.ts";
import { LAST_FAILED } from "../report/clean.ts";
import { unwritable } from "../report/output_folder.ts";
import { type SelectedFile, withPlans } from "./select.ts";

const FORMAT_VERSION = 1;
const WHOLE_FILE = "*";

interface Stored {
  version: number;
  /** By the feature's relative path. */
  scenarios: Record<string, string[]>;
}

export type KeysByFile = Map<string, string[]>;

/** Names a scenario without its line, which mending it would move. A computed table counts as one. */
function keyOf({ source: { feature } }: SelectedFile, plan: Plan): string {
  const row = rowsExpression(feature, plan) === undefined ? plan.rowIndex : -1;
  const { name } = feature.sections[plan.sectionIndex];
  const namesakes = feature.sections.slice(0, plan.sectionIndex).filter((section) => section.name === name).length;
  return `${name} [${[namesakes, plan.examplesIndex, row]}]`;
}

/** Keeps track of what has not passed, be it failed or never run, for `--last-failed`. */
export class Unpassed {
  readonly #plans: Map<SelectedFile, Set<Plan>>;
  readonly #leftOut: KeysByFile;

  /** What is `leftOut` of this run stays on the list. */
  constructor(files: SelectedFile[], leftOut: KeysByFile = new Map()) {
    this.#leftOut = leftOut;
    this.#plans = new Map(files.map((file) => [file, new Set(file.plans)]));
  }

  passed(file: SelectedFile, plan: Plan): void {
    this.#plans.get(file)!.delete(plan);
  }

  /** Lists every file before the run: if that is killed, an earlier run's list must not pass for what it left unrun. */
  saveAll(outputDir: string): void {
    try {
      this.#store(outputDir, [...this.#plans.keys()].map(({ source }) => [source.info.relativePath, [WHOLE_FILE]]));
    } catch (cause) {
      throw unwritable(outputDir, cause);
    }
  }

  save(outputDir: string): void {
    const unpassed = [...this.#plans].filter(([file, plans]) => file.error || plans.size > 0);
    this.#store(
      outputDir,
      unpassed.map(([file, plans]) => [
        file.source.info.relativePath,
        file.error ? [WHOLE_FILE] : [...plans].map((plan) => keyOf(file, plan)),
      ]),
    );
  }

  #store(outputDir: string, entries: [path: string, keys: string[]][]): void {
    const all = new Map(this.#leftOut);
    for (const [path, keys] of entries) all.set(path, [...keys, ...this.#leftOut.get(path) ?? []]);
    const stored: Stored = { version: FORMAT_VERSION, scenarios: Object.fromEntries(all) };
    Deno.mkdirSync(outputDir, { recursive: true });
    Deno.writeTextFileSync(join(outputDir, LAST_FAILED), JSON.stringify(stored));
  }
}

/** `leftOut` is what failed too, but is not among `files`: this run's paths, tags or environment exclude it. */
export function onlyLastFailed(
  files: SelectedFile[],
  { outputDir, workingDir }: Settings,
): { files: SelectedFile[]; leftOut: KeysByFile } {
  const leftOut: KeysByFile = new Map(Object.entries(readStored(join(outputDir, LAST_FAILED)).scenarios));
  if (leftOut.size === 0) throw new UsageError("nothing was selected: no scenario failed in the last run");
  // A file or a scenario that failed and has been renamed could be any of them.
  const gone = [...leftOut.keys()].filter((path) => !statOf(resolve(workingDir, path)));
  for (const path of gone) leftOut.delete(path);
  const chosen = withPlans(files, (file) => {
    const { feature, info: { relativePath } } = file.source;
    const wanted = new Set(leftOut.get(relativePath));
    const existing = new Set(feature.sections.flatMap(plansOf).map((plan) => keyOf(file, plan)));
    const selected = new Set(file.plans.map((plan) => keyOf(file, plan)));
    const excluded = wanted.intersection(existing).difference(selected);
    if (excluded.size > 0) leftOut.set(relativePath, [...excluded]);
    else leftOut.delete(relativePath);
    if (gone.length > 0 || !wanted.isSubsetOf(existing)) return file.plans;
    return file.plans.filter((plan) => wanted.has(keyOf(file, plan)));
  });
  return { files: chosen, leftOut };
}

function readStored(path: string): Stored {
  try {
    const stored = JSON.parse(Deno.readTextFileSync(path));
    if (stored.version !== FORMAT_VERSION) throw new Error("it has an unknown format");
    return stored;
  } catch (error) {
    const cause = error instanceof Deno.errors.NotFound ? "there is none" : messageOf(error);
    throw new UsageError(`--last-failed needs ${path} from an earlier run, but ${cause}`);
  }
}
