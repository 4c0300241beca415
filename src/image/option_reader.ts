import { KarateError } from "../base/errors.ts";
import { nearest } from "../base/nearest.ts";
import { isPlainObject, type JsonObject } from "../values/kinds.ts";
import { toText } from "../values/text.ts";

export type Warn = (text: string) => void;

export function shownValue(value: unknown): string {
  return (typeof value === "string" ? JSON.stringify(value) : toText(value)).slice(0, 80);
}

/**
 * Reads the members of one object of options. JVM Karate passes over a value of the wrong type, so suites that work
 * may have some: here it is passed over with a warning.
 */
export class OptionReader {
  /** `prefix` is the way to this object, for messages: `tolerances.`. */
  constructor(private readonly values: JsonObject, private readonly warn: Warn, private readonly prefix = "") {}

  number(key: string): number | undefined {
    return this.#read(key, "a number", (value) => Number.isFinite(value)) as number | undefined;
  }

  integer(key: string, least = -Infinity): number | undefined {
    const value = this.number(key);
    if (value !== undefined && value < least) throw this.#refusal(key, `at least ${least}`);
    return value && Math.trunc(value);
  }

  flag(key: string): boolean | undefined {
    const value = this.#read(key, "true or false", (value) => /^(true|false)$/i.test(toText(value)));
    return value === undefined ? undefined : /^true$/i.test(toText(value));
  }

  text(key: string): string | undefined {
    return this.#read(key, "a string", (value) => typeof value === "string") as string | undefined;
  }

  /** The source of a function, which may have been given as text. */
  source(key: string): string | undefined {
    return this.#read(key, "a function", (value) => typeof value === "string" || typeof value === "function")
      ?.toString();
  }

  choice<Choice extends string>(key: string, choices: readonly Choice[]): Choice | undefined {
    const value = this.text(key);
    const chosen = choices.find((choice) => choice.toLowerCase() === value?.toLowerCase());
    if (value !== undefined && !chosen) throw this.#refusal(key, `one of ${choices.join(", ")}`);
    return chosen;
  }

  object(key: string, known: string[]): OptionReader | undefined {
    const value = this.#read(key, "an object", isPlainObject);
    return value === undefined ? undefined : this.#inner(key, value as JsonObject, known);
  }

  objects(key: string, known: string[]): OptionReader[] {
    const list = this.#read(key, "a list of objects", (value) => Array.isArray(value) && value.every(isPlainObject));
    return (list as JsonObject[] ?? []).map((value, index) => this.#inner(`${key}[${index}]`, value, known));
  }

  /** Other keys are allowed, as the report's callbacks get them. */
  warnOfMisspellings(known: string[]): this {
    for (const key of Object.keys(this.values).filter((key) => !known.includes(key))) {
      const meant = nearest(key, known);
      if (meant) this.warn(`the option ${this.prefix}${key} has no effect; did you mean "${meant}"?`);
    }
    return this;
  }

  #inner(key: string, value: JsonObject, known: string[]): OptionReader {
    for (const unknown of Object.keys(value).filter((each) => !known.includes(each))) {
      this.warn(`the option ${key}.${unknown} has no effect; the keys are ${known.join(", ")}`);
    }
    return new OptionReader(value, this.warn, `${key}.`);
  }

  #read(key: string, wanted: string, fits: (value: unknown) => boolean): unknown {
    const value = this.values[key] ?? undefined;
    if (value === undefined || fits(value)) return value;
    this.warn(`the option ${this.prefix}${key} has no effect: it must be ${wanted}, but is ${shownValue(value)}`);
  }

  #refusal(key: string, wanted: string): KarateError {
    return new KarateError(`the image option ${key} must be ${wanted}, but is ${shownValue(this.values[key])}`);
  }
}
