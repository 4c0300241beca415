import { KarateError, messageOf } from "../../base/errors.ts";
import { memoize } from "../../base/memoize.ts";
import { httpState } from "../../engine/http/state.ts";
import { requestView } from "../../engine/http/views.ts";
import type { Operation, Scenario } from "../../engine/scenario.ts";
import { headerValue } from "../../http/headers.ts";
import { show } from "../model/duration.ts";
import type { SimulationCode } from "../model/load_model.ts";

export interface RequestName {
  /** As the report shows it: `GET /cats/{id}`. */
  name: string;
  automatic: boolean;
  /** From `pauseFor`. */
  pause: number;
}

const LONGEST_NAME = 200;
const PATH_OF_URL = /^(?:[^/?#]*\/\/[^/?#]*)?([^?#]*)/;
const IDS = [
  /^-?\d[\d.,:_TZ+-]*$/,
  /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i,
  /^(?=.*\d)[\da-f]{8,}$/i,
  // Words such as `v2`, `oauth2` and `sha256` have fewer digits.
  /(\d\D*){4}/,
  /.(@|%40).+\./,
];

/** Replaces each part of a path that looks like an id. */
export function withoutIds(path: string): string {
  return path.split("/").map((part) => IDS.some((id) => id.test(part)) ? "{id}" : part).join("/");
}

/** `{name}` stands for anything within one part of a path. */
function compilePattern(pattern: string): RegExp {
  const pieces = pattern.replace(/\/$/, "").split(/\{[^/{}]*\}/).map(RegExp.escape);
  return new RegExp(`^${pieces.join("[^/]+")}/?$`);
}

/** Gives each request the name that it is reported under. */
export class RequestNamer {
  readonly #code: SimulationCode;
  readonly #patterns: { pattern: string; expression: RegExp }[];
  readonly #byUrl = new Map<string, (url: string) => RequestName>();

  constructor(code: SimulationCode) {
    this.#code = code;
    this.#patterns = code.patterns.map((pattern) => ({ pattern, expression: compilePattern(pattern) }));
  }

  nameOf(operation: Operation, scenario: Scenario, flow: string): RequestName {
    const { kind, name, method = "", headers = [] } = operation;
    if (kind !== "http") return this.#named(kind === "custom" ? "" : kind, name, false);
    const chosen = this.#resolve(operation, scenario, flow) || headerValue(headers, "karate-name");
    if (chosen) return this.#named(method, chosen, false);
    if (!this.#byUrl.has(method)) this.#byUrl.set(method, memoize((url) => this.#namePath(method, url)));
    return this.#byUrl.get(method)!(name);
  }

  #namePath(method: string, url: string): RequestName {
    const path = PATH_OF_URL.exec(url)![1] || "/";
    const pattern = this.#patterns.find(({ expression }) => expression.test(path))?.pattern;
    return this.#named(method, pattern ?? withoutIds(path), !pattern);
  }

  #named(prefix: string, name: string, automatic: boolean): RequestName {
    const pauses = this.#code.pauses.get(name);
    const whole = prefix ? `${prefix} ${name}` : name;
    return {
      name: whole.length > LONGEST_NAME ? `${whole.slice(0, LONGEST_NAME).toWellFormed()}…` : whole,
      automatic,
      pause: pauses?.get(prefix) ?? pauses?.get("*") ?? 0,
    };
  }

  #resolve({ name: url, method = "", headers = [] }: Operation, scenario: Scenario, flow: string) {
    const { nameResolver } = this.#code;
    if (!nameResolver) return;
    // An operation has no body. Unless a script sent the request, the scenario still holds it.
    const last = scenario.state(httpState).last?.request;
    const request = requestView(last?.headers === headers ? last : { method, url, headers });
    let name;
    try {
      name = nameResolver(request, { flow, variable: (name) => scenario.get(name) });
    } catch (cause) {
      throw new KarateError(`nameResolver failed for ${method} ${request.path}: ${messageOf(cause)}`, { cause });
    }
    if (typeof name === "string" || !name) return name;
    throw new KarateError(`nameResolver must give a text or nothing, not ${show(name)}`);
  }
}
