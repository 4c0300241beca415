import assert from "node:assert/strict";
import * as fc from "fast-check";
import { nestedMode } from "../../src/match/compare_maps.ts";
import { INDEX_THRESHOLD } from "../../src/match/leaf_index.ts";
import { ItemFinder } from "../../src/match/item_finder.ts";
import { match } from "../../src/match/match.ts";
import { Matcher } from "../../src/match/matcher.ts";
import { withCode } from "./support.ts";

const SCALARS = [0, 1, 1n, "1", null, undefined, true];
const MARKERS = ["#number", "##string", "#notpresent", "#[]", "#? _.length > 0", "#x"];

function values(leaves: unknown[]): fc.Arbitrary<unknown> {
  const nest = (child: fc.Arbitrary<unknown>) =>
    fc.oneof(
      fc.constantFrom(...leaves),
      fc.array(child, { maxLength: 2 }),
      fc.dictionary(fc.constantFrom("a", "b"), child),
    );
  return nest(nest(fc.constantFrom(...leaves)));
}

const longList = (leaves: unknown[]) => fc.array(values(leaves), { minLength: INDEX_THRESHOLD, maxLength: 80 });

Deno.test("the indexed search finds the same item as the plain one, and throws when it does", () => {
  const modes = fc.constantFrom("contains", "contains only", "contains deep", "contains only deep", "contains any");
  const property = fc.property(longList(SCALARS), longList([...SCALARS, ...MARKERS]), modes, (items, wanted, mode) => {
    const [plain, indexed] = [1, Infinity].map((searches) => {
      const finder = new ItemFinder(new Matcher(items, withCode()), items, mode, searches);
      return [...wanted, ...items].map((expected) => {
        try {
          const found = finder.find(expected);
          if (found >= 0 && mode.includes("only")) finder.take(found);
          return found;
        } catch {
          return "threw";
        }
      });
    });
    assert.deepEqual(indexed, plain);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

Deno.test("within gives the same verdict on long lists as item by item", () => {
  const allowed = fc.oneof(longList(SCALARS), longList([...SCALARS, "#number", "##string"]));
  const property = fc.property(allowed, values([...SCALARS, "#x"]), (list, item) => {
    const expected = list.some((candidate) => match(item, "==", candidate).pass);
    return match(Array(INDEX_THRESHOLD).fill(item), "within", list).pass === expected;
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

Deno.test("contains only deep passes exactly when some order of the items matches", () => {
  const someOrder = (items: unknown[], [first, ...rest]: unknown[]): boolean =>
    items.length === 0 ||
    items.some((item, index) =>
      match(item, nestedMode("contains only deep", item), first).pass && someOrder(items.toSpliced(index, 1), rest)
    );
  const pair = fc.tuple(fc.constantFrom(1, 2, "a", null), fc.constantFrom(1, "a", "#number", "#notnull", "##string"));
  const property = fc.property(fc.array(pair, { maxLength: 6 }), (pairs) => {
    const [actual, expected] = [pairs.map(([item]) => item), pairs.map(([, item]) => item)];
    return match(actual, "contains only deep", expected).pass === someOrder(actual, expected);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

Deno.test("contains only reads each of many reversed objects a few times, even when no key is unique", () => {
  const size = 4096;
  let reads = 0;
  const bits = (n: number) => Object.fromEntries(Array.from({ length: 12 }, (_, bit) => [`b${bit}`, (n >> bit) & 1]));
  const counted = (n: number) => Object.defineProperty(bits(n), "b0", { get: () => (reads++, n & 1) });
  const actual = Array.from({ length: size }, (_, n) => counted(n));
  assert.ok(match(actual, "contains only", actual.map((_, n) => bits(size - 1 - n))).pass);
  assert.ok(reads < size * 20, `${reads} reads`);
});
