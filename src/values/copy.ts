import { limitExceeded, limits } from "../base/limits.ts";
import { copyFidelity } from "./fidelity.ts";
import { isContainer, isXml, type JsonObject } from "./kinds.ts";
import { copyXml } from "./xml.ts";

const SHALLOW_COPY = Symbol.for("karate.shallowCopy");

/** Copies one level of a container, or the whole of XML or bytes. Anything else is returned as it is. */
export function shallowCopy<T>(value: T): T {
  if (isXml(value)) return copyXml(value) as T;
  if (value instanceof Uint8Array) return new Uint8Array(value) as T;
  if (!isContainer(value)) return value;
  // Java's maps and sets look like JSON, but have methods to keep.
  const ownCopy = (value as { [SHALLOW_COPY]?: () => T })[SHALLOW_COPY];
  if (ownCopy) return ownCopy.call(value);
  const copy = Array.isArray(value) ? value.slice() : { ...value };
  copyFidelity(value, copy);
  return copy as T;
}

/**
 * Copies JSON, XML and bytes at every level; functions and class instances are shared. A cycle is copied as a cycle,
 * and a part that occurs twice is copied twice, so that changing one place never changes another.
 */
export function deepCopy<T>(value: T): T {
  return typeof value === "object" ? copyBelow(value, [], []) as T : value;
}

function copyBelow(value: unknown, ancestors: unknown[], copies: unknown[]): unknown {
  const recurring = ancestors.indexOf(value);
  if (recurring >= 0) return copies[recurring];
  const copy = shallowCopy(value);
  if (!isContainer(copy)) return copy;
  // Variables are copied inside a map of their own, which is one more level than the data has.
  if (ancestors.length > limits.nestingDepth) throw limitExceeded("nestingDepth", "the value's nesting");
  ancestors.push(value);
  copies.push(copy);
  const members = copy as JsonObject;
  for (const key of Array.isArray(copy) ? copy.keys() : Object.keys(copy)) {
    const member = members[key];
    if (typeof member === "object" && member !== null) members[key] = copyBelow(member, ancestors, copies);
  }
  ancestors.pop();
  copies.pop();
  return copy;
}
