/** The URL of a module of ours, by the name of the `karate` member that it supplies. */
export const offers: Record<string, string> = {};

/**
 * Gives helper modules their own form of a `karate` member, such as an asynchronous `karate.db`. `url` is the
 * `import.meta.resolve` of a module whose default export is that member. It loads in the helpers' thread on first use.
 */
export function offerToModules(member: string, url: string): void {
  offers[member] = url;
}
