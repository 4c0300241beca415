import { pathToFileURL } from "../base/path.ts";

/** Loads a user's JavaScript or TypeScript module. Call it in a worker, so that the run's permissions bind it. */
export function importUserModule(path: string): Promise<Record<string, unknown>> {
  return import(pathToFileURL(path));
}
