// Checks for the values of a session's settings.
import { KarateError } from "../base/errors.ts";
import { currentScenario } from "../engine/current.ts";
import { fileContextOf, locate } from "../engine/files.ts";
import { checkHeader, type Header } from "../http/headers.ts";
import { isPlainObject, type JsonObject } from "../values/kinds.ts";
import { toText } from "../values/text.ts";

/** Gives the value to use, or throws. It is never given null. */
export type Rule<T> = (value: unknown, name: string) => T;

export type Rules<Settings> = { [Name in keyof Settings]-?: Rule<Settings[Name]> };

/** Timers take a longer time for none at all. */
const LONGEST_WAIT = 2 ** 31 - 1;

export function needs(name: string, wanted: string, value: unknown): KarateError {
  const shown = typeof value === "string" ? JSON.stringify(value) : toText(value);
  return new KarateError(`${name} needs ${wanted}, but got ${shown.slice(0, 80)}`);
}

export const anything: Rule<unknown> = (value) => value;

export const text: Rule<string> = (value, name) => {
  if (typeof value !== "string" || value === "") throw needs(name, "text", value);
  return value;
};

export const flag: Rule<boolean> = (value, name) => {
  if (!["true", "false"].includes(toText(value))) throw needs(name, "true or false", value);
  return toText(value) === "true";
};

/** Digits in a string count too, as properties and environment variables give those. */
export function wholeNumber(least: number, most = LONGEST_WAIT, unit = "a whole number"): Rule<number> {
  return (value, name) => {
    const number = /^\d+$/.test(toText(value)) ? Number(value) : NaN;
    if (!(number >= least && number <= most)) throw needs(name, `${unit} from ${least} to ${most}`, value);
    return number;
  };
}

export const milliseconds = wholeNumber(0, LONGEST_WAIT, "milliseconds");

export const positiveMilliseconds = wholeNumber(1, LONGEST_WAIT, "milliseconds");

export function oneOf<const Choice extends string>(...choices: Choice[]): Rule<Choice> {
  return (value, name) => {
    const choice = choices.find((each) => each.toLowerCase() === toText(value).toLowerCase());
    if (choice === undefined) throw needs(name, `one of ${choices.map((each) => `'${each}'`).join(", ")}`, value);
    return choice;
  };
}

export const callable: Rule<(value: unknown) => unknown> = (value, name) => {
  if (typeof value !== "function") throw needs(name, "a function", value);
  return value as (value: unknown) => unknown;
};

export const object: Rule<JsonObject> = (value, name) => {
  if (!isPlainObject(value)) throw needs(name, "an object", value);
  return value;
};

/** One item stands for a list of it. */
export function listOf<T>(rule: Rule<T>): Rule<T[]> {
  return (value, name) => [value].flat().map((item) => rule(item, name));
}

/** An existing file or folder, found from the feature that sets it. */
export const path: Rule<string> = (value, name) => locate(text(value, name), fileContextOf(currentScenario()));

export type Field = [name: string, value: string | Uint8Array];

/** An object's entries. A list repeats its name, and null leaves it out. */
export const fields: Rule<Field[]> = (value, name) =>
  Object.entries(object(value, name)).flatMap(([key, given]) =>
    [given ?? []].flat().map((item): Field => [key, item instanceof Uint8Array ? item : toText(item)])
  );

export const httpHeaders: Rule<Header[]> = (value, name) => {
  const headers = fields(value, name).map(([key, item]): Header => [key, toText(item)]);
  headers.forEach(checkHeader);
  return headers;
};
