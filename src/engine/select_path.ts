import { KarateError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import { getJsonPath } from "../values/json_path.ts";
import { isPlainObject, isXml, typeOf, type Xml } from "../values/kinds.ts";
import { fromText, toText } from "../values/text.ts";
import { jsonToXml, parseXml, xmlToJson } from "../values/xml.ts";
import { getXPath } from "../values/xml_path.ts";
import type { Scenario } from "./scenario.ts";
import { allVariables } from "./scope.ts";

/** What Karate gives for a path that leads nowhere. */
export const NOT_PRESENT = "#notpresent";

/** A variable and a path in it. The path is a JsonPath if it starts with `$`, and otherwise an XPath. */
export interface VariablePath {
  name: string;
  path: string;
}

/** Splits `cat.name`, `cat $.name`, `cat name`, `cat[0]`, `cat/name`, `cat /cat/name`, `cat count(//a)` and `cat`. */
export function splitVariablePath(text: string): VariablePath {
  const [, name, space, rest] = /^([\p{L}\p{N}_$]*)(\s*)([^]*)$/u.exec(text.trim())!;
  if (name === "$" || name === "") return { name: "response", path: text.trim() };
  if (/^[\p{L}_][^/(]*$/u.test(rest)) return { name, path: `$.${rest}` };
  return { name, path: rest === "" || (/^[.[]/.test(rest) && !(space && rest.startsWith("./"))) ? `$${rest}` : rest };
}

export function requireVariable(name: string, scenario: Scenario): unknown {
  if (scenario.has(name)) return scenario.get(name);
  if (name in scenario.variables) return scenario.variables[name];
  const known = Object.keys(allVariables(scenario.variables));
  throw new ReferenceError(
    name === "response" ? "there is no response yet" : `${name} is not defined${didYouMean(name, known)}`,
  );
}

/** The value at a JsonPath or an XPath, converting between JSON, XML and their text as needed. `undefined` if none. */
export function selectPath(value: unknown, path: string): unknown {
  if (path === "$") return value;
  if (!path.startsWith("$")) return getXPath(asXml(value), path);
  return getJsonPath(asJson(value), path);
}

export function selectVariablePath({ name, path }: VariablePath, scenario: Scenario): unknown {
  const selected = selectPath(requireVariable(name, scenario), path);
  return selected === undefined ? NOT_PRESENT : selected;
}

/** JSON, if the value is JSON text or XML. Anything else stays as it is. */
export function asJson(value: unknown): unknown {
  const parsed = typeof value === "string" ? fromText(value, { lenient: true }) : value;
  return isXml(parsed) ? xmlToJson(parsed) : parsed;
}

export function asXml(value: unknown, namespaceAware = false): Xml {
  if (isXml(value)) return value;
  if (isPlainObject(value)) return jsonToXml(value);
  if (typeof value === "string" || value instanceof Uint8Array) return parseXml(value, { namespaceAware });
  throw new KarateError(`expected XML, but got the ${typeOf(value)} ${toText(value).slice(0, 80)}`);
}
