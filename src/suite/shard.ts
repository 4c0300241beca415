import { hasTag, tagsOf } from "../engine/plan.ts";
import { type SelectedFile, withPlans } from "./select.ts";

/** FNV-1a: the same on every machine and in every release, which is all that it needs to be. */
function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), 0x01000193);
  return value >>> 0;
}

/**
 * Deals each file's scenarios to the shards in turn, starting where its path says, so that a change to one file moves
 * nothing in another. A computed table is dealt whole, as its rows may differ between machines, and so are a
 * feature's `@parallel=false` scenarios, which may depend on one another.
 */
export function shardOf(files: SelectedFile[], { index, count }: { index: number; count: number }): SelectedFile[] {
  const isMine = ({ source }: SelectedFile, turn: number) =>
    (hash(source.info.relativePath) + turn) % count === index - 1;
  return withPlans(
    files.filter((file) => !file.error || isMine(file, 0)),
    (file) =>
      file.plans.filter((plan, turn) =>
        isMine(file, hasTag(tagsOf(file.source.feature, plan), "parallel", "false") ? 0 : turn)
      ),
  );
}

/** Tells `karate merge` whether shards split the same selection. */
export function fingerprintOf(files: SelectedFile[]): string {
  const lines = files.map(({ source, plans }) => `${source.info.relativePath} ${plans.map(Object.values).join(" ")}`);
  return hash(lines.sort().join("\n")).toString(16);
}
