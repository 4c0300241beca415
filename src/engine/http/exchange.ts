import { KarateError, messageOf } from "../../base/errors.ts";
import { settings } from "../../base/settings.ts";
import type { HttpRequest, HttpResponse } from "../../http/message.ts";
import { perform, sleep, type Task } from "../../threads/task.ts";
import type { Scenario } from "../scenario.ts";
import { clientOptions } from "./client_options.ts";
import { httpConfig } from "./config.ts";
import { ExchangeLog, isLogged } from "./exchange_log.ts";
import { deliver, sender } from "./sender.ts";
import type { TimedResponse } from "./state.ts";

/**
 * Sends a request for a scenario, and tells its report, listeners and observer. It sets no variable.
 * The scenario's configuration gives the time-outs, TLS and proxy, and `request.options` overrides it.
 */
export function* exchange(scenario: Scenario, given: HttpRequest): Task<TimedResponse> {
  const request = { ...given, options: Object.assign(clientOptions(httpConfig(scenario)), given.options) };
  const log = isLogged(scenario) ? new ExchangeLog(scenario, request) : undefined;
  if (settings.detailEvents && (yield* scenario.emit({ type: "HTTP_ENTER", exchange: log!.opening() })) === false) {
    throw new KarateError(`a listener refused the request ${request.method} ${log!.url}`);
  }

  const startTime = Date.now();
  const start = performance.now();
  let response: HttpResponse | undefined;
  let failure: unknown;
  try {
    response = yield* perform({ awaited: () => deliver(request), blocking: () => sender().call("deliver", request) });
  } catch (error) {
    failure = log?.masked(error) ?? error;
  }
  const millis = performance.now() - start;
  const error = response ? undefined : messageOf(failure);

  const logged = log?.record({ response, error, startTime, millis });
  if (settings.detailEvents) yield* scenario.emit({ type: "HTTP_EXIT", exchange: logged! });
  const { method, url: name, headers } = request;
  const pause = scenario.observer?.operation(
    { kind: "http", name, method, headers, status: response?.status, startTime, millis, error },
    scenario,
  );
  if (!response) throw failure;
  if (pause) yield* sleep(pause);
  return Object.assign(response, { startTime, millis });
}
