// Runs features as `Deno.test` cases, in place of the JUnit runner:
//
//   deno test --allow-all examples/deno-test
import { run, type RunOptions, startMock } from "../../mod.ts";

const project: RunOptions = { workingDir: import.meta.dirname, formats: [], console: false };

/** A dry run tells which scenarios there are. */
async function findScenarios(): Promise<{ name: string; path: string }[]> {
  const found: { name: string; path: string }[] = [];
  await run({
    ...project,
    dryRun: true,
    listeners: [{
      SCENARIO_ENTER({ feature, scenario }) {
        found.push({ name: scenario.name, path: `${feature.relativePath}:${scenario.rerunLine}` });
      },
    }],
  });
  return found;
}

for (const { name, path } of await findScenarios()) {
  Deno.test(`${path} ${name}`, { sanitizeOps: true, sanitizeResources: true, sanitizeExit: true }, async () => {
    await using service = await startMock({ workingDir: project.workingDir, mock: "counter-mock.feature" });
    const { passed, failures, errors } = await run({ ...project, paths: [path], properties: { url: service.url } });
    if (!passed) throw new Error([...failures.map(({ message }) => message), ...errors].join("\n"));
  });
}
