import { KarateError } from "../../base/errors.ts";
import { isPlainObject, isXml, typeOf } from "../../values/kinds.ts";
import { currentScenario } from "../current.ts";
import { evaluateExpression } from "../expression.ts";
import { compileStatements } from "../script/compile.ts";
import { asXml, NOT_PRESENT, splitVariablePath, type VariablePath } from "../select_path.ts";
import { configure } from "../steps/configure.ts";
import { removeAtPath, setAtPath } from "../steps/edit.ts";
import { actualOf } from "../steps/match_actual.ts";
import { searchPath } from "./data.ts";

/** Here a JsonPath may come without its `$`. */
function pathIn(name: string, path: string): VariablePath {
  if (/^[$/]/.test(path) || isXml(currentScenario().get(name))) return { name, path };
  return { name, path: path.startsWith("[") ? `$${path}` : `$.${path}` };
}

function lookUp(expression: string): unknown {
  const scenario = currentScenario();
  if (scenario.has(expression)) return scenario.get(expression);
  const { name, path } = splitVariablePath(expression.replace(/^\$(?=[\p{L}_])/u, ""));
  if (name === "karate") return evaluateExpression(expression, scenario);
  if (!scenario.has(name)) return undefined;
  const value = /^[$/]/.test(expression) ? searchPath(scenario.get(name), path) : actualOf(expression, scenario);
  return value === NOT_PRESENT ? undefined : value;
}

export const variableMembers = {
  get: (expression: string, fallback: unknown = null) => lookUp(expression) ?? fallback,

  /** `set(name, value)`, `set(name, path, value)` or `set({ name: value })`. */
  set(...args: unknown[]): void {
    const scenario = currentScenario();
    const [name, second, third] = args;
    if (args.length > 2) return setAtPath(pathIn(String(name), String(second)), third ?? null, scenario);
    if (args.length === 2) {
      const [, root, path] = /^(\w+)\.(.+)/.exec(String(name)) ?? [];
      if (root && scenario.has(root)) {
        scenario.warn(
          `this sets a variable named "${name}"; to change ${root}, write karate.set('${root}', '$.${path}', …)`,
        );
      }
      return scenario.set(String(name), second);
    }
    if (!isPlainObject(name)) {
      throw new KarateError(`karate.set needs a name and a value, or an object, but got one ${typeOf(name)}`);
    }
    scenario.setAll(name);
  },

  setXml(name: string, ...args: unknown[]): void {
    if (args.length > 1) setAtPath({ name, path: String(args[0]) }, asXml(args[1]), currentScenario());
    else currentScenario().set(name, asXml(args[0]));
  },

  remove(name: string, path?: string): void {
    if (path === undefined) delete currentScenario().variables[name];
    else removeAtPath(pathIn(name, path), currentScenario());
  },

  eval: (source: string) =>
    compileStatements(/^\s*\{/.test(source) ? `(${source})` : source)(currentScenario().variables),
  configure: (key: string, value: unknown) => configure(key, value, currentScenario()),

  get config() {
    return { ...currentScenario().config };
  },
};
