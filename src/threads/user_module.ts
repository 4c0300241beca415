import { importModule } from "./user_module/loader.ts";

export { placeOfError, provideModule } from "./user_module/loader.ts";

/**
 * Loads a user's JavaScript or TypeScript module. Call it in a worker, so that the run's permissions bind it.
 *
 * Deno's own `import()` will not do: it looks for packages in our program's dependencies rather than in the user's
 * node_modules, and a compiled program cannot strip types with it.
 */
export function importUserModule(path: string): Promise<Record<string, unknown>> {
  return importModule(path);
}
