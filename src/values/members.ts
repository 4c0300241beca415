import { hasFidelity, numberText } from "./fidelity.ts";
import type { JsonObject } from "./kinds.ts";
import { spelt, store } from "./numbers.ts";

export type Container = JsonObject | unknown[];
export type Key = string | number;

/** A member, as a `SpeltNumber` if it has a spelling: `store` then carries that to another container. */
export function speltMember(container: object, key: Key): unknown {
  return spelt((container as JsonObject)[key], numberText(container, key));
}

/** Removes keys from an object or items from a list. Later items move up with their spellings. */
export function removeMembers(container: Container, keys: Iterable<Key>): void {
  if (!Array.isArray(container)) {
    for (const key of keys) delete container[key];
    return;
  }
  const removed = new Set(keys);
  const hasSpellings = hasFidelity(container);
  let length = 0;
  for (let index = 0; index < container.length; index++) {
    if (removed.has(index)) continue;
    if (hasSpellings) store(container, length++, speltMember(container, index));
    else container[length++] = container[index];
  }
  container.length = length;
}
