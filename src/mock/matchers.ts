import { memoize } from "../base/memoize.ts";
import { noteUntrusted } from "../engine/untrusted.ts";
import { headerValues } from "../http/headers.ts";
import { getJsonPath } from "../values/json_path.ts";
import { isContainer, isXml, setOwn } from "../values/kinds.ts";
import { xmlToJson } from "../values/xml.ts";
import { getXPath } from "../values/xml_path.ts";
import { segmentsOf } from "./mock_request.ts";
import { currentTurn, turnVariable } from "./turn.ts";

/** Each segment of a pattern: its text, or the name of its placeholder. */
export const parsePattern = memoize((pattern: string): { text: string; name?: string }[] =>
  segmentsOf(pattern.replace(/\?.*/, "")).map((text) => ({ text, name: /^\{(.+)\}$/.exec(text)?.[1] }))
);

function valuesOfHeader(matcher: string, name: string): string[] {
  return headerValues(currentTurn(matcher).request.headers, String(name).toLowerCase());
}

function valuesOfParam(matcher: string, name: string): string[] {
  currentTurn(matcher);
  const params = turnVariable("requestParams") as Record<string, string[]>;
  return Object.hasOwn(params, name) ? params[name] : [];
}

/** The functions that a mock's scenarios choose their requests with. */
export const matchers = {
  pathMatches(pattern: string): boolean {
    const { request: { segments }, values } = currentTurn("pathMatches");
    const wanted = parsePattern(String(pattern));
    if (wanted.length !== segments.length) return false;
    if (!wanted.every(({ text, name }, index) => name !== undefined || text === segments[index])) return false;
    const params = values.pathParams = {};
    wanted.forEach(({ name }, index) => name !== undefined && setOwn(params, name, segments[index]));
    noteUntrusted(params);
    return true;
  },

  methodIs(...methods: string[]): boolean {
    const { method } = currentTurn("methodIs").request;
    return methods.some((each) => String(each).toUpperCase() === method);
  },

  typeContains: (text: string) => valuesOfHeader("typeContains", "content-type").some((type) => type.includes(text)),
  acceptContains: (text: string) => valuesOfHeader("acceptContains", "accept").some((type) => type.includes(text)),

  headerContains(name: string, text: string): boolean {
    return valuesOfHeader("headerContains", name).some((value) => value.includes(text));
  },

  headerValue(name: string): string | null {
    const value = valuesOfHeader("headerValue", name).at(-1) ?? null;
    noteUntrusted(value);
    return value;
  },

  paramValue: (name: string): string | null => valuesOfParam("paramValue", name)[0] ?? null,
  paramExists: (name: string): boolean => valuesOfParam("paramExists", name).length > 0,

  /** An XPath if it starts with `/`, and otherwise a JsonPath. Null if the body has nothing there. */
  bodyPath(path: string): unknown {
    currentTurn("bodyPath");
    const body = turnVariable("request");
    if (path.startsWith("/")) return isXml(body) ? getXPath(body, path) ?? null : null;
    const json = isXml(body) ? xmlToJson(body) : body;
    return isContainer(json) ? getJsonPath(json, path.startsWith("$") ? path : `$.${path}`) ?? null : null;
  },
};
