import { resolve } from "../base/path.ts";
import { settings } from "../base/settings.ts";
import { installJavaMethods } from "../java/builtin_methods.ts";
import { javaHost } from "../java/host.ts";
import { createJavaGlobal, javaPackage } from "../java/java_type.ts";
import { sleepBlocking } from "../threads/task.ts";
import { reportFault, thread } from "../threads/thread.ts";
import { parseJson } from "../values/json.ts";
import { active, currentScenario } from "./current.ts";
import { describeError } from "./failure.ts";
import { fileMembers } from "./karate/files.ts";
import { logger } from "./karate/output.ts";
import { variableMembers } from "./karate/variables.ts";
import { builtins } from "./scope.ts";
import { hideRewriting } from "./script/compile.ts";
import { systemProperties } from "./system_properties.ts";

/** Makes this worker's JavaScript environment the one that Karate's scripts expect. */
export function prepareThread(): void {
  hideRewriting();
  installJavaMethods();
  keepLargeIntegersInJson();
  Object.assign(javaHost, {
    sleep: sleepBlocking,
    print: logger.info,
    properties: systemProperties,
    resolvePath: (path: string) => resolve(settings.workingDir, path),
  });
  Object.assign(builtins, {
    read: fileMembers.read,
    console: { ...logger, log: logger.info },
    print: logger.info,
    load: (path: string) => variableMembers.eval(fileMembers.readAsString(path)),
    Function: Object.assign(scriptFunction, { prototype: Function.prototype }),
    Packages: new Proxy({}, { get: (_target, root) => typeof root === "string" ? javaPackage(root) : undefined }),
    Java: createJavaGlobal(),
    java: javaPackage("java"),
    javax: javaPackage("javax"),
    JSON: { stringify: JSON.stringify, parse: parseForScripts },
  });
  thread.onStrayError = (error) => {
    if (active) active.root.strayErrors.push(error);
    else reportFault(`a promise or timer of a script failed after its scenario had ended: ${describeError(error)}`);
  };
}

/** `new Function(…)`, whose code sees the scenario's variables as any script does. */
function scriptFunction(...texts: unknown[]): unknown {
  const body = String(texts.at(-1) ?? "");
  // Libraries find the global object like this, and what they put on it must be a variable.
  if (/^return this;?$/.test(body)) return currentScenario().evaluate("() => globalThis");
  // Template libraries generate `with`, which the rewriting of names would break.
  if (/\bwith\s*\(/.test(body)) return Function(...texts as string[]);
  return currentScenario().evaluate(`(function(${texts.slice(0, -1)}\n){${body}\n})`);
}

function parseForScripts(text: unknown, reviver?: (key: string, value: unknown) => unknown): unknown {
  return reviver ? JSON.parse(String(text), reviver) : parseJson(String(text));
}

function keepLargeIntegersInJson(): void {
  const { rawJSON } = JSON as unknown as { rawJSON(text: string): unknown };
  Object.defineProperty(BigInt.prototype, "toJSON", {
    configurable: true,
    value(this: bigint) {
      return rawJSON(String(this));
    },
  });
}
