import { dirname, fileURLToPath, resolve } from "../base/path.ts";

/** What the `--allow-*` flags grant: everything of a kind, or the listed hosts, paths, programs or variables. */
export interface Grants {
  net?: true | string[];
  read?: true | string[];
  write?: true | string[];
  run?: true | string[];
  env?: true | string[];
}

/** A run with restricted permissions, and what it gets without asking. */
export interface Sandbox {
  grants: Grants;
  readable: string[];
  writable: string[];
}

/** Workers start throughout a run, and by then a script may have changed the current folder. */
export function withAbsolutePaths({ read, write, run, ...rest }: Grants): Grants {
  const each = (granted: Grants["read"], change: (item: string) => string) =>
    Array.isArray(granted) ? granted.map((item) => change(item)) : granted;
  const program = (name: string) => /[\\/]/.test(name) ? resolve(name) : name;
  return { ...rest, read: each(read, resolve), write: each(write, resolve), run: each(run, program) };
}

export function workerPermissions({ grants, readable, writable }: Sandbox, ownPorts: number[]): Deno.PermissionOptions {
  const union = (granted: true | string[] | undefined, implied: string[] = []) => {
    if (granted === true) return true;
    const all = [...granted ?? [], ...implied];
    return all.length > 0 && all;
  };
  return {
    net: union(grants.net, ownPorts.flatMap((port) => [`127.0.0.1:${port}`, `localhost:${port}`, `[::1]:${port}`])),
    read: union(grants.read, [...readable, ...writable, ...programFolders()]),
    write: union(grants.write, writable),
    run: union(grants.run),
    env: union(grants.env),
    // Node's modules ask for these as they load, and a browser must know whether it runs as root.
    sys: ["osRelease", "hostname", "uid", "gid", "cpus"],
    ffi: false,
    import: false,
  };
}

/** Workers load our own modules on first use: chunks beside this one, or the source tree and its packages. */
function programFolders(): string[] {
  const folder = dirname(fileURLToPath(import.meta.url));
  return import.meta.url.endsWith(".ts") ? [dirname(folder), resolve(folder, "../../node_modules")] : [folder];
}

export function visibleEnv({ env }: Grants): Record<string, string> | undefined {
  if (env === true) return undefined;
  const granted = (name: string) =>
    env?.some((each) => each.endsWith("*") ? name.startsWith(each.slice(0, -1)) : name === each);
  return Object.fromEntries(Object.entries(Deno.env.toObject()).filter(([name]) => granted(name)));
}

const REFUSAL =
  /Requires (\w+) access(?: to (?:"(.*?)"|<.*?>))?(?:, (?:run again|specify the required)[^\n]*(?:\n +at .*file:.*)?)?/;
const FLAGGED_KINDS = ["net", "read", "write", "run", "env"];

export function isRefusal(message: string): boolean {
  return REFUSAL.test(message);
}

/** Rewrites Deno's words for a missing permission so that they name our flag. Other messages are unchanged. */
export function explainRefusal(message: string): string {
  return message.replace(REFUSAL, (_all, kind: string, target?: string) => {
    const refused = `the sandbox refused ${kind} access${target ? ` to ${target}` : ""}`;
    return FLAGGED_KINDS.includes(kind)
      ? `${refused}; to allow it, add --allow-${kind}${target ? `=${target}` : ""}`
      : `${refused}; only a run without --sandbox and --allow-* flags has it`;
  });
}
