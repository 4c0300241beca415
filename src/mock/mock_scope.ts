import { requestView } from "../engine/http/views.ts";
import { newScope, type Scope } from "../engine/scope.ts";
import { noteUntrusted } from "../engine/untrusted.ts";
import { matchers } from "./matchers.ts";
import { currentTurn, setTurnVariable, TURN_VARIABLES, turnVariable } from "./turn.ts";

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

/** Members of `karate` that mean something else in a mock's worker. */
export const mockMembers = {
  get request() {
    const { method, urlBase, uri, headers, body } = currentTurn("karate.request").request;
    const view = requestView({ method, url: urlBase + uri, headers, body: body.length > 0 ? body : undefined });
    noteUntrusted(view);
    return view;
  },
};
