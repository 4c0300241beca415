import type { Family } from "../probe.ts";
import { Random } from "../random.ts";

/** A small document. With `changes`, it is the same as for an equal `shape` but for a few edits and markers. */
export function anyXml(shape: Random, changes?: Random, name = "r", depth = 2): string {
  const text = (choices: string[]) => {
    const original = shape.pick(choices);
    return changes?.chance(0.15) ? changes.pick([...choices, "#string", "#ignore", "#notnull", "##string"]) : original;
  };
  const attribute = shape.chance(0.3) ? ` k="${text(["1", "v"])}"` : "";
  const children = shape.several(depth === 2 ? 1 : 0, depth > 0 ? 3 : 0, () => {
    return anyXml(shape, changes, shape.pick(["a", "a", "b", "c"]), depth - 1);
  });
  const content = children.length > 0
    ? children.filter(() => !changes?.chance(0.1)).join("")
    : text(["", "1", "2", "x y", " x ", "&lt;"]);
  return `<${name}${changes?.chance(0.1) ? "" : attribute}>${content}</${name}>`;
}

export const xmlMatch: Family = (random) => {
  const operator = random.pick(["==", "==", "!=", "contains", "!contains", "contains deep", "contains only deep"]);
  const seed = random.integer(0, 2 ** 30);
  const [actual, expected] = [anyXml(new Random(seed)), anyXml(new Random(seed), random)];
  return { kind: operator, steps: [`def x = ${actual}`, `match x ${operator} ${expected}`] };
};

export const xpath: Family = (random) => {
  const child = () => random.pick(["a", "b", "c"]);
  const [kind, steps] = random.variant({
    "get": () => [`def result = $x/r/${child()}${random.pick(["", "[1]", "[2]", `/${child()}`, "/@k", "[last()]"])}`],
    "descent": () => [`def result = get x //${child()}${random.pick(["", "[@k]", "[@k='1']", "[.='1']", "/@k"])}`],
    "function": () => [`def result = get x count(//${child()})`],
    "set": () => [`set x /r/${child()}${random.pick(["", "[2]", "/@k", "/n"])} = 'new'`, "def result = x"],
    "remove": () => [`remove x /r/${child()}${random.pick(["", "[1]", "/@k"])}`, "def result = x"],
  });
  return { kind, steps: [`def x = ${anyXml(random)}`, ...steps] };
};
