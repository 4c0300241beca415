import { KarateError } from "../base/errors.ts";
import { type Config, registry } from "../engine/capability.ts";
import { asCurrent, withCurrent } from "../engine/current.ts";
import { describeError } from "../engine/failure.ts";
import { FeatureRun } from "../engine/feature_run.ts";
import type { FeatureSource } from "../engine/feature_source.ts";
import { logToConsole } from "../engine/log.ts";
import { cleanUp, runHook } from "../engine/run_scenario.ts";
import { runSteps } from "../engine/run_step.ts";
import { Scenario } from "../engine/scenario.ts";
import type { Task } from "../threads/task.ts";
import { deepCopy } from "../values/copy.ts";
import type { JsonObject } from "../values/kinds.ts";
import { toText } from "../values/text.ts";
import { allowOrigin, preflightReply } from "./cors.ts";
import type { MockRequest } from "./mock_request.ts";
import { newMockScope } from "./mock_scope.ts";
import { errorReply, type Reply, replyOf } from "./reply.ts";
import { nearestRoute, type Route, routesOf } from "./routes.ts";
import { responseDefaults, setTurn, type Turn } from "./turn.ts";

/** The features of a mock, and the state that they share. It knows nothing of sockets. */
export class Mock {
  readonly variables = newMockScope();
  readonly #config: Config = { ...registry.configDefaults };
  /** The response variables as the Backgrounds left them. */
  readonly #defaults = responseDefaults();
  readonly #routes: Route[] = [];
  readonly #backgrounds: Scenario[] = [];

  /** Runs each Background, once. `onUnusable` hears of each scenario that can answer no request. */
  *load(sources: FeatureSource[], arg: JsonObject, onUnusable: (message: string) => void): Task {
    setTurn({ values: this.#defaults });
    Object.assign(this.variables, arg);
    for (const source of sources) {
      const options = { variables: this.variables, config: this.#config, recording: false };
      const background = new Scenario(new FeatureRun(source), options);
      this.#backgrounds.push(background);
      yield* asCurrent(background, runSteps(source.feature.background, background));
      if (background.failed) {
        const { file, line, failure: { message, hint } } = background.failed;
        throw new KarateError(`the mock's Background failed at ${file}:${line}: ${message}`, { hint });
      }
      this.#routes.push(...routesOf(background, onUnusable));
    }
    // What a request made in a Background received is no default for the mock's own responses.
    if (this.#defaults.responseBytes) Object.assign(this.#defaults, responseDefaults());
  }

  /** Frees what the Backgrounds opened, such as other mocks. */
  *unload(): Task {
    for (const background of this.#backgrounds) yield* asCurrent(background, cleanUp(background));
  }

  /** It does not throw. The caller must let one answer finish before it asks for the next. */
  *answer(request: MockRequest, ownUrls: string[]): Task<Reply> {
    const { cors } = this.#config;
    if (cors && request.method === "OPTIONS") return preflightReply(request);
    const turn: Turn = { request, ownUrls, values: { ...this.#defaults } };
    if (turn.values.response) turn.values.response = deepCopy(turn.values.response);
    if (turn.values.responseHeaders) turn.values.responseHeaders = deepCopy(turn.values.responseHeaders);
    setTurn(turn);
    const reply = yield* this.#route(request, turn);
    return cors ? allowOrigin(reply) : reply;
  }

  *#route(request: MockRequest, turn: Turn): Task<Reply> {
    if (this.#config.beforeScenario) {
      const before = this.#newScenario(this.#backgrounds[0].featureRun);
      yield* asCurrent(before, runHook("beforeScenario", before));
      if (before.failed) return failureReply(request, before, "beforeScenario");
    }
    let remarks: Map<Route, string> | undefined;
    for (const route of this.#routes) {
      const outcome = withCurrent(route.background, () => this.#test(route));
      if (outcome === true) {
        const scenario = this.#newScenario(route.background.featureRun, route);
        return yield* asCurrent(scenario, respond(route, scenario, turn));
      }
      if (outcome) (remarks ??= new Map()).set(route, outcome);
    }
    return this.#notFound(request, remarks);
  }

  /** Gives a remark on a condition that is neither true nor false. As in JVM Karate, that is no match. */
  #test({ test }: Route): boolean | string {
    try {
      const value = test(this.variables);
      return value === true || (!!value && `the condition gave ${toText(value).slice(0, 80)} rather than true`);
    } catch (error) {
      return `the condition failed: ${describeError(error)}`;
    }
  }

  #newScenario(run: FeatureRun, route?: Route): Scenario {
    const config = { ...this.#config };
    const scenario = new Scenario(run, { plan: route?.plan, variables: this.variables, config, recording: false });
    // What it opens may be kept in a variable for later requests.
    scenario.sharing = true;
    return scenario;
  }

  #notFound(request: MockRequest, remarks?: Map<Route, string>): Reply {
    const error = `no scenario matches ${request.method} ${request.path}`;
    const route = nearestRoute(this.#routes, request);
    const nearest = route && { scenario: route.condition, at: route.place, why: remarks?.get(route) };
    logToConsole("debug", `mock: ${error}${route ? `; the nearest is ${route.place}` : ""}`);
    return errorReply(404, { error, nearest });
  }
}

function* respond(route: Route, scenario: Scenario, turn: Turn): Task<Reply> {
  const request = turn.request!;
  yield* runSteps(route.steps, scenario);
  const stepsFailed = scenario.failed !== undefined;
  if (scenario.config.afterScenario) yield* runHook("afterScenario", scenario);
  if (scenario.failed) return failureReply(request, scenario, stepsFailed ? undefined : "afterScenario");
  try {
    return replyOf(turn, scenario.config);
  } catch (error) {
    return serverError(request, describeError(error), route.place);
  }
}

function failureReply(request: MockRequest, { failed }: Scenario, hook?: string): Reply {
  const { file, line, failure: { message, hint } } = failed!;
  return serverError(request, hook ? `${hook} failed: ${message}` : message, line > 0 ? `${file}:${line}` : file, hint);
}

function serverError({ method, rawPath }: MockRequest, error: string, at: string, hint?: string): Reply {
  logToConsole("warn", `mock: ${method} ${rawPath} failed at ${at}: ${error}`);
  return errorReply(500, { error, at, hint });
}
