import { KarateError } from "../base/errors.ts";
import { limitExceeded, limits } from "../base/limits.ts";
import type { JsonObject, Kind, Xml } from "../values/kinds.ts";
import { xmlToJson } from "../values/xml.ts";
import { canContain, cannotContainHint, lacksEmptyObject, objectionToNegating } from "./applicability.ts";
import { compareLists } from "./compare_lists.ts";
import { compareMaps } from "./compare_maps.ts";
import { compareMarker } from "./compare_marker.ts";
import { describesContainer, isMarkerText, type Marker, NOT_PRESENT, parseMarker } from "./marker.ts";
import type { MatchOperator } from "./match_step.ts";
import { displayExpected, INTO_XML, type PathStep, type Report } from "./report.ts";
import { kindOf, sameScalar, valueAt } from "./scalars.ts";

/** What a marker's code sees: the value at hand, the whole actual value, and the current item of an `each`. */
export interface MarkerBindings {
  _?: unknown;
  $?: unknown;
  _$?: unknown;
}

export interface MatchOptions {
  /** Hold every item of an array to the expected value. */
  each?: boolean;
  /** Let `each` pass on an empty array. Default: it fails. */
  eachEmptyAllowed?: boolean;
  /** Turns the JavaScript in a marker into a function. Without it, such a marker is an error. */
  compile?(js: string): (bindings: MarkerBindings) => unknown;
  /** Whether a string came from a response. If it would run code as a marker, it is compared as text. */
  isData?(text: string): boolean;
  /** Hears of each expected string that starts with `#` and is no marker. */
  onText?(text: string): void;
}

/** An operator without its negation. */
export type Mode = Exclude<MatchOperator, `!${string}`>;

const CYCLE_HINT = "a value or a schema that contains itself has no end, so it cannot be compared";

const TEXT: Marker = { kind: "text", optional: false, runsCode: false };

/**
 * The state of one match, and the rules that hold for every kind of value. Without a `report` it stops at the first
 * difference and builds nothing; with one, the same code goes on and describes what it finds.
 */
export class Matcher {
  report: Report | undefined;
  #item: unknown;
  #depth = 0;
  #compiled: Map<string, (bindings: MarkerBindings) => unknown> | undefined;

  constructor(private readonly root: unknown, private readonly options: MatchOptions) {}

  run(operator: MatchOperator, expected: unknown): boolean {
    try {
      return this.#compareRoot(operator, expected);
    } catch (error) {
      // The deep operators take many frames for each level, so the stack can end before the limit does.
      if (!(error instanceof RangeError && this.#depth > 100)) throw error;
      throw new KarateError("the value being matched is nested too deeply", { hint: CYCLE_HINT, cause: error });
    }
  }

  #compareRoot(operator: MatchOperator, expected: unknown): boolean {
    if (!this.options.each) return this.apply(this.root, operator, expected);
    const list = comparable(this.root);
    if (Array.isArray(list)) return this.each(list, operator, expected);
    this.report?.unmet(list, () => "an array");
    return false;
  }

  /** Whether to stop looking, now that a difference has been found. */
  get done(): boolean {
    return this.report === undefined || this.report.full;
  }

  each(list: unknown[], operator: MatchOperator, expected: unknown): boolean {
    if (list.length === 0 && !this.options.eachEmptyAllowed) {
      const hint = "to let an empty array pass: configure matchEachEmptyAllowed = true";
      this.report?.unmet(list, () => "at least one item", hint);
      return false;
    }
    const outerItem = this.#item;
    let pass = true;
    for (let index = 0; index < list.length && (pass || !this.done); index++) {
      this.#item = list[index];
      this.report?.path.push(index);
      if (!this.apply(valueAt(list, index), operator, expected)) pass = false;
      this.report?.path.pop();
    }
    this.#item = outerItem;
    return pass;
  }

  apply(actual: unknown, operator: MatchOperator, expected: unknown): boolean {
    if (operator !== "!=" && operator !== "!contains" && operator !== "!within") {
      return this.compare(actual, operator, expected);
    }
    const mode = operator === "!=" ? "==" : operator === "!contains" ? "contains" : "within";
    actual = comparable(actual);
    expected = comparable(expected);
    const objection = objectionToNegating(actual, mode, expected);
    if (objection === undefined) {
      if (mode === "contains" && lacksEmptyObject(actual, expected)) return true;
      if (!this.test(actual, mode, expected)) return true;
    }
    const wording = mode === "==" ? "anything but" : mode === "contains" ? "not to contain" : "not to be within";
    this.report?.unmet(actual, () => `${wording} ${displayExpected(expected)}`, objection);
    return false;
  }

  /** Compares without reporting, or into a report of the caller's. */
  test(actual: unknown, mode: Mode, expected: unknown, report?: Report): boolean {
    const outer = this.report;
    this.report = report;
    const pass = this.compare(actual, mode, expected);
    this.report = outer;
    return pass;
  }

  compareAt(step: PathStep, actual: unknown, mode: Mode, expected: unknown): boolean {
    this.report?.path.push(step);
    const pass = this.compare(actual, mode, expected);
    this.report?.path.pop();
    return pass;
  }

  compare(actual: unknown, mode: Mode, expected: unknown): boolean {
    if (mode === "==" && actual === expected && typeof actual !== "object" && !isMarkerText(actual)) return true;
    if (++this.#depth > limits.nestingDepth + 1) throw tooDeep();
    const pass = this.#compareValues(comparable(actual), mode, comparable(expected));
    this.#depth--;
    return pass;
  }

  #compareValues(actual: unknown, mode: Mode, expected: unknown): boolean {
    const kind = kindOf(actual);
    const expectedKind = kindOf(expected);
    const searches = mode !== "==" && mode !== "within";
    if (isMarkerText(expected) && (!searches || kind === "string" || this.#describesContainer(expected))) {
      return compareMarker(this, actual, mode, expected);
    }
    if (searches && kind === "list" && expectedKind !== "list") {
      return compareLists(this, actual as unknown[], mode, [expected]);
    }
    if (searches && !canContain(kind, expectedKind)) {
      this.report?.unmet(actual, () => `to contain ${displayExpected(expected)}`, cannotContainHint(kind, expected));
      return false;
    }
    if (kind === expectedKind) return this.#compareAlike(kind, actual, mode, expected);
    if (mode === "within" && expectedKind === "list") return compareLists(this, [actual], mode, expected as unknown[]);
    if (kind === "map" && expectedKind === "xml") {
      return this.compareAt(INTO_XML, actual, mode, comparableXml(expected as Xml));
    }
    this.report?.mismatch(actual, expected);
    return false;
  }

  #describesContainer(text: string): boolean {
    return describesContainer(text) && this.marker(text).kind !== "text";
  }

  #compareAlike(kind: Kind, actual: unknown, mode: Mode, expected: unknown): boolean {
    if (kind === "map") return compareMaps(this, actual as JsonObject, mode, expected as JsonObject);
    if (kind === "list") return compareLists(this, actual as unknown[], mode, expected as unknown[]);
    if (kind === "string") return this.compareText(actual as string, mode, expected as string);
    if (kind === "xml") {
      return this.compareAt(INTO_XML, comparableXml(actual as Xml), mode, comparableXml(expected as Xml));
    }
    if (sameScalar(kind, actual, expected)) return true;
    this.report?.mismatch(actual, expected);
    return false;
  }

  compareText(actual: string, mode: Mode, expected: string): boolean {
    if (mode === "==" || actual === NOT_PRESENT) {
      if (actual === expected) return true;
      this.report?.mismatch(actual, expected);
      return false;
    }
    if (mode === "within" ? expected.includes(actual) : actual.includes(expected)) return true;
    this.report?.unmet(actual, () => `${mode === "within" ? "a part of" : "to contain"} ${displayExpected(expected)}`);
    return false;
  }

  marker(text: string): Marker {
    const marker = parseMarker(text);
    if (marker.kind === "text") this.options.onText?.(text);
    return marker.runsCode && this.options.isData?.(text) ? TEXT : marker;
  }

  evaluate(code: string, value: unknown): unknown {
    let run = this.#compiled?.get(code);
    if (!run) {
      if (!this.options.compile) throw new KarateError(`a marker cannot run JavaScript here: ${code}`);
      (this.#compiled ??= new Map()).set(code, run = this.options.compile(code));
    }
    return run({ _: value, $: this.root, _$: this.#item });
  }
}

/** `undefined` is null, and an instance of a class is what it says its JSON is. */
function comparable(value: unknown): unknown {
  if (typeof value !== "object" || kindOf(value) !== "object") return value ?? null;
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === "function" ? toJSON.call(value) ?? null : value;
}

/** Prefixes are a document's own business: two that mean the same may choose different ones. */
function comparableXml(xml: Xml): JsonObject {
  return xmlToJson(xml, { stripNamespaces: true });
}

function tooDeep(): KarateError {
  const error = limitExceeded("nestingDepth", "the value being matched");
  error.hint = CYCLE_HINT;
  return error;
}
