import { exchange } from "../engine/http/exchange.ts";
import { setResponseVariables } from "../engine/http/response_variables.ts";
import { responseView } from "../engine/http/views.ts";
import type { Scenario } from "../engine/scenario.ts";
import { KarateError } from "../base/errors.ts";
import { runBlocking } from "../threads/task.ts";
import { toText } from "../values/text.ts";
import { currentTurn } from "./turn.ts";

/** These describe one connection, or are worked out anew by our client. */
const NOT_FORWARDED =
  /^(?:host|connection|keep-alive|proxy-.*|te|trailer|upgrade|expect|transfer-encoding|content-length|accept-encoding)$/i;

/**
 * `karate.proceed`: sends the mock's request on to `url`, or to the host that the client asked for. As in Karate 1 it
 * sets the response variables, and as in Karate 2 it gives the response.
 */
export function proceed(url: unknown, scenario: Scenario): unknown {
  const turn = currentTurn("karate.proceed");
  const { method, urlBase, uri, headers, body } = turn.request;
  const target = toText(url ?? urlBase).replace(/\/+$/, "");
  if (turn.ownUrls?.includes(target)) {
    throw new KarateError(`karate.proceed would send the request back to this mock, at ${target}`, {
      hint: "name the real server: karate.proceed('http://localhost:8080')",
    });
  }
  const response = runBlocking(exchange(scenario, {
    method,
    url: target + uri,
    headers: headers.filter(([name]) => !NOT_FORWARDED.test(name)),
    body: body.length > 0 ? body : undefined,
    // A redirect is the client's to follow.
    options: { followRedirects: false },
  }));
  setResponseVariables(scenario, response);
  // It would not fit a status that the mock goes on to set.
  scenario.set("responseStatusText", null);
  const view = { ...responseView(scenario, response), body: scenario.get("response") };
  turn.upstream = { view, status: response.status, text: toText(view.body), bytes: response.body };
  return view;
}
