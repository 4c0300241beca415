import { KarateError } from "../../base/errors.ts";
import { describeDifferences } from "../../match/describe.ts";
import { compileJavaRegex } from "../../match/java_regex.ts";
import { deepCopy } from "../../values/copy.ts";
import { toCsv } from "../../values/csv.ts";
import { isDefinitePath } from "../../values/json_path.ts";
import { isPlainObject, isXml, keysOf, setOwn, typeOf } from "../../values/kinds.ts";
import { parseLenientJson } from "../../values/lenient_json.ts";
import { fromText, toBytes, toPrettyText, toText } from "../../values/text.ts";
import { parseXml } from "../../values/xml.ts";
import { currentScenario } from "../current.ts";
import { FeatureReference } from "../feature_reference.ts";
import { asXml, selectPath } from "../select_path.ts";
import { matchText, matchValues } from "../steps/match.ts";
import { toJsonValue } from "../steps/variables.ts";

const JSON_SCALAR = /^(?:true|false|-?(?:0|[1-9]\d*)(?:\.\d+)?)$/;

/** A copy of JSON, with each key and each leaf put through a function. A leaf that becomes `undefined` is dropped. */
function transform(value: unknown, leaf: (value: unknown) => unknown, rename = (key: string) => key): unknown {
  if (Array.isArray(value)) return value.map((item) => transform(item, leaf, rename) ?? null);
  if (!isPlainObject(value)) return leaf(value);
  const copy = {};
  for (const key of keysOf(value)) {
    const member = transform(value[key], leaf, rename);
    if (member !== undefined) setOwn(copy, rename(key), member);
  }
  return copy;
}

function lowerCaseLeaf(value: unknown): unknown {
  if (isXml(value)) return parseXml(toText(value).toLowerCase().replaceAll("<![cdata[", "<![CDATA["));
  return typeof value === "string" ? value.toLowerCase() : value;
}

/** As in JVM Karate, a search that finds nothing is an empty list, and a plain path that does is null. */
export function searchPath(value: unknown, path: string): unknown {
  return selectPath(value, path) ?? (path.startsWith("$") && !isDefinitePath(path) ? [] : null);
}

function matchesIn(text: unknown, regex: string, group: number): (string | null)[] {
  const matches = toText(text).matchAll(new RegExp(compileJavaRegex(regex), `${compileJavaRegex(regex).flags}g`));
  return Array.from(matches, (match) => {
    if (group >= match.length) throw new KarateError(`the pattern ${regex} has no group ${group}`);
    return match[group] ?? null;
  });
}

export const dataMembers = {
  jsonPath: (json: unknown, path: string) => searchPath(json, path.startsWith("$") ? path : `$.${path}`),
  xmlPath: (xml: unknown, path: string) => searchPath(asXml(xml), path),
  pretty: toPrettyText,
  prettyXml: (xml: unknown) => toPrettyText(asXml(xml)),
  toString: (value: unknown) => value === null || value === undefined ? null : toText(value),
  toBytes: (value: unknown) => Array.isArray(value) ? Uint8Array.from(value) : toBytes(value),
  toCsv,
  fromString(text: unknown): unknown {
    if (typeof text !== "string") return text;
    return JSON_SCALAR.test(text) ? parseLenientJson(text) : fromText(text, { lenient: true });
  },
  fromJson: (text: unknown) => parseLenientJson(toText(text).trim()),
  toJson: (value: unknown, removeNulls = false) =>
    removeNulls ? transform(toJsonValue(value), (leaf) => leaf ?? undefined) : toJsonValue(value),
  copy: deepCopy,
  lowerCase: (value: unknown) => transform(value, lowerCaseLeaf, (key) => key.toLowerCase()),
  trim: (text: unknown) => typeof text === "string" ? text.trim() : text,
  typeOf: (value: unknown) => value instanceof FeatureReference ? "feature" : typeOf(value),
  extract: (text: unknown, regex: string, group = 0) => matchesIn(text, regex, group)[0] ?? null,
  extractAll: (text: unknown, regex: string, group = 0) => matchesIn(text, regex, group),
  urlEncode: (text: unknown) => new URLSearchParams({ "": toText(text) }).toString().slice(1),
  urlDecode: (text: unknown) => decodeURIComponent(toText(text).replaceAll("+", " ")),
  uuid: () => crypto.randomUUID(),
  random: (bound?: number) => bound === undefined ? Math.random() : Math.floor(Math.random() * bound),
  now: () => Date.now(),

  /** `karate.match(actual, expected)`, or the text of a match step. */
  match(...args: unknown[]): { pass: boolean; message: string | null } {
    const scenario = currentScenario();
    const { pass, differences } = args.length === 1
      ? matchText(String(args[0]), undefined, scenario)
      : matchValues(args[0] ?? null, "==", args[1] ?? null, scenario);
    return { pass, message: pass ? null : describeDifferences(differences) };
  },
};
