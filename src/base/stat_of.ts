/** Nothing if the path cannot be looked at, for whatever reason: a sandbox's refusal too. */
export function statOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}
