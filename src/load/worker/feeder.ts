import { KarateError, UsageError } from "../../base/errors.ts";
import { readFileBytes, shownPath } from "../../engine/files.ts";
import { deepCopy } from "../../values/copy.ts";
import { isPlainObject } from "../../values/kinds.ts";
import { parseFileValue } from "../../values/read_value.ts";
import { show } from "../model/duration.ts";
import { type FeederSource, shareOf } from "../model/load_model.ts";
import { checkedRows } from "../model/read_simulation.ts";
import type { Row } from "../simulation.ts";

/** Gives the row for a shard's iteration, which `turn` counts from 0. */
export type Feed = (turn: number) => Row | Promise<Row>;

/** Rows are dealt in turn to `hands` shards, of which this is the one at `hand` (from 0). */
export function openFeeder(source: FeederSource, folder: string, hand: number, hands: number): Feed {
  if (typeof source === "function") {
    return async (turn) => {
      const index = turn * hands + hand;
      const row = await source(index);
      if (isPlainObject(row)) return row;
      throw new KarateError(`a feeder must give an object, but for ${index} it gave ${show(row)}`);
    };
  }
  const rows = source.rows ?? readRows(source.file!, folder);
  const share = shareOf(rows.length, hand, hands);
  return (turn) => {
    if (source.order === "once" && turn >= share) {
      throw new KarateError(`${source.file ?? "a feeder"} ran out after ${share} rows; add rows, or change its order`);
    }
    const own = source.order === "random" ? Math.floor(Math.random() * share) : turn % share;
    // With fewer rows than shards, some must share one.
    return deepCopy(rows[share === 0 ? hand % rows.length : own * hands + hand]);
  };
}

function readRows(file: string, folder: string): Row[] {
  if (!/\.(csv|json|ya?ml)$/i.test(file)) throw new UsageError(`the feeder ${file} is not a CSV, JSON or YAML file`);
  const { path, bytes } = readFileBytes(file, { folder, rootFolder: folder });
  return checkedRows(parseFileValue(bytes, shownPath(path)), file);
}
