import { KarateError, messageOf } from "../../base/errors.ts";
import { RESULTS_FIELD } from "./stream_shape.ts";

/** Where an event's line is in its file, in bytes. */
export interface LinePlace {
  offset: number;
  length: number;
}

export interface StreamLine extends LinePlace {
  /** From 1. */
  number: number;
  /** Absent when the line is not an event. A FEATURE_EXIT comes without its `scenarioResults`. */
  // deno-lint-ignore no-explicit-any
  event?: { type: string; ts: number; data: any };
  /** Whether the file ends in the middle of this line. */
  torn: boolean;
}

const CHUNK_SIZE = 1 << 18;
const NEWLINE = 10;
const decoder = new TextDecoder();

/** The lines of an event stream. One of them is in memory at a time, and of a FEATURE_EXIT only the start. */
export function* readStream(path: string): Generator<StreamLine> {
  const file = openStream(path);
  try {
    let [offset, length, number] = [0, 0, 1];
    let pieces: Uint8Array[] = [];
    let featureHead: string | undefined;

    const finish = (ended: boolean): StreamLine => {
      const event = parseEvent(featureHead === undefined ? decode(pieces) : ended ? `${featureHead}}}` : "");
      const line = { number: number++, offset, length, event, torn: !ended && !event };
      [offset, length, pieces, featureHead] = [offset + length + 1, 0, [], undefined];
      return line;
    };

    for (;;) {
      const buffer = new Uint8Array(CHUNK_SIZE);
      const size = file.readSync(buffer);
      if (size === null) break;
      for (let rest = buffer.subarray(0, size); rest.length > 0;) {
        const end = rest.indexOf(NEWLINE);
        const piece = end < 0 ? rest : rest.subarray(0, end);
        length += piece.length;
        if (featureHead === undefined) {
          pieces.push(piece);
          if (pieces.length <= 2) featureHead = headOfFeatureExit(pieces);
        }
        if (end < 0) break;
        yield finish(true);
        rest = rest.subarray(end + 1);
      }
    }
    if (length > 0) yield finish(false);
  } finally {
    file.close();
  }
}

/** Reads again a line that `readStream` found to be an event. */
export function readEventAt(file: Deno.FsFile, { offset, length }: LinePlace): NonNullable<StreamLine["event"]> {
  const bytes = new Uint8Array(length);
  file.seekSync(offset, Deno.SeekMode.Start);
  for (let done = 0; done < length;) done += file.readSync(bytes.subarray(done)) ?? length;
  const event = parseEvent(decoder.decode(bytes));
  if (!event) throw new KarateError("an event stream changed while it was being merged");
  return event;
}

export function openStream(path: string): Deno.FsFile {
  try {
    return Deno.openSync(path);
  } catch (cause) {
    throw new KarateError(`cannot read ${path}: ${messageOf(cause)}`, { cause });
  }
}

function headOfFeatureExit(pieces: Uint8Array[]): string | undefined {
  if (!decode(pieces.map((piece) => piece.subarray(0, 32))).startsWith('{"type":"FEATURE_EXIT"')) return undefined;
  const text = decode(pieces);
  const end = text.indexOf(RESULTS_FIELD);
  return end < 0 ? undefined : text.slice(0, end);
}

function decode(pieces: Uint8Array[]): string {
  if (pieces.length === 1) return decoder.decode(pieces[0]);
  const joining = new TextDecoder();
  return pieces.map((piece) => joining.decode(piece, { stream: true })).join("");
}

function parseEvent(text: string): StreamLine["event"] {
  try {
    const event = JSON.parse(text);
    return typeof event.type === "string" && typeof event.data === "object" && event.data ? event : undefined;
  } catch {
    return undefined;
  }
}
