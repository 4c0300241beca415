import { distance } from "fastest-levenshtein";
import type { Step } from "../gherkin/ast.ts";
import { describeError } from "../engine/failure.ts";
import { type Plan, plansOf } from "../engine/plan.ts";
import type { Scenario } from "../engine/scenario.ts";
import { compileExpression, type Script } from "../engine/script/compile.ts";
import { parsePattern } from "./matchers.ts";
import type { MockRequest } from "./mock_request.ts";

/** A scenario of a mock. Its title is the condition under which it answers. */
export interface Route {
  condition: string;
  /** `file:line` */
  place: string;
  test: Script;
  plan: Plan;
  steps: Step[];
  /** The scenario in which its feature's Background ran. Conditions are evaluated there. */
  background: Scenario;
}

/** Outlines, and titles that are not JavaScript, answer nothing. `onUnusable` hears of each. */
export function routesOf(background: Scenario, onUnusable: (message: string) => void): Route[] {
  const { feature, info } = background.featureRun.source;
  return feature.sections.flatMap((section) => {
    const place = `${info.relativePath}:${section.line}`;
    const condition = `${section.name}\n${section.description}`.trim();
    const skip = (reason: string) => (onUnusable(`${place} will answer no request: ${reason}`), []);
    if (section.examples) return skip("a mock cannot have a Scenario Outline");
    try {
      const test = condition === "" ? () => true : compileExpression(condition);
      return [{ condition, place, test, plan: plansOf(section)[0], steps: section.steps, background }];
    } catch (error) {
      return skip(`its title must be a condition, such as pathMatches('/users'), or empty (${describeError(error)})`);
    }
  });
}

/** The route that an unmatched request was most likely meant for, by the paths and methods that conditions name. */
export function nearestRoute(routes: Route[], { method, segments }: MockRequest): Route | undefined {
  const path = segments.join("/").slice(0, 500);
  const apart = ({ condition }: Route) => {
    const paths = literalsOf("pathMatches", condition).map((pattern) =>
      parsePattern(pattern).map(({ text, name }, index) => name ? segments[index] ?? "***" : text).join("/")
    );
    const methods = literalsOf("methodIs", condition).map((each) => each.toUpperCase());
    const pathsApart = paths.length === 0 ? 1000 : Math.min(...paths.map((each) => distance(each.slice(0, 500), path)));
    return pathsApart + (methods.length === 0 || methods.includes(method) ? 0 : 0.5);
  };
  const distances = routes.map(apart);
  return routes[distances.indexOf(Math.min(...distances))];
}

function literalsOf(matcher: string, condition: string): string[] {
  return Array.from(condition.matchAll(new RegExp(`${matcher}\\(\\s*(['"])(.*?)\\1`, "g")), (found) => found[2]);
}
