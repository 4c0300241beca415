import { anyList, anyMap, anyScalar, anyValue, json } from "../json_values.ts";
import { type Family, tableText } from "../probe.ts";
import type { Random } from "../random.ts";
import { anyXml } from "./xml.ts";

const docString = (lines: string[]) => `\n"""\n${lines.join("\n")}\n"""`;

export const conversion: Family = (random) => {
  const container = () => random.chance(0.5) ? anyMap(random, 2) : anyList(random, 2);
  const cell = () => random.pick(["1", "x", "", "true", '"a,b"', "x y", "2.50"]);
  const [kind, steps] = random.variant({
    "string": () => [`def x = ${json(container())}`, "string result = x"],
    "json from a string": () => [`def x = ${json(json(container()))}`, "json result = x"],
    "json from XML": () => [`def x = ${anyXml(random)}`, "json result = x"],
    "xml from JSON": () => [`def x = ${json({ r: anyMap(random, 1) })}`, "xml result = x"],
    "xmlstring": () => [`def x = ${anyXml(random)}`, "xmlstring result = x"],
    "bytes": () => [`bytes x = ${json(String(anyScalar(random)))}`, "def result = x.length"],
    "csv": () => [
      `text x =${
        docString([
          "a,b",
          ...random.several(1, 3, () => `${cell()},${cell()}`),
        ])
      }`,
      "csv result = x",
    ],
    "yaml": () => [`text x =${docString([`a: ${cell()}`, "b:", `  - ${cell()}`])}`, "yaml result = x"],
    "text": () => [`text result =${
      docString(random.several(1, 4, () => random.pick(["a", "  b", " c ", "", "# d"])))
    }`],
    "table": () => {
      const value = () => random.pick([json(anyValue(random, 1)), "", "1 + 1", "(null)"]);
      return [`table result\n${tableText([["a", "b"], ...random.several(1, 2, () => [value(), value()])])}`];
    },
  });
  return { kind, steps };
};

export const outline: Family = (random) => {
  const typed = random.chance(0.5);
  const cells = typed
    ? ["1", "2.5", "true", "null", "'x'", "{ a: 1 }", "[1, 2]", "1 + 1", ""]
    : ["1", "x y", "true", ""];
  const [use, step] = random.variant({
    "variable": () => "def result = a",
    "placeholder": () => "def result = `<a>-<b>`",
    "__row": () => "def result = __row",
    "__num": () => "def result = __num",
    "embedded": () => "def result = { v: '#(a)', w: '##(a)' }",
    "doc string": () => `text result =${docString(["[<a>] <b> <c>"])}`,
  });
  const rows = random.several(1, 3, () => [random.pick(cells), random.pick(["p", "q\\|r"])]);
  return { kind: `${typed ? "typed " : ""}${use}`, steps: [step], examples: [[typed ? "a!" : "a", "b"], ...rows] };
};

function anyExpression(random: Random, depth: number): string {
  if (depth === 0) return random.pick(["n", "s", "l.length", "m.a", "l[0]", "m.z", "2", "0.5", "'3'", "true", "null"]);
  const operand = () => anyExpression(random, random.integer(0, depth - 1));
  const operator = random.pick(["+", "-", "*", "%", "==", "===", "<", "&&", "||"]);
  return random.chance(0.15)
    ? `(${operand()} ? ${operand()} : ${operand()})`
    : `(${operand()} ${operator} ${operand()})`;
}

export const expression: Family = (random) => {
  const data = {
    n: random.integer(-2, 5),
    s: random.pick(["", "ab", "10"]),
    l: random.several(1, 4, () => random.integer(0, 3)),
    m: { ...anyMap(random, 1), a: anyScalar(random) },
  };
  const name = () => random.pick(["n", "s", "l", "m", "m.a"]);
  const [kind, text] = random.variant({
    "operators": () => `String(${anyExpression(random, 2)})`,
    "embedded": () => `{ a: '#(${name()})', b: '##(${name()})', c: ['#(${name()})', '##(${name()})'] }`,
    "embedded in a longer string": () => `{ a: 'x #(${name()})' }`,
    "embedded in XML": () => `<r k="#(n)"><a>#(${random.pick(["n", "s", "m.a"])})</a><b>##(m.a)</b></r>`,
    "lenient JSON": () => `{ a: ${random.pick(["b", "'b'", "1.0", "1e2", "-0.5", "b c", "[1, 'x',]"])}, 'k-2': null }`,
    "array method": () =>
      `l.${random.pick(["map(x => x * n)", "filter(x => x > 1)", "slice(1)", "indexOf(1)", "join('-')"])}`,
    "karate.range": () => `karate.range(${random.pick(["0, n", "n, 0", "0, n, 2"])})`,
    "karate collections": () =>
      "karate." + random.pick([
        ...[
          "sizeOf(l)",
          "sizeOf(m)",
          "keysOf(m)",
          "valuesOf(m)",
          "distinct(l)",
          "sort(l, x => -x)",
          "append(l, n, [s])",
        ],
        ...[
          "merge(m, { a: n })",
          "filterKeys(m, 'a', 'z')",
          "mapWithKey(l, 'k')",

          "repeat(2, i => i + n)",
        ],
      ]),
  });
  const definitions = Object.entries(data).map(([name, value]) => `def ${name} = ${json(value)}`);
  return { kind, steps: [...definitions, `def result = ${text}`] };
};
