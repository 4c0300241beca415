import { isPlainObject, typeOf } from "../kinds.ts";
import { parseNumber } from "../numbers.ts";

/** A missing value is `undefined`, which equals nothing. */
type Operator = (left: unknown, right: unknown) => boolean;

export const isNumber = (value: unknown): value is number | bigint =>
  typeof value === "number" || typeof value === "bigint";

/** Jayway compares a number with a string by the number that the string spells. */
function equal(left: unknown, right: unknown): boolean {
  if (isNumber(left) && typeof right === "string") {
    return /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i.test(right) && left == parseNumber(right);
  }
  if (typeof left === "string" && isNumber(right)) return left === String(right);
  return same(left, right);
}

function same(left: unknown, right: unknown): boolean {
  if (isNumber(left) && isNumber(right)) return left == right;
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, index) => same(item, right[index]));
  }
  if (!isPlainObject(left) || !isPlainObject(right)) return left === right && left !== undefined;
  const keys = Object.keys(left);
  return keys.length === Object.keys(right).length &&
    keys.every((key) => Object.hasOwn(right, key) && same(left[key], right[key]));
}

const ordered = (test: (left: number, right: number) => boolean): Operator => (left, right) =>
  (isNumber(left) || typeof left === "string") && typeOf(left) === typeOf(right) &&
  test(left as number, right as number);

const ofLists = (test: (left: unknown[], right: unknown[]) => boolean): Operator => (left, right) =>
  Array.isArray(left) && Array.isArray(right) && test(left, right);

const isIn: Operator = (left, right) => Array.isArray(right) && right.some((item) => equal(left, item));

const lengthOf = (value: unknown) => typeof value === "string" || Array.isArray(value) ? value.length : undefined;

function matches(value: unknown, pattern: unknown): boolean {
  if (value instanceof RegExp) return !(pattern instanceof RegExp) && matches(pattern, value);
  if (!(pattern instanceof RegExp)) return false;
  const textOf = (item: unknown) => typeof item === "object" || item === undefined ? "" : String(item);
  return (Array.isArray(value) ? value : [value]).some((item) => pattern.test(textOf(item)));
}

export const operators = new Map<string, Operator>(Object.entries<Operator>({
  "==": equal,
  "!=": (left, right) => !equal(left, right),
  "===": same,
  "!==": (left, right) => !same(left, right),
  "<": ordered((left, right) => left < right),
  "<=": ordered((left, right) => left <= right),
  ">": ordered((left, right) => left > right),
  ">=": ordered((left, right) => left >= right),
  "=~": matches,
  in: isIn,
  nin: (left, right) => !isIn(left, right),
  contains: (left, right) =>
    typeof left === "string" && typeof right === "string" ? left.includes(right) : isIn(right, left),
  all: ofLists((left, right) => right.every((item) => isIn(item, left))),
  subsetof: ofLists((left, right) => left.every((item) => isIn(item, right))),
  anyof: ofLists((left, right) => left.some((item) => isIn(item, right))),
  noneof: ofLists((left, right) => !left.some((item) => isIn(item, right))),
  size: (left, right) => isNumber(right) && lengthOf(left) === Number(right),
  empty(left, right) {
    const length = isPlainObject(left) ? Object.keys(left).length : lengthOf(left);
    return length !== undefined && (length === 0) === right;
  },
}));
