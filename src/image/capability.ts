import { loadSync } from "../base/load_sync.ts";
import type { Capability } from "../engine/capability.ts";
import { currentScenario } from "../engine/current.ts";
import { evaluateExpression, expressionOf } from "../engine/expression.ts";
import { toObject } from "../engine/steps/configure.ts";

const comparer = () => loadSync<typeof import("./compare_image.ts")>(import.meta.resolve("./compare_image.ts"));

export const image: Capability = {
  keywords: {
    compareImage(step, scenario) {
      comparer().compareImageStep(evaluateExpression(expressionOf(step.text, step), scenario), scenario);
    },
  },
  karate: {
    compareImage: (baseline: unknown, latest: unknown, options?: unknown) =>
      comparer().compareImage(baseline, latest, options, currentScenario()),
  },
  configure: {
    imageComparison(value, { config }) {
      config.imageComparison = value === null ? null : { ...toObject("imageComparison", value) };
    },
  },
};
