import assert from "node:assert/strict";
import { gapBetween, pairsProject, readPercentages } from "../../scripts/compare_images/pairs_project.ts";
import { assertPasses } from "../support/karate.ts";
// Recorded on JVM Karate 1.5.2 by scripts/compare_images/main.ts. Record it again after a change to the generator.
import recorded from "./jvm_percentages.json" with { type: "json" };

Deno.test("percentages are those of JVM Karate's engines, whatever the format and the options", async () => {
  const { pairs, files } = pairsProject(recorded.length);
  const ours = readPercentages((await assertPasses(files)).output, recorded.length);
  for (const [n, { description, options }] of pairs.entries()) {
    assert.ok(
      recorded[n].every((jvm, engine) => gapBetween(jvm, ours[n][engine]) < 1e-6),
      `pair ${n} (${description}, ${JSON.stringify(options)}): JVM ${recorded[n]}, here ${ours[n]}`,
    );
  }
});
