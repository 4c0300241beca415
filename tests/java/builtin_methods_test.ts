// deno-lint-ignore-file no-explicit-any
import assert from "node:assert/strict";
import { installJavaMethods } from "../../src/java/builtin_methods.ts";

const objectMembers = Object.getOwnPropertyNames(Object.prototype);
installJavaMethods();

Deno.test("the added methods do not show in loops or on plain objects", () => {
  const keys = [];
  for (const value of [[7], "a", 1] as any[]) for (const key in Object(value)) keys.push(key);
  assert.deepEqual(keys, ["0", "0"]);
  assert.deepEqual(Object.getOwnPropertyNames(Object.prototype), objectMembers);
});

Deno.test("an ordinary array has the methods of a List", () => {
  const list: any = [{ id: 1 }];
  list.add("b");
  list.add(0, "a");
  assert.deepEqual([list.size(), list.get(2), list.contains({ id: 1 }), list.isEmpty()], [3, "b", true, false]);
  assert.deepEqual([list.remove(0), list.remove({ id: 1 }), list], ["a", true, ["b"]]);
  assert.throws(() => list.get(1), /Index 1 out of bounds for length 1/);
});

Deno.test("a library can still put its own property of the same name on an array", () => {
  assert.deepEqual(Object.entries(Object.assign([], { size: 3 })), [["size", 3]]);
});
