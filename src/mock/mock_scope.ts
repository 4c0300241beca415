import { newScope, type Scope } from "../engine/scope.ts";
import { matchers } from "./matchers.ts";
import { setTurnVariable, TURN_VARIABLES, turnVariable } from "./turn.ts";

const mockNames = Object.assign(newScope(), matchers);
for (const name of TURN_VARIABLES) {
  Object.defineProperty(mockNames, name, {
    enumerable: true,
    get: () => turnVariable(name),
    set: (value) => setTurnVariable(name, value),
  });
}

/** A mock's variables last from one request to the next, but for those of the request and the response. */
export function newMockScope(): Scope {
  return Object.create(mockNames);
}
