import { type Command, InvalidArgumentError, Option } from "commander";
import { messageOf, UsageError } from "../base/errors.ts";
import type { ProjectOptions } from "../suite/options.ts";
import type { Grants } from "../threads/permissions.ts";
import { decodeText } from "../values/decode.ts";

const PERMISSIONS = { net: "hosts", read: "paths", write: "paths", run: "programs", env: "names" } as const;

/** The flags that `addProjectFlags` declares, as they are parsed. */
export type ProjectFlags =
  & { [Kind in keyof Grants as `allow${Capitalize<Kind>}`]?: string[] }
  & {
    env?: string;
    workdir?: string;
    configdir?: string;
    classpath?: string[];
    output?: string;
    property?: string[];
    envFile?: string[];
    secret?: string[];
    limit?: string[];
    sandbox?: boolean;
    logReport?: string;
    logConsole?: string;
    color?: boolean;
  };

export function repeated(value: string, previous: string[] = []): string[] {
  return [...previous, value];
}

export function wholeNumber(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(value);
}

export function shardFlag(value: string): { index: number; count: number } {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(value)?.slice(1).map(Number) ?? [];
  if (!(index >= 1 && index <= count)) {
    throw new InvalidArgumentError("It must be like 2/4: a shard from 1, and how many there are.");
  }
  return { index, count };
}

/**
 * Rewrites the forms that a parser of flags does not know. `-Dname=value` is a property, though `-D` alone is a dry
 * run; and a bare `--allow-net` must not take the path after it for its value.
 */
export function normalizeArguments(args: string[]): string[] {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  return args.map((arg, at) => {
    if (at >= end) return arg;
    if (/^-D[^=]{2,}|^-D.=/.test(arg)) return `--property=${arg.slice(2)}`;
    return /^--allow-(net|read|write|run|env)$/.test(arg) ? `${arg}=*` : arg;
  });
}

/** Declares the flags that say where a project's files are. */
export function addLocationFlags(command: Command): Command {
  return command.optionsGroup("Project:")
    .option("-e, --env <name>", "the value of karate.env (or KARATE_ENV)")
    .option("-g, --configdir <dir>", "the folder of karate-config.js (or KARATE_CONFIG_DIR)")
    .option("-w, --workdir <dir>", "the folder that paths are relative to")
    .option("--classpath <dir>", "another root for classpath: (repeatable)", repeated);
}

/** Declares the flags of every command that runs features. */
export function addProjectFlags(command: Command): Command {
  addLocationFlags(command)
    .option("--property <name=value>", "a value for karate.properties; also -Dname=value", repeated)
    .option("--env-file <file>", "read environment variables that are not already set", repeated)
    .option("--limit <name=value>", "change a limit on input, such as responseSize", repeated);
  command.optionsGroup("Logs:")
    .option("--secret <NAME>", "hide this environment variable's value in all output", repeated)
    .option("--log-console <level>", "trace, debug, info (default), warn, error or off")
    .option("--log-report <level>", "the same for the reports (default: debug)")
    .option("--no-color", "print without colours");
  command.optionsGroup("Permissions (with none of these, a run is unrestricted):")
    .option("--sandbox", "allow only reading the project, writing reports and reaching its own mocks");
  for (const [kind, what] of Object.entries(PERMISSIONS)) {
    const option = new Option(
      `--allow-${kind} <${what}>`,
      `also allow ${kind} access: to all, or with =a,b to those ${what}`,
    );
    command.addOption(option.argParser(repeated));
    option.flags = `--allow-${kind}[=${what}]`;
  }
  return command.optionsGroup("Options:");
}

export function addLogMaskFlag(command: Command): Command {
  return command.optionsGroup("Logs:").option(
    "--log-mask <presets>",
    "hide PASSWORDS, CREDIT_CARDS, SSN, EMAILS, API_KEYS, BEARER_TOKENS, BASIC_AUTH or ALL_SENSITIVE",
    (list, previous: string[] = []) => [...previous, ...list.split(",")],
  ).optionsGroup("Options:");
}

/** Also applies `--env-file`, which the other flags' defaults may depend on. */
export async function projectOptionsOf(flags: ProjectFlags): Promise<ProjectOptions> {
  for (const file of flags.envFile ?? []) await applyEnvFile(file);
  const properties = pairs(flags.property);
  return {
    env: flags.env ?? properties["karate.env"] ?? (Deno.env.get("KARATE_ENV") || undefined),
    configDir: flags.configdir ?? properties["karate.config.dir"] ?? (Deno.env.get("KARATE_CONFIG_DIR") || undefined),
    workingDir: flags.workdir,
    classpath: flags.classpath,
    outputDir: flags.output,
    properties,
    limits: Object.fromEntries(Object.entries(pairs(flags.limit)).map(([name, value]) => [name, Number(value)])),
    secrets: flags.secret?.flatMap((names) => names.split(",")).map(secretValue),
    sandbox: grantsOf(flags),
    logReport: flags.logReport,
    logConsole: flags.logConsole,
  };
}

/** What the flags give takes the place of a default, option by option. */
export function withDefaults<Options extends ProjectOptions>(defaults: Options, given: Partial<Options>): Options {
  const present = Object.entries(given).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(present), limits: { ...defaults.limits, ...given.limits } };
}

function pairs(list: string[] = []): Record<string, string> {
  return Object.fromEntries(
    list.map((pair) => [pair.split("=", 1)[0], pair.includes("=") ? pair.slice(pair.indexOf("=") + 1) : ""]),
  );
}

function secretValue(name: string): string {
  const value = Deno.env.get(name);
  if (value === undefined) throw new UsageError(`--secret ${name}: there is no such environment variable`);
  return value;
}

function grantsOf(flags: ProjectFlags): Grants | undefined {
  const grants = Object.keys(PERMISSIONS).flatMap((kind) => {
    const values = flags[`allow${kind[0].toUpperCase()}${kind.slice(1)}` as "allowNet"];
    return values ? [[kind, values.includes("*") || values.flatMap((list) => list.split(",")).filter(Boolean)]] : [];
  });
  return grants.length > 0 || flags.sandbox ? Object.fromEntries(grants) : undefined;
}

async function applyEnvFile(file: string): Promise<void> {
  const { parseEnv } = await import("node:util");
  let text;
  try {
    text = decodeText(Deno.readFileSync(file), { file });
  } catch (error) {
    throw new UsageError(`cannot read --env-file ${file}: ${messageOf(error)}`);
  }
  for (const [name, value] of Object.entries(parseEnv(text.replace(/\r\n?/g, "\n")))) {
    if (!Deno.env.has(name)) Deno.env.set(name, value ?? "");
  }
}
