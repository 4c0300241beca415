import { UsageError } from "../base/errors.ts";
import { hasTag, isAtLine, type Plan, plansOf, scenarioInfo, tagsOf } from "../engine/plan.ts";
import type { Tag } from "../gherkin/ast.ts";
import { compileTagFilter } from "../gherkin/tag_expression.ts";
import type { LoadedFile } from "./discover.ts";

/** A file and the scenarios of it that are to run. One that does not parse has none, and fails. */
export interface SelectedFile extends LoadedFile {
  plans: Plan[];
}

export interface Criteria {
  tags?: string[];
  name?: string;
  env?: string;
}

/** Naming a scenario, by line or by name, selects it whatever its tags. */
export function select(files: LoadedFile[], { tags = [], name, env }: Criteria): SelectedFile[] {
  const tagsAllow = compileTagFilter(tags);
  return withPlans(files, (file) => {
    const { feature, info } = file.source;
    const all = feature.sections.flatMap(plansOf).filter((plan) => !hasTag(tagsOf(feature, plan), "setup"));
    const missed = file.error
      ? undefined
      : file.lines?.find((line) => !all.some((plan) => isAtLine(feature, plan, line)));
    if (missed !== undefined) throw new UsageError(`${info.relativePath} has no scenario at line ${missed}`);
    const isTagged = file.tag ? compileTagFilter([file.tag]) : undefined;
    if (isTagged && !file.error && !all.some((plan) => isTagged(tagsOf(feature, plan)))) {
      throw new UsageError(`${info.relativePath} has no scenario tagged ${file.tag}`);
    }
    const isNamed = (plan: Plan) =>
      [feature.sections[plan.sectionIndex].name, scenarioInfo(feature, plan).name].some((each) =>
        each.trim() === name!.trim()
      );
    return all.filter((plan) => {
      if (file.lines && !file.lines.some((line) => isAtLine(feature, plan, line))) return false;
      if (name !== undefined || file.lines) return name === undefined || isNamed(plan);
      const effective = tagsOf(feature, plan);
      return (isTagged?.(effective) ?? !hasTag(effective, "ignore")) && suitsEnv(effective, env) &&
        tagsAllow(effective);
    });
  });
}

/** Gives each file the plans that `choose` picks, and drops the files that are left with nothing to report. */
export function withPlans<File extends LoadedFile>(files: File[], choose: (file: File) => Plan[]): SelectedFile[] {
  return files.map((file) => ({ ...file, plans: choose(file) })).filter(({ plans, error }) =>
    plans.length > 0 || error
  );
}

function suitsEnv(tags: Tag[], env: string | undefined): boolean {
  if (env === undefined) return !hasTag(tags, "env");
  return (!hasTag(tags, "env") || hasTag(tags, "env", env)) && !hasTag(tags, "envnot", env);
}

export function countOf(files: SelectedFile[]): number {
  return files.reduce((count, { plans, error }) => count + (error ? 1 : plans.length), 0);
}
