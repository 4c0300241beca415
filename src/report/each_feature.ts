import type { Reporter } from "../engine/events.ts";
import type { FeatureInfo, FeatureResult, ScenarioResult } from "../engine/results.ts";
import { tally } from "./tally.ts";

export interface FeatureWriter {
  add(result: ScenarioResult): void;
  close(result: FeatureResult): void;
}

/**
 * Untangles interleaved events: each feature that has a scenario gets a writer, which is closed even if the run
 * stops in the middle of the feature.
 */
export function eachFeature(open: (feature: FeatureInfo) => FeatureWriter): Reporter {
  const running = new Map<string, { writer: FeatureWriter; sum: FeatureResult }>();
  return (event) => {
    if (event.type === "SCENARIO_EXIT") {
      const { feature, result } = event;
      const known = running.get(feature.relativePath);
      const sum = tally(known?.sum, feature, result);
      const writer = known?.writer ?? open(feature);
      if (!known) running.set(feature.relativePath, { writer, sum });
      writer.add(result);
    } else if (event.type === "FEATURE_EXIT") {
      running.get(event.result.relativePath)?.writer.close(event.result);
      running.delete(event.result.relativePath);
    } else if (event.type === "SUITE_EXIT") {
      for (const { writer, sum } of running.values()) writer.close(sum);
      running.clear();
    }
  };
}
