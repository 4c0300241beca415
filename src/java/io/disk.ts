import type { ExceptionName } from "../lang/exception_names.ts";
import { javaException } from "../lang/exceptions.ts";

/** An error of the file system. A permission that the run lacks is not one: it must not pass for a missing file. */
function isDiskError(error: unknown): error is Error {
  return error instanceof Error && !(error instanceof Deno.errors.NotCapable) && "code" in error;
}

/** Runs `action` on the file called `name`, and throws what Java would if it fails. */
export function onDisk<T>(name: unknown, action: () => T, whenMissing: ExceptionName = "NoSuchFileException"): T {
  try {
    return action();
  } catch (error) {
    if (!isDiskError(error)) throw error;
    if (error instanceof Deno.errors.AlreadyExists) throw javaException("FileAlreadyExistsException", String(name));
    const reason = error.message.replace(/ \(os error.*/s, "");
    throw javaException(error instanceof Deno.errors.NotFound ? whenMissing : "IOException", `${name} (${reason})`);
  }
}

/** Whether `action` worked: `File` reports failure with `false`. */
export function attempt(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (isDiskError(error)) return false;
    throw error;
  }
}

export function statOf(path: string): Deno.FileInfo | undefined {
  let info;
  attempt(() => info = Deno.statSync(path));
  return info;
}
