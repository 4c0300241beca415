import { join } from "../../base/path.ts";
import { settings } from "../../base/settings.ts";

const PREFIX = "karate-browser-";

/** A private folder for a browser's profile. A sandboxed run may write only among its reports. */
export function makeScratchFolder(): string {
  if (Deno.permissions.querySync({ name: "write" }).state === "granted") {
    return Deno.makeTempDirSync({ prefix: PREFIX });
  }
  const folder = join(settings.outputDir, PREFIX + crypto.randomUUID());
  Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
  return folder;
}

/** Gives whether it is gone. A process that is still ending may be writing in it. */
export async function removeScratchFolder(folder: string): Promise<boolean> {
  try {
    await Deno.remove(folder, { recursive: true });
    return true;
  } catch (error) {
    return error instanceof Deno.errors.NotFound;
  }
}
