import { basename, dirname, relative } from "../../base/path.ts";
import { settings } from "../../base/settings.ts";
import type { Tag } from "../../gherkin/ast.ts";
import { thread } from "../../threads/thread.ts";
import { currentScenario } from "../current.ts";
import { examplesOf } from "../plan.ts";
import type { Scenario } from "../scenario.ts";
import { systemProperties } from "../system_properties.ts";

const SYSTEMS: Record<string, { type: string; name: string } | undefined> = {
  darwin: { type: "macosx", name: "Mac OS X" },
  linux: { type: "linux", name: "Linux" },
  windows: { type: "windows", name: "Windows" },
};

function valuesByName(tags: Tag[]): Record<string, string[]> {
  const groups = Object.entries(Object.groupBy(tags, ({ name }) => name));
  return Object.fromEntries(groups.map(([name, group]) => [name, group!.flatMap(({ values }) => values)]));
}

/** A scenario's tag takes the place of its feature's tags of that name. */
function tagValuesOf({ tags, featureRun }: Scenario): Record<string, string[]> {
  const featureTags = featureRun.source.feature.tags;
  return { ...valuesByName(featureTags), ...valuesByName(tags.slice(featureTags.length)) };
}

function prefixedPathOf(path: string): string {
  const inside = settings.classpath.map((root) => relative(root, path)).find((each) => !each.startsWith("../"));
  return inside === undefined ? `file:${path}` : `classpath:${inside}`;
}

export const infoMembers = {
  properties: systemProperties,

  get env() {
    return settings.env ?? null;
  },
  get dryRun() {
    return settings.dryRun;
  },
  get os() {
    return { ...SYSTEMS[Deno.build.os] ?? { type: "unknown", name: Deno.build.os } };
  },
  get options() {
    const { env = null, tags, threads, dryRun, workingDir, outputDir } = settings;
    return { env, tags: [...tags], threads, dryRun, workingDir, outputDir };
  },
  get suite() {
    const { env = null, threads: threadCount, dryRun, workingDir, outputDir } = settings;
    return { env, threadCount, dryRun, workingDir, outputDir };
  },
  get tags() {
    return [...new Set(currentScenario().tags.map(({ text }) => text))];
  },
  get tagValues() {
    return tagValuesOf(currentScenario());
  },

  get feature() {
    const { path, info: { name, description } } = currentScenario().featureRun.source;
    return {
      name,
      description,
      prefixedPath: prefixedPathOf(path),
      fileName: basename(path),
      parentDir: dirname(path),
    };
  },

  get scenario() {
    const scenario = currentScenario();
    const { name, description, line, sectionIndex } = scenario.info;
    const slug = scenario.get("__id") ??
      `${scenario.featureRun.source.info.relativePath.replace(/\.feature$/, "")}:${name}`;
    const exampleIndex = scenario.plan?.rowIndex ?? -1;
    const now = Date.now();
    const refId = `[${sectionIndex + 1}${exampleIndex < 0 ? "" : `.${exampleIndex + 1}`}:${line}]`;
    return {
      name,
      description,
      line,
      sectionIndex,
      exampleIndex,
      exampleData: scenario.row ?? null,
      slug,
      refId,
      failed: scenario.failed !== undefined,
      ...scenario.failed && { error: scenario.failed.failure.message },
      startTime: scenario.startTime,
      endTime: now,
      durationMillis: now - scenario.startTime,
      stepResults: scenario.stepResults.filter(({ step }) => step.line > 0).map(({ step, result }) => ({
        step: { line: step.line, prefix: step.prefix, text: step.text },
        result: { ...result },
      })),
      executorName: `worker-${thread.id}`,
    };
  },

  get scenarioOutline() {
    const { plan, featureRun: { source: { feature } } } = currentScenario();
    if (!plan || !examplesOf(feature, plan)) return null;
    const { name, description, line, index, examples } = feature.sections[plan.sectionIndex];
    const exampleTables = examples!.map(({ tags, table: { rows: [header, ...rows] } }) => ({
      tags: tags.map(({ text }) => text),
      data: rows.map((row) => Object.fromEntries(header.map((column, at) => [column, row[at]]))),
    }));
    const numScenariosToExecute = exampleTables.reduce((sum, { data }) => sum + data.length, 0);
    return {
      name,
      description,
      line,
      sectionIndex: index,
      exampleTableCount: exampleTables.length,
      exampleTables,
      numScenariosToExecute,
    };
  },

  get info() {
    const { info, plan, failed, featureRun: { source } } = currentScenario();
    return {
      featureDir: dirname(source.path),
      featureFileName: basename(source.path),
      scenarioName: info.name,
      scenarioDescription: info.description,
      scenarioType: plan && plan.examplesIndex >= 0 ? "Scenario Outline" : "Scenario",
      ...failed && { errorMessage: failed.failure.message },
    };
  },
};
