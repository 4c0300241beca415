import { relative } from "../base/path.ts";
import { settings } from "../base/settings.ts";
import type { Feature, Tag } from "../gherkin/ast.ts";
import type { FeatureInfo, TagInfo } from "./results.ts";

/** A parsed feature file. It is plain data. */
export interface FeatureSource {
  /** Absolute. */
  path: string;
  feature: Feature;
  info: FeatureInfo;
}

export function featureSource(path: string, feature: Feature, workingDir = settings.workingDir): FeatureSource {
  const { name, description, line, tags } = feature;
  return {
    path,
    feature,
    info: { name, description, line, tags: tagInfos(tags), relativePath: relative(workingDir, path) },
  };
}

export function tagInfos(tags: Tag[]): TagInfo[] {
  return tags.map(({ text, line }) => ({ name: `@${text}`, line }));
}
