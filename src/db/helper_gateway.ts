// A helper module's statements run in the thread of the scenario that called it, which is waiting anyway. So they are
// logged, timed and cleaned up as the scenario's own.
import { KarateError } from "../base/errors.ts";
import type { StateKind } from "../engine/capability.ts";
import { active, withCurrent } from "../engine/current.ts";

import { pack } from "../engine/transfer/pack.ts";
import type { Packed } from "../engine/transfer/packed.ts";
import { unpack } from "../engine/transfer/unpack.ts";
import { numberOf, scenarioNumbered } from "../modules/scenario_numbers.ts";
import { exportCallback } from "../threads/callback.ts";
import { Client, type ClientState } from "./client.ts";
import { CONTROL, Database, type TransactionStep } from "./database.ts";
import { hidePasswordInSteps } from "./passwords.ts";

export interface GatewayRequest {
  scenario: number;
  state: ClientState;
  method: "connect" | "query" | "row" | "value" | "execute" | "call" | "close" | TransactionStep;
  args: Packed;
}

const opened: StateKind<Map<string, Database>> = { name: "helpers' databases", create: () => new Map() };

export const gatewayRef = exportCallback(({ scenario: number, state, method, args }: GatewayRequest): Packed => {
  // An `afterFeature` hook runs in a scenario that has ended.
  const scenario = numberOf(active) === number ? active : scenarioNumbered(number);
  if (!scenario) throw new KarateError("a helper used a database after its scenario had ended");
  const databases = scenario.root.state(opened);
  if (!databases.has(state.id)) {
    hidePasswordInSteps(scenario, state.target);
    databases.set(state.id, new Database(new Client(state)));
  }
  const database = databases.get(state.id)!;
  return pack(withCurrent(scenario, () => {
    if (method === "connect") return new Client(state).connect();
    if (method === "begin" || method === "commit" || method === "rollBack") return database[CONTROL](method);
    return database[method](...unpack(args) as [unknown]);
  }));
});
