import { KarateError, messageOf } from "../../base/errors.ts";
import type { Connection, Deadline } from "../connection.ts";
import type { ServerTarget, Tls } from "../target.ts";
import { timedOut } from "../timed_out.ts";
import type { ServerConnection } from "./server_connection.ts";

export interface TlsOptions {
  ca?: string;
  cert?: string;
  key?: string;
  rejectUnauthorized: boolean;
  verifyIdentity: boolean;
}

type Driver = new (target: ServerTarget, tls: TlsOptions | undefined) => ServerConnection;

/** Servers that were found to have no TLS, so that `prefer` asks each only once. */
const withoutTls = new Set<string>();

export async function connectServer(driver: Driver, target: ServerTarget, deadline: Deadline): Promise<Connection> {
  const { host, port, tls, label } = target;
  const address = `${host.includes(":") ? `[${host}]` : host}:${port}`;
  // A refused name look-up would be reported as an unknown host.
  if (Deno.permissions.querySync({ name: "net", host: address }).state !== "granted") {
    throw new KarateError(`cannot connect to ${label}: Requires net access to "${address}"`);
  }
  const attempt = async (options?: TlsOptions) => {
    const connection = new driver(target, options);
    try {
      await deadline.race(connection.open(), () => timedOut(`a connection to ${label}`, deadline.timeoutMs));
      return connection;
    } catch (error) {
      await connection.close();
      throw error;
    }
  };
  try {
    if (tls.mode === "disable" || (tls.mode === "prefer" && withoutTls.has(label))) return await attempt();
    return await attempt(tlsOptions(tls)).catch(async (error) => {
      if (tls.mode !== "prefer" || !/\b(SSL|TLS|secure|certificate)\b/i.test(reasonOf(error))) throw error;
      const connection = await attempt();
      withoutTls.add(label);
      return connection;
    });
  } catch (error) {
    throw error instanceof KarateError ? error : new KarateError(`cannot connect to ${label}: ${reasonOf(error)}`);
  }
}

function tlsOptions({ mode, files }: Tls): TlsOptions {
  const [ca, cert, key] = [files.ca, files.cert, files.key].map((path) => path && Deno.readTextFileSync(path));
  return { ca, cert, key, rejectUnauthorized: mode.startsWith("verify"), verifyIdentity: mode === "verify-full" };
}

/** A name with several addresses fails with one error for each, and no message of its own. */
function reasonOf(error: unknown): string {
  return error instanceof AggregateError ? error.errors.map(messageOf).join("; ") : messageOf(error);
}
