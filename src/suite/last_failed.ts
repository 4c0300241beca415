import { messageOf, UsageError } from "../base/errors.ts";
import { join } from "../base/path.ts";
import { type Plan, rowsExpression } from "../engine/plan.ts";
import { unwritable } from "../report/output_folder.ts";
import { type SelectedFile, withPlans } from "./select.ts";

const FILE_NAME = "karate-last-failed.json";
const FORMAT_VERSION = 1;
const WHOLE_FILE = "*";

interface Stored {
  version: number;
  /** By the feature's relative path. */
  scenarios: Record<string, string[]>;
}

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

  constructor(files: SelectedFile[]) {
    this.#plans = new Map(files.map((file) => [file, new Set(file.plans)]));
  }

  passed(file: SelectedFile, plan: Plan): void {
    this.#plans.get(file)!.delete(plan);
  }

  /** Lists every file before the run: if that is killed, an earlier run's list must not pass for what it left unrun. */
  saveAll(outputDir: string): void {
    try {
      store(outputDir, [...this.#plans.keys()].map(({ source }) => [source.info.relativePath, [WHOLE_FILE]]));
    } catch (cause) {
      throw unwritable(outputDir, cause);
    }
  }

  save(outputDir: string): void {
    const entries = [...this.#plans].filter(([file, plans]) => file.error || plans.size > 0).map(([file, plans]) => [
      file.source.info.relativePath,
      file.error ? [WHOLE_FILE] : [...plans].map((plan) => keyOf(file, plan)),
    ]);
    store(outputDir, entries);
  }
}

function store(outputDir: string, entries: (string | string[])[][]): void {
  const stored: Stored = { version: FORMAT_VERSION, scenarios: Object.fromEntries(entries) };
  Deno.mkdirSync(outputDir, { recursive: true });
  Deno.writeTextFileSync(join(outputDir, FILE_NAME), JSON.stringify(stored));
}

export function onlyLastFailed(files: SelectedFile[], outputDir: string): SelectedFile[] {
  const { scenarios } = readStored(join(outputDir, FILE_NAME));
  if (Object.keys(scenarios).length === 0) {
    throw new UsageError("nothing was selected: no scenario failed in the last run");
  }
  return withPlans(files, (file) => {
    const wanted = new Set(scenarios[file.source.info.relativePath]);
    const keys = file.plans.map((plan) => keyOf(file, plan));
    // If one that failed has been renamed, it could be any of them.
    return wanted.isSubsetOf(new Set(keys)) ? file.plans.filter((_plan, at) => wanted.has(keys[at])) : file.plans;
  });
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
