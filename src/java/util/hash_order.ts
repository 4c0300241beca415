import { javaHash } from "../semantics.ts";

// A suite that passes on the JVM may depend on the order in which a HashMap or a HashSet lists its keys.

/** The size of a hash table that began with room for `capacity` keys, once it holds `count`. */
export function tableSize(capacity: number, count: number): number {
  let size = 1;
  while (size < capacity || count > size * 0.75) size *= 2;
  return size;
}

/** The slot of `key` in a table. Keys are listed by slot, and within one in the order they were added. */
export function slotOf(key: unknown, size: number): number {
  const hash = javaHash(key);
  return (hash ^ (hash >>> 16)) & (size - 1);
}
