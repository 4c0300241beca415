import { Buffer } from "node:buffer";
import { isIP } from "node:net";
import { checkServerIdentity } from "node:tls";
import { type ChannelCredentials, Client, credentials, experimental } from "@grpc/grpc-js";
import { guardHttp2Sessions } from "../../base/http2_guard.ts";
import { limits } from "../../base/limits.ts";
import { memoize } from "../../base/memoize.ts";
import { settings } from "../../base/settings.ts";
import type { TlsOptions } from "../../http/message.ts";
import { authorityOf } from "../../http/url.ts";

export interface Server {
  host: string;
  port: number;
  /** The name to ask the server for, and to find in its certificate. Default: the host. */
  authority?: string;
  tls?: TlsOptions;
}

/** Leaves the look-up to the socket. The library's own would connect by address, which `--allow-net=name` refuses. */
class DirectResolver implements experimental.Resolver {
  #answered = false;

  constructor(readonly target: experimental.GrpcUri, readonly listener: experimental.ResolverListener) {}

  updateResolution(): void {
    // It is asked again after each failure to connect, and each answer would start another attempt at once.
    if (this.#answered) return;
    this.#answered = true;
    const { host, port } = experimental.splitHostPort(this.target.path)!;
    const endpoints = experimental.statusOrFromValue([{ addresses: [{ host, port: port! }] }]);
    queueMicrotask(() => this.listener(endpoints, {}, null, ""));
  }

  destroy(): void {
    this.#answered = false;
  }

  static getDefaultAuthority({ path }: experimental.GrpcUri): string {
    return path;
  }
}

guardHttp2Sessions();
experimental.registerResolver("direct", DirectResolver);

export function createClient(server: Server): Client {
  const { host, port, authority, tls } = server;
  const name = authority?.replace(/:\d+$/, "") ?? host;
  const target = authorityOf({ hostname: host, port });
  return new Client(
    `direct:${target}`,
    tls ? secureCredentials(JSON.stringify([name, tls])) : credentials.createInsecure(),
    {
      "grpc.default_authority": authority ?? target,
      // TLS cannot ask for a server by its address. The certificate is checked against the address all the same.
      ...tls && { "grpc.ssl_target_name_override": isIP(name) ? "localhost" : name },
      "grpc.max_receive_message_length": limits.responseSize,
      "grpc.primary_user_agent": "karate",
      "grpc.enable_channelz": 0,
      "grpc.enable_http_proxy": 0,
      // A session has a connection of its own, except in a load test, which would run out of ports.
      "grpc.use_local_subchannel_pool": settings.perf ? 0 : 1,
    },
  );
}

/** Connections are shared only between clients that have the very same credentials. */
const secureCredentials = memoize((key): ChannelCredentials => {
  const [name, tls]: [string, TlsOptions] = JSON.parse(key);
  const bytes = (pem?: string) => pem === undefined ? null : Buffer.from(pem);
  return credentials.createSsl(bytes(tls.trusted?.join("\n")), bytes(tls.key), bytes(tls.cert), {
    rejectUnauthorized: !tls.trustAll,
    checkServerIdentity: (_name, certificate) => checkServerIdentity(name, certificate),
  });
});
