import { unspelt } from "../values/numbers.ts";
import { clip, count, display, quote } from "./display.ts";
import { isMarkerText, misspeltMarkerHint, NOT_PRESENT, parseMarker } from "./marker.ts";
import { firstDifference, kindOf } from "./scalars.ts";

/** One place where the actual value is not as expected. The texts are short and ready to show. */
export interface Difference {
  /** `$.a[0].b`, or `/a/b[1]/@c` in XML. */
  path: string;
  expected: string;
  actual: string;
  hint?: string;
}

/** The step into an XML value: the path is written as XPath from there on. */
export const INTO_XML = Symbol("into XML");

export type PathStep = string | number | typeof INTO_XML;

const MAX_DIFFERENCES = 20;

const KIND_NAMES = new Map([["list", "array"], ["map", "object"], ["xml", "XML"], ["object", "Java object"]]);

/** Collects the differences of a failed match. One made with `describes` false only counts them. */
export class Report {
  readonly differences: Difference[] = [];
  readonly path: PathStep[] = [];
  total = 0;

  constructor(readonly describes = true, private readonly capacity = MAX_DIFFERENCES) {}

  /** Full means one past the capacity, so that the reader can be told that there are more. */
  get full(): boolean {
    return this.total > this.capacity;
  }

  /** Records a difference at the current path. Its texts are built only if they will be shown. */
  add(describe: () => Omit<Difference, "path">): void {
    this.total++;
    if (!this.describes) return;
    if (!this.full) this.differences.push({ path: formatPath(this.path), ...describe() });
    else if (this.total === this.capacity + 1) this.note(`only the first ${this.capacity} differences are shown`);
  }

  addAt(step: PathStep, describe: () => Omit<Difference, "path">): void {
    this.path.push(step);
    this.add(describe);
    this.path.pop();
  }

  /** Adds a remark to the latest difference. */
  note(hint: string): void {
    const last = this.differences.at(-1);
    if (last) last.hint = last.hint ? `${last.hint}; ${hint}` : hint;
  }

  mismatch(actual: unknown, expected: unknown): void {
    this.add(() => describeMismatch(actual, expected));
  }

  /** `wanted` says in words what was expected: "an array". */
  unmet(actual: unknown, wanted: () => string, hint?: string): void {
    this.add(() => ({ expected: wanted(), actual: displayActual(actual), ...hint && { hint } }));
  }
}

export function displayActual(actual: unknown): string {
  return actual === NOT_PRESENT ? "missing" : display(actual);
}

export function displayExpected(expected: unknown): string {
  return isMarkerText(expected) && parseMarker(expected).kind !== "text" ? clip(expected) : display(expected);
}

export function describeMismatch(actual: unknown, expected: unknown): Omit<Difference, "path"> {
  const isMarker = isMarkerText(expected) && parseMarker(expected).kind !== "text";
  const kind = kindOf(actual);
  const texts = { expected: displayExpected(expected), actual: displayActual(actual) };
  const misspelt = typeof expected === "string" && !isMarker ? misspeltMarkerHint(expected) : undefined;
  if (actual !== NOT_PRESENT && kind !== "null" && (isMarker || kind !== kindOf(expected))) {
    texts.actual += ` (${KIND_NAMES.get(kind) ?? kind})`;
  } else if (!misspelt && typeof actual === "string" && typeof expected === "string" && actual !== NOT_PRESENT) {
    return describeTexts(actual, expected);
  } else if (kind === "number" && Number(unspelt(actual)) === Number(unspelt(expected))) {
    return { ...texts, hint: "they differ past the 15 to 17 digits that a number keeps once a script has handled it" };
  } else if (actual instanceof Uint8Array && expected instanceof Uint8Array) {
    return { ...texts, hint: `they first differ at offset ${firstDifference(actual, expected)}` };
  }
  return misspelt ? { ...texts, hint: misspelt } : texts;
}

/** Long texts are shown from just before the place where they part. */
function describeTexts(actual: string, expected: string): Omit<Difference, "path"> {
  const common = firstDifference(actual, expected);
  const start = common > 40 ? common - 20 : 0;
  const show = (text: string) => display(start > 0 ? `…${text.slice(start)}` : text);
  const texts = { expected: show(expected), actual: show(actual) };
  if (actual.replace(/\s+/g, "") === expected.replace(/\s+/g, "")) {
    return { ...texts, hint: "they differ only in white space" };
  }
  return start > 0 ? { ...texts, hint: `the first ${count(common, "character")} are the same` } : texts;
}

function formatPath(steps: PathStep[]): string {
  let path = "$";
  let inXml = false;
  for (const [position, step] of steps.entries()) {
    if (step === INTO_XML) {
      if (position === 0) path = "";
      inXml = true;
    } else if (typeof step === "number") path += `[${inXml ? step + 1 : step}]`;
    else if (!inXml) path += /^[\p{L}_$][\p{L}\d_$]*$/u.test(step) ? `.${step}` : `[${quote(clip(step, 40))}]`;
    // In the JSON view of XML, "@" holds an element's attributes and "_" its content.
    else if (step !== "_") path += steps[position - 1] === "@" ? step : `/${step}`;
  }
  return path.length > 120 ? `${path.slice(0, 40)}…${path.slice(-79)}` : path || "/";
}
