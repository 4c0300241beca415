import { KarateError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import { resolve } from "../base/path.ts";
import { settings } from "../base/settings.ts";
import { isPlainObject, typeOf } from "../values/kinds.ts";

export type Dialect = "sqlite" | "postgres" | "mysql";

export interface SqliteTarget {
  dialect: "sqlite";
  /** Names the database in logs and errors. */
  label: string;
  /** Absent for a database in memory. */
  path?: string;
  /** Of a database in memory that the whole run shares. */
  memoryName?: string;
  readOnly: boolean;
}

export interface ServerTarget {
  dialect: "postgres" | "mysql";
  label: string;
  host: string;
  port: number;
  database?: string;
  user?: string;
  password?: string;
  tls: Tls;
  /** The URL's other parameters, by lower-cased name. */
  parameters: Map<string, string>;
}

export interface Tls {
  mode: "disable" | "prefer" | "require" | "verify-ca" | "verify-full";
  /** The paths of PEM files. */
  files: { ca?: string; cert?: string; key?: string };
}

export type Target = SqliteTarget | ServerTarget;

/** Gives the absolute path of an existing file, from a path with one of Karate's prefixes. */
export type Locate = (path: string) => string;

const DEFAULT_TIMEOUT_MS = 30_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
// `username` and `driverClassName` are what suites already pass to their Java helpers.
const OPTIONS = ["url", "user", "username", "password", "timeout", "driverClassName"];
const URL_FORMS = "sqlite:path, postgres://user:password@host:port/name, mysql://… or their jdbc: forms";
const SERVERS = new Map<string, [ServerTarget["dialect"], port: number]>([
  ["postgres", ["postgres", 5432]],
  ["postgresql", ["postgres", 5432]],
  ["mysql", ["mysql", 3306]],
  ["mariadb", ["mysql", 3306]],
]);

/** Reads the argument of `karate.db`. No error quotes the URL: where it is malformed, any part may be the password. */
export function readTarget(given: unknown, locate: Locate): { target: Target; timeoutMs: number } {
  const options = typeof given === "string" ? { url: given } : given;
  if (!isPlainObject(options) || typeof options.url !== "string") {
    const got = isPlainObject(options) ? `its url is of type ${typeOf(options.url)}` : `got ${typeOf(options)}`;
    throw new KarateError(`karate.db takes a URL or { url, user, password }, but ${got}`);
  }
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (unknown) throw new KarateError(`karate.db has no option "${unknown}"${didYouMean(unknown, OPTIONS)}`);
  const timeoutMs = Number(options.timeout ?? DEFAULT_TIMEOUT_MS);
  if (!(timeoutMs > 0 && timeoutMs <= LONGEST_TIMER_MS)) {
    throw new KarateError(`karate.db: timeout must be a positive number of milliseconds, but is ${options.timeout}`);
  }

  const [, jdbc = "", written, rest] = /^(jdbc:)?([a-z][a-z\d+-]*):([^]*)$/i.exec(options.url.trim()) ?? [];
  const scheme = written?.toLowerCase();
  if (scheme === "sqlite") return { target: sqliteTarget(rest, locate), timeoutMs };
  if (SERVERS.has(scheme)) {
    const text = (value: unknown) => String(value ?? "") || undefined;
    const login = { user: text(options.user ?? options.username), password: text(options.password) };
    return { target: serverTarget(scheme, rest, login, locate), timeoutMs };
  }
  if (!jdbc && !rest?.startsWith("//")) throw new KarateError(`a database URL must look like ${URL_FORMS}`);
  throw new KarateError(
    `karate.db has no driver for ${jdbc}${scheme}: URLs, only for SQLite, PostgreSQL and MySQL. ` +
      "To use this database, write a helper module around an npm driver for it: " +
      "Java.type('com.acme.DbUtils') loads com/acme/DbUtils.ts from the classpath",
    { hint: scheme === "h2" ? "in place of an in-memory H2 database, sqlite::memory: needs no server" : undefined },
  );
}

function sqliteTarget(rest: string, locate: Locate): SqliteTarget {
  const [, written, query] = /^(?:file:)?(?:\/\/)?([^?]*)\??([^]*)$/.exec(rest)!;
  const parameters = parametersOf(query);
  const common = { dialect: "sqlite", readOnly: parameters.get("mode") === "ro" } as const;
  const nameless = written === "" || written === ":memory:";
  if (nameless || parameters.get("mode") === "memory") {
    const memoryName = !nameless || parameters.get("cache") === "shared" ? written : undefined;
    return { ...common, label: `sqlite:${nameless ? ":memory:" : written}`, memoryName };
  }
  const name = (rest.startsWith("file:") ? decoded(written) : written).replace(/^:resource:/, "classpath:");
  return { ...common, label: `sqlite:${name}`, path: pathOf(name, locate) };
}

function pathOf(name: string, locate: Locate): string {
  return /^(classpath|this):/.test(name) ? locate(name) : resolve(settings.workingDir, name);
}

const ADDRESS = String
  .raw`(?<host>\[[\da-f:.]+\]|[\w.-]*)(?::(?<port>\d{1,5}))?(?:/(?<name>[^?@]*))?(?:\?(?<query>(?:[\w.-]+=[^]*)?))?$`;
const WELL_FORMED = new RegExp(`^//(?:(?<login>[^/?]*)@)?${ADDRESS}`, "i");
/** People paste passwords into URLs without escaping `/`, `?` or `@`. */
const UNESCAPED = new RegExp(`^//(?<login>[^]*)@${ADDRESS}`, "i");

function serverTarget(
  scheme: string,
  rest: string,
  given: { user?: string; password?: string },
  locate: Locate,
): ServerTarget {
  const [dialect, defaultPort] = SERVERS.get(scheme)!;
  const address = /^[\w-]+(\?|$)/.test(rest) ? `///${rest}` : rest;
  const parts = (WELL_FORMED.exec(address) ?? UNESCAPED.exec(address))?.groups;
  const port = Number(parts?.port ?? defaultPort);
  // Parameters after a ; or an & would become part of the name, which messages show.
  if (!parts || port < 1 || port > 65535 || /[;&][\w.-]+=/.test(parts.name ?? "")) {
    throw new KarateError(`a ${scheme} URL must look like ${scheme}://user:password@host:port/name?key=value`);
  }
  const parameters = parametersOf(parts.query ?? "");
  const elsewhere = ["host", "port", "socket", "dbname"].find((name) => parameters.has(name));
  if (elsewhere) {
    throw new KarateError(`a database URL takes no parameter "${elsewhere}"; write ${scheme}://host:port/name`);
  }
  const [, loginUser, loginPassword] = /^([^:]*):?([^]*)$/.exec(parts.login ?? "")!.map(decoded);
  const user = given.user ?? parameters.get("user") ?? (loginUser || undefined);
  const password = given.password ?? parameters.get("password") ?? (loginPassword || undefined);
  const host = parts.host || "localhost";
  const database = decoded(parts.name ?? "") || undefined;
  return {
    dialect,
    label: `${scheme}://${user ? `${user}@` : ""}${host}:${port}/${database ?? ""}`,
    host: host.replace(/^\[|\]$/g, ""),
    port,
    database,
    user,
    password,
    tls: tlsOf(parameters, locate),
    parameters,
  };
}

/** libpq's names, then those of MySQL's and MariaDB's connectors. */
const TLS_MODES = new Map<string, Tls["mode"]>([
  ...(["disable", "prefer", "require", "verify-ca", "verify-full"] as const).map((mode) => [mode, mode] as const),
  ["allow", "prefer"],
  ["disabled", "disable"],
  ["preferred", "prefer"],
  ["required", "require"],
  ["trust", "require"],
  ["verify_ca", "verify-ca"],
  ["verify_identity", "verify-full"],
]);

function tlsOf(parameters: Map<string, string>, locate: Locate): Tls {
  const is = (name: string, value: string) => parameters.get(name)?.toLowerCase() === value;
  const implied = () => {
    if (is("ssl", "false") || is("usessl", "false")) return "disable";
    if (is("ssl", "true")) return "verify-full";
    if (is("verifyservercertificate", "true")) return "verify-ca";
    return is("usessl", "true") || is("requiressl", "true") ? "require" : "prefer";
  };
  const mode = TLS_MODES.get((parameters.get("sslmode") ?? parameters.get("ssl-mode") ?? implied()).toLowerCase());
  if (!mode) throw new KarateError("sslmode must be disable, prefer, require, verify-ca or verify-full");
  const [ca, cert, key] = ["sslrootcert", "sslcert", "sslkey"].map((name) =>
    parameters.has(name) ? pathOf(parameters.get(name)!, locate) : undefined
  );
  return { mode: mode === "require" && ca ? "verify-ca" : mode, files: { ca, cert, key } };
}

function parametersOf(query: string): Map<string, string> {
  const pairs = query.split("&").map((pair) => /^([^=]*)=?([^]*)$/.exec(pair)!);
  return new Map(pairs.map(([, name, value]) => [name.toLowerCase(), decoded(value)]));
}

/** A `%` that starts no escape stands for itself. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
