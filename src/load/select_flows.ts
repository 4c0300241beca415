import { UsageError } from "../base/errors.ts";
import { join } from "../base/path.ts";
import type { Settings } from "../base/settings.ts";
import { statOf } from "../base/stat_of.ts";
import { findFiles, loadFile } from "../suite/discover.ts";
import { select, type SelectedFile } from "../suite/select.ts";
import type { Link, LoadModel } from "./model/load_model.ts";

/** The scenarios of each link of each flow. A path is looked for in `folder` first. */
export function selectFlows({ flows }: LoadModel, folder: string, settings: Settings): SelectedFile[][][] {
  return flows.map(({ chain }) => chain.map((link) => selectLink(link, folder, settings)));
}

function selectLink({ paths, tags }: Link, folder: string, settings: Settings): SelectedFile[] {
  const located = paths.map((path) =>
    statOf(join(folder, path.replace(/(?<=\.feature)[:@].*/, ""))) ? join(folder, path) : path
  );
  const found = findFiles(located, settings).map((file) => loadFile(file, settings.workingDir));
  const files = select(found, { tags: [...settings.tags, ...tags], env: settings.env });
  for (const { error } of files) if (error) throw error;
  if (files.length > 0) return files;
  throw new UsageError(`nothing was selected: no scenario in ${paths.join(", ")} fits the tags and environment`, {
    hint: "a scenario under @ignore runs only if a selector names it, as in cats.feature@name=create",
  });
}
