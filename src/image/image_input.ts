import { KarateError, messageOf } from "../base/errors.ts";
import { dirname } from "../base/path.ts";
import { statOf } from "../base/stat_of.ts";
import { candidatesFor, type FileContext, fileOfBytes, readFileBytes, shownPath } from "../engine/files.ts";
import { shownValue } from "./option_reader.ts";

/** One of the two images of a comparison. */
export interface ImageInput {
  bytes: Uint8Array;
  /** Absolute. For a baseline that is missing, where it belongs. */
  path?: string;
  /** For messages: "the baseline login.png". */
  name: string;
  /** Why there are no bytes. */
  notFound?: KarateError;
}

/** A path or bytes, as a user gave them. A file that does not exist is no error here: a baseline may be missing. */
export function imageInput(value: unknown, role: "baseline" | "latest image", context: FileContext): ImageInput {
  const named = (bytes: Uint8Array, path?: string) => ({
    bytes,
    path,
    name: path ? `the ${role} ${shownPath(path)}` : `the ${role}`,
  });
  if (value instanceof Uint8Array) return named(value, fileOfBytes.get(value));
  if (Array.isArray(value) && value.every(Number.isInteger)) return named(Uint8Array.from(value));
  if (role === "baseline" && (value === null || value === undefined)) return named(new Uint8Array());
  // `#(name)` stays as text when there is no such variable, and must not pass for a file that is yet to be made.
  if (typeof value !== "string" || /^#|^data:|^$|^[^]{4096}/.test(value.trim())) {
    const hint = String(value).startsWith("#") ? "is the variable defined?" : undefined;
    throw new KarateError(`the ${role} must be a path or bytes, but is ${shownValue(value)}`, { hint });
  }
  try {
    const { bytes, path } = readFileBytes(value, context);
    return named(bytes, path);
  } catch (error) {
    if (!(error instanceof KarateError && error.message.startsWith("file not found"))) throw error;
    const candidates = candidatesFor(value, context);
    const path = candidates.find((candidate) => statOf(dirname(candidate))?.isDirectory) ?? candidates[0];
    return { ...named(new Uint8Array(), path), notFound: error };
  }
}

/** Replaces the file in one step, so that other threads read the old image or the new one, and never half of one. */
export function saveBaseline(path: string, bytes: Uint8Array): void {
  const draft = `${path}.${crypto.randomUUID()}.tmp`;
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeFileSync(draft, bytes);
    Deno.renameSync(draft, path);
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    try {
      Deno.removeSync(draft);
    } catch {
      // It was never made.
    }
    const cause = messageOf(error).replace(/ \(os error.*/, "");
    throw new KarateError(`cannot save the baseline ${shownPath(path)}: ${cause}`);
  }
}
