import { Assertion, config, expect as chaiExpect, util } from "chai";
import { KarateError } from "../base/errors.ts";
import { currentScenario } from "../engine/current.ts";
import type { Scenario } from "../engine/scenario.ts";
import { kindOf, sameScalar, valueAt } from "../match/scalars.ts";
import { isContainer, isXml } from "../values/kinds.ts";
import { SpeltNumber, unspelt } from "../values/numbers.ts";
import { verdictOf } from "./verdict_of.ts";

/** One `karate.expect(…)` and what is chained to it. */
interface Chain {
  line?: number;
  /** What has been chained since the last check. It is empty when the chain ends in one. */
  words: string[];
}

const unfinished = new WeakMap<Scenario, Set<Chain>>();
let checksMade = 0;

config.truncateThreshold = 200;
Object.assign(config, { deepEqual: sameValue });

Assertion.overwriteMethod("assert", (assert) =>
  function (this: object, ...args: unknown[]) {
    checksMade++;
    return assert.apply(this, args);
  });

// In Karate, `all.keys` asks that the object has all of these keys, not that it has no others.
for (const name of ["key", "keys"]) {
  Assertion.overwriteMethod(name, (keys) =>
    function (this: object, ...args: unknown[]) {
      if (util.flag(this, "all")) util.flag(this, "contains", true);
      return keys.apply(this, args);
    });
}

for (const name of ["satisfy", "satisfies"]) {
  Assertion.overwriteMethod(
    name,
    (satisfy) =>
      function (this: object, test: (value: unknown) => unknown, ...rest: unknown[]) {
        return satisfy.call(this, (value: unknown) => verdictOf(test(value), name), ...rest);
      },
  );
}

// Chai takes any inherited name for a property, so every list would have a "size" and every string its "bytes".
Assertion.overwriteMethod("property", (property) =>
  function (this: object, name: string, ...rest: unknown[]) {
    const [subject, own] = [util.flag(this, "object"), util.flag(this, "own")];
    const isData = isContainer(subject) || typeof subject !== "object" && typeof subject !== "function";
    if (isData && !util.flag(this, "nested") && name in Object(subject) && !Object.hasOwn(Object(subject), name)) {
      util.flag(this, "own", true);
    }
    try {
      return property.call(this, name, ...rest);
    } finally {
      util.flag(this, "own", own);
    }
  });

/** Equality by value, which also knows big integers, XML and Java's objects. */
function sameValue(actual: unknown, expected: unknown): boolean {
  if (actual === expected) return true;
  const kind = kindOf(actual);
  if (kind !== kindOf(expected)) return false;
  if (isXml(actual)) return String(actual) === String(expected);
  if (isContainer(actual)) {
    const keys = Object.keys(actual);
    return keys.length === Object.keys(expected!).length &&
      keys.every((key) => Object.hasOwn(expected!, key) && sameMember(actual, expected!, key));
  }
  const isStandard = [Date, RegExp, Map, Set].some((type) => actual instanceof type);
  return isStandard
    ? (util as unknown as { eql: typeof sameValue }).eql(actual, expected)
    : sameScalar(kind, actual, expected);
}

/** Digits beyond a double's count when both sides have them: a literal in a script has none. */
function sameMember(actual: object, expected: object, key: string): boolean {
  const [a, b] = [valueAt(actual, key), valueAt(expected, key)];
  return a instanceof SpeltNumber && b instanceof SpeltNumber ? sameValue(a, b) : sameValue(unspelt(a), unspelt(b));
}

/** `karate.expect`. Objects and arrays are compared by value, as everywhere in Karate. */
export function expect(value: unknown, message?: string): unknown {
  if (value instanceof Promise) {
    throw new KarateError("karate.expect got a promise, not its value", { hint: "await it, or def it first" });
  }
  const assertion = chaiExpect(value, message);
  util.flag(assertion, "deep", true);
  const scenario = currentScenario();
  const chain: Chain = { line: scenario.step?.line, words: ["expect(…)"] };
  const open = unfinishedIn(scenario.root).add(chain);

  /** Takes a step along the chain. A call, a check or a failure finishes what came before. */
  const advance = (word: string | undefined, step: () => unknown): unknown => {
    const [checksBefore, words] = [checksMade, chain.words.splice(0)];
    open.delete(chain);
    const next = step();
    if (word !== undefined && checksMade === checksBefore) {
      chain.words = [...words, word];
      open.add(chain);
    }
    return Object(next) === next ? watched(next as object) : next;
  };
  const originals = new WeakMap<object, object>();
  const watched = (target: object): object => {
    const proxy = new Proxy(target, {
      get: (_target, key) =>
        typeof key === "symbol" || key === "then" || key === "toJSON"
          ? undefined
          : advance(key, () => Reflect.get(target, key)),
      apply: (_target, self, args) =>
        advance(undefined, () => Reflect.apply(target as CallableFunction, originals.get(self), args)),
    });
    originals.set(proxy, target);
    return proxy;
  };
  return watched(assertion);
}

/** `expect(x).to.equal` checks nothing, and must not pass for a check. */
function unfinishedIn(scenario: Scenario): Set<Chain> {
  if (unfinished.has(scenario)) return unfinished.get(scenario)!;
  const chains = new Set<Chain>();
  unfinished.set(scenario, chains);
  scenario.onEnd(() => {
    const [chain] = chains;
    if (!chain || scenario.failed) return;
    throw new KarateError(`${chain.line ? `line ${chain.line}: ` : ""}"${chain.words.join(".")}" checks nothing`, {
      hint: "end it with an assertion, such as .to.equal(1) or .to.be.true",
    });
  });
  return chains;
}
