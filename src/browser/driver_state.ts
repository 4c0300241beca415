import type { StateKind } from "../engine/capability.ts";
import type { Scenario } from "../engine/scenario.ts";
import { loadSync } from "../base/load_sync.ts";
import type { JsonObject } from "../values/kinds.ts";
import type { Connection } from "./api/connection.ts";
import type { Driver } from "./api/driver.ts";
import type { Visit } from "./session.ts";

export interface HeldDriver {
  driver: Driver;
  connection: Connection;
  config: JsonObject;
  /** The scenario whose variables it lives among. */
  holder: Scenario;
  /** Whether it was made inside `callonce`. */
  once: boolean;
}

interface DriverState {
  scenario: Scenario;
  held?: HeldDriver;
  /** In a top-level scenario: those that it and its callees have made. */
  made: HeldDriver[];
}

/** What `callonce` left in its browser. Threads cannot share a tab, so each later scenario gets one like it. */
interface Handover {
  config: JsonObject;
  visit: Visit;
}

export const driverState: StateKind<DriverState, Handover | undefined> = {
  name: "driver",
  create: (scenario) => ({ scenario, made: [] }),
  snapshot: ({ held, scenario }) =>
    held?.once && scenario.sharing && held.connection.isOpen
      ? { config: held.config, visit: held.connection.session("visit") }
      : undefined,
  restore({ scenario }, handover) {
    if (!handover || heldDriver(scenario)) return;
    loadSync<typeof import("./lifecycle.ts")>(import.meta.resolve("./lifecycle.ts"))
      .resume(scenario, handover.config, handover.visit);
  },
};

/** A scenario's driver, or else that of the nearest caller that has one. */
export function heldDriver(scenario: Scenario): HeldDriver | undefined {
  const state = scenario.states.get(driverState.name) as DriverState | undefined;
  return state?.held ?? (scenario.caller && heldDriver(scenario.caller));
}
