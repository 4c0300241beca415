import { KarateError } from "../../base/errors.ts";
import { stringifyJson } from "../json.ts";
import { isContainer, isPlainObject, keysOf, typeOf } from "../kinds.ts";
import { isNumber } from "./operators.ts";

type PathFunction = (value: unknown, operands: unknown[], name: string) => unknown;

const itemsOf = (value: unknown) => Array.isArray(value) ? value : [];
const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);

const aggregate = (combine: (numbers: (number | bigint)[]) => unknown): PathFunction => (value, operands, name) => {
  const numbers = [...itemsOf(value), ...operands.flat()].filter(isNumber);
  if (numbers.length === 0) throw new KarateError(`the JsonPath function ${name}() found no numbers`);
  return combine(numbers);
};

const item = (indexOf: (operands: unknown[]) => number): PathFunction => (value, operands, name) => {
  if (!Array.isArray(value)) {
    throw new KarateError(`the JsonPath function ${name}() takes a list, not a ${typeOf(value)}`);
  }
  return value.at(indexOf(operands));
};

const length: PathFunction = (value) =>
  Array.isArray(value) ? value.length : isPlainObject(value) ? Object.keys(value).length : null;

export const functions = new Map<string, PathFunction>(Object.entries<PathFunction>({
  length,
  size: length,
  min: aggregate((numbers) => numbers.reduce((least, number) => number < least ? number : least)),
  max: aggregate((numbers) => numbers.reduce((most, number) => number > most ? number : most)),
  sum: aggregate((numbers) => sum(numbers.map(Number))),
  avg: aggregate((numbers) => sum(numbers.map(Number)) / numbers.length),
  stddev: aggregate((numbers) => {
    // Jayway's formula, whose rounding users' expected values carry.
    const [values, count] = [numbers.map(Number), numbers.length];
    return Math.sqrt(sum(values.map((value) => value * value)) / count - sum(values) * sum(values) / count / count);
  }),
  keys: (value) => isPlainObject(value) ? keysOf(value) : null,
  concat: (value, operands) =>
    [...itemsOf(value).filter((item) => typeof item === "string"), ...operands.flat()]
      .map((item) => isContainer(item) ? stringifyJson(item) : String(item)).join(""),
  append: (value, operands) => Array.isArray(value) ? [...value, ...operands] : value,
  first: item(() => 0),
  last: item(() => -1),
  index: item(([index]) => isNumber(index) ? Number(index) : Infinity),
}));
