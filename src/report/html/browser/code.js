import { h } from "./page.js";

const LONGEST_COLOURED = 100_000;
const TOKEN =
  /("(?:[^"\\\n]|\\.)*"(?=\s*:)|<\/?[\w:.-]+>?)|("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')|((?<![\w.-])(?:-?\d[\d.]*(?:e[+-]?\d+)?|true|false|null)(?![\w-]))/g;

/** JSON, XML or a step's expression, with its keys, strings and numbers coloured. */
export function coloured(text) {
  if (text.length > LONGEST_COLOURED) return [text];
  const parts = [];
  let done = 0;
  for (const { 0: token, 1: key, 2: string, index } of text.matchAll(TOKEN)) {
    parts.push(text.slice(done, index), h(key ? "span.key" : string ? "span.string" : "span.literal", token));
    done = index + token.length;
  }
  return [...parts, text.slice(done)];
}

export function isStructured(text) {
  return /^\s*[[{<]/.test(text);
}

/** Indents JSON or XML by its tokens. Parsing would round long numbers, reorder keys and refuse a body that was cut. */
export function indented(text) {
  if (/^\s*(\{\s*["}]|\[\s*([-\d"[\]{]|true|false|null))/.test(text)) return indentJson(text);
  return /^<[?\w][^\n]*>$/.test(text.trim()) && !/<html/i.test(text) ? indentXml(text) : text;
}

function lineBreak(depth) {
  return `\n${"  ".repeat(Math.min(Math.max(depth, 0), 50))}`;
}

function indentJson(text) {
  let depth = 0;
  return text.replace(/"(?:[^"\\]|\\.)*"?|\s*(\{\s*\}|\[\s*\]|[{}[\],:])\s*/g, (token, mark) => {
    if (mark === undefined) return token;
    if (mark === "{" || mark === "[") return mark + lineBreak(++depth);
    if (mark === "}" || mark === "]") return lineBreak(--depth) + mark;
    return mark === "," ? mark + lineBreak(depth) : mark === ":" ? ": " : mark;
  });
}

function indentXml(text) {
  let depth = 0;
  const node = /<!\[CDATA\[.*?\]\]>|<!--.*?-->|<[^/!?][^<>]*(?<!\/)>(?:[^<]|<!\[CDATA\[.*?\]\]>)*<\/[^<>]*>|<[^<>]*>/g;
  return text.replace(node, (token) => {
    if (token.startsWith("</")) return lineBreak(--depth) + token;
    return lineBreak(/^<[^!?][^<]*(?<!\/)>$/.test(token) ? depth++ : depth) + token;
  }).trim();
}

/** A block that may scroll, and so can take the keyboard's focus. */
export function codeBlock(text) {
  return h("pre.block", { tabindex: 0 }, isStructured(text) ? coloured(text) : text);
}
