import { settings } from "../base/settings.ts";
import type { Task } from "../threads/task.ts";
import { isPlainObject, typeOf } from "../values/kinds.ts";
import { settle } from "./expression.ts";
import { shownPath } from "./files.ts";
import { compileFile } from "./read.ts";
import { runUnwritten } from "./run_step.ts";
import type { Scenario } from "./scenario.ts";
import type { Script } from "./script/compile.ts";

const compiled = new Map<string, { name: string; script?: Script }>();

/** Runs karate-base.js, karate-config.js and karate-config-<env>.js. If one fails, so has the scenario. */
export function* runConfigFiles(scenario: Scenario): Task {
  for (const path of settings.configFiles) {
    if (scenario.failed) return;
    if (!compiled.has(path)) compiled.set(path, { name: shownPath(path) });
    const file = compiled.get(path)!;
    yield* runUnwritten(file.name, scenario, function* () {
      file.script ??= compileFile(path, Deno.readFileSync(path));
      let result = file.script(scenario.variables);
      if (typeof result === "function") result = result();
      if (result instanceof Promise) result = yield* settle(result);
      if (isPlainObject(result)) scenario.setAll(result);
      else if (result !== undefined && result !== null) {
        scenario.log("warn", `${file.name} should return an object, but returned a ${typeOf(result)}`);
      }
    });
  }
}
