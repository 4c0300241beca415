// When a scenario gets a driver, and when that ends.
import { KarateError } from "../base/errors.ts";
import { registry } from "../engine/capability.ts";
import type { Scenario } from "../engine/scenario.ts";
import { toObject, wrongValue } from "../engine/steps/configure.ts";
import { isPlainObject, type JsonObject } from "../values/kinds.ts";
import { Connection } from "./api/connection.ts";
import { Driver } from "./api/driver.ts";
import { driverState, type HeldDriver, heldDriver } from "./driver_state.ts";
import { parseOptions } from "./options.ts";
import type { Visit } from "./session.ts";

export { strictKey as Key } from "./keys.ts";

/** Provides a browser for each scenario. What `start` returns is added to the driver's options. */
interface Target {
  start(scenario: object): unknown;
  stop?(scenario: object): unknown;
}

export function checkTarget(value: unknown): Target {
  if (typeof (value as Target).start === "function") return value as Target;
  if (!isPlainObject(value) || !value.docker) {
    throw wrongValue("driverTarget", "an object with a start function", value);
  }
  throw new KarateError("a driverTarget cannot name a Docker image", {
    hint: "give it start and stop functions that run the container, with start returning { start: false, port }",
  });
}

/** `driver 'https://…'`, or `driver { url: '…', …options }`. */
export function driverStep(value: unknown, scenario: Scenario): void {
  if (!isPlainObject(value)) return driverFor(scenario).setUrl(value);
  const { url, ...options } = value;
  const { driver, connection } = liveDriver(scenario, options);
  if (url === undefined) connection.open();
  else driver.setUrl(url);
}

/** The scenario's driver, made now if it has none. Its browser starts with its first command. */
export function driverFor(scenario: Scenario, options: unknown = {}): Driver {
  return liveDriver(scenario, toObject("driver", options)).driver;
}

export function resume(scenario: Scenario, config: JsonObject, visit: Visit): void {
  hold(scenario, config, visit);
}

function liveDriver(scenario: Scenario, options: JsonObject): HeldDriver {
  const held = heldDriver(scenario);
  if (held && !held.connection.ended) return held;
  return hold(scenario, { ...scenario.config.driverConfig as JsonObject, ...options });
}

function hold(scenario: Scenario, config: JsonObject, visit?: Visit): HeldDriver {
  const { root } = scenario;
  const { made } = root.state(driverState);
  // A driver that an isolated callee made is out of reach once that call has returned.
  for (const { connection, holder } of made) if (!isWithin(scenario, holder)) connection.end();
  if (made.length === 0) whenScenarioEnds(root, () => made.forEach(({ connection }) => connection.end()));

  const target = scenario.config.driverTarget as Target | undefined;
  const view = () => ({ name: root.info.name, tags: root.info.tags, failed: root.failed !== undefined });
  const provided = target?.start(view()) as JsonObject | undefined;
  const { beforeStart, afterStop, ...options } = { ...config, ...provided };
  const stop = () => {
    runCommand(afterStop);
    target?.stop?.(view());
  };
  let connection;
  try {
    runCommand(beforeStart);
    connection = new Connection(parseOptions(options), { visit, stop });
  } catch (error) {
    target?.stop?.(view());
    throw error;
  }
  let holder = scenario;
  while (holder.call?.shared) holder = holder.caller!;
  const held = { driver: new Driver(connection), connection, config, holder, once: scenario.isSharing() };
  made.push(held);
  return holder.state(driverState).held = held;
}

function isWithin(scenario: Scenario | undefined, outer: Scenario): boolean {
  return scenario !== undefined && (scenario === outer || isWithin(scenario.caller, outer));
}

/** Unlike `onEnd`, also inside `callonce` and `callSingle`: a browser is no part of their result. */
function whenScenarioEnds(root: Scenario, cleanup: () => void): void {
  const { sharing } = root;
  root.sharing = false;
  root.onEnd(cleanup);
  root.sharing = sharing;
}

function runCommand(command: unknown): void {
  if (command) (registry.karate.exec as (command: unknown) => unknown)(command);
}
