import { coloured } from "./code.js";
import { h } from "./page.js";

const CONTEXT_LINES = 4;

/** A failed match: its differences, then both values with the lines of those paths marked. */
export function matchView({ operator, actual, expected, differences }) {
  const paths = differences.map(({ path }) => stepsOfPath(path));
  // `match each` compares every item with one expected value, which has no index in its paths.
  const itemPaths = paths.map((steps) =>
    /each/.test(operator) && typeof steps[0] === "number" ? steps.slice(1) : steps
  );
  const rows = differences.map(({ path, expected, actual, hint }) =>
    h("tr", h("td.where", path), h("td", expected), h("td", actual, hint && h(".hint", hint)))
  );
  return h(
    ".match.panel",
    rows.length > 0 && h("table", h("tr", ["Path", "Expected", "Actual"].map((title) => h("th", title))), rows),
    h(
      ".sides",
      h(".side.expected", h("h4", "Expected", h("span.muted", operator)), markedValue(expected, itemPaths)),
      h(".side.actual", h("h4", "Actual"), markedValue(actual, paths)),
    ),
  );
}

/** `$.a[0]["b c"]` and `/a/b[2]/@c` as lists of names and indexes from 0. An attribute's ends with `@`. */
function stepsOfPath(path) {
  const [, json, xml = ""] = /^((?:"(?:[^"\\]|\\.)*"|[^/])*)(.*)$/s.exec(path);
  const steps = [...json.matchAll(/\.([^.[]+)|\[(\d+)\]|\[("(?:[^"\\]|\\.)*")\]/g)]
    .map(([, name, index, quoted]) => name ?? (quoted ? unquote(quoted) : Number(index)));
  for (const [, name, position = 1] of xml.matchAll(/\/([^/@[]+)(?:\[(\d+)\])?/g)) steps.push(name, position - 1);
  return xml.includes("/@") ? [...steps, "@"] : steps;
}

function unquote(key) {
  try {
    return JSON.parse(key);
  } catch {
    return key;
  }
}

/** The path of each line of indented JSON or XML. A closing line has the path of what it closes. */
function pathsOfLines(lines) {
  const isXml = lines[0].startsWith("<");
  const open = [{ indent: -1, steps: [], seen: new Map() }];
  return lines.map((line, number) => {
    const indent = line.search(/\S|$/);
    const text = line.trim();
    let closed;
    while (open.at(-1).indent >= indent) closed = open.pop();
    if (closed && /^([\]}]|<\/)/.test(text)) return closed.steps;
    const parent = open.at(-1);
    const next = (name) => parent.seen.set(name, (parent.seen.get(name) ?? -1) + 1).get(name);
    const element = isXml && /^<([^\s/>!?]+)/.exec(text)?.[1];
    const key = /^("(?:[^"\\]|\\.)*"|[\w$]+):/.exec(text)?.[1];
    const own = element ? [element, next(element)] : isXml || number === 0 ? [] : [key ? unquote(key) : next("")];
    open.push({ indent, steps: [...parent.steps, ...own], seen: new Map() });
    return open.at(-1).steps;
  });
}

function markedValue(text, paths) {
  const lines = text.split("\n");
  const linePaths = pathsOfLines(lines);
  const startsWith = (steps, start) => start.every((step, index) => String(steps[index]) === String(step));
  const marked = lines.map(() => false);
  for (const path of paths) {
    if (path.at(-1) === "@") {
      const element = linePaths.findIndex((steps) => startsWith(steps, path.slice(0, -1)));
      if (element >= 0) marked[element] = true;
      continue;
    }
    // A path may lead into a marker such as `#[] #string`, which is one line.
    const isLeafAbove = (steps, index) => startsWith(path, steps) && /^[^[\]{}]*["']#.*["'],?$/.test(lines[index]);
    linePaths.forEach((steps, index) => marked[index] ||= startsWith(steps, path) || isLeafAbove(steps, index));
  }

  const draw = (index) => h(marked[index] ? "mark" : "div", coloured(lines[index] || " "));
  const folds = lines.length > 30 && marked.includes(true);
  const isNear = (index) => marked.slice(Math.max(index - CONTEXT_LINES, 0), index + CONTEXT_LINES + 1).includes(true);
  const parts = [];
  for (let index = 0; index < lines.length;) {
    const far = [];
    while (folds && index < lines.length && !isNear(index)) far.push(index++);
    if (far.length > 3) {
      const fold = h(
        "button.fold",
        { onclick: () => fold.replaceWith(h("div", far.map(draw))) },
        `⋯ ${far.length} lines`,
      );
      parts.push(fold);
    } else parts.push(far.map(draw));
    if (index < lines.length) parts.push(draw(index++));
  }
  return h("pre.block.lines", { tabindex: 0 }, parts);
}
