import { KarateError, messageOf } from "../base/errors.ts";
import { describeError } from "../engine/failure.ts";
import { shownPath } from "../engine/files.ts";
import { isRefusal } from "../threads/permissions.ts";
import { toBytes } from "../values/text.ts";
import { LOOPBACK, type MockSpec } from "./options.ts";
import type { Relay } from "./relay.ts";
import { errorReply, type Reply } from "./reply.ts";

export interface Listener {
  port: number;
  /** Ends every connection, answered or not. */
  close(): Promise<void>;
}

type Info = Deno.ServeHandlerInfo<Deno.NetAddr>;

/**
 * Serves replies with `Deno.serve`. That can neither drop a connection nor send a reason phrase of its own, so a mock
 * that `controlsSockets` gets a relay in front of it.
 */
export async function listen(
  spec: MockSpec,
  controlsSockets: boolean,
  answer: (request: Request) => Reply | Promise<Reply>,
): Promise<Listener> {
  const tls = spec.tls && await certificateOf(spec.tls);
  const stopping = new AbortController();
  let relay: Relay | undefined;

  function deliver(reply: Reply, info: Info): Response | Promise<Response> {
    if (reply.delay) return after(reply.delay).then(() => deliver({ ...reply, delay: 0 }, info));
    if (reply.fault === "hang") return after(Infinity).then(() => new Response());
    if (reply.fault === "truncate") return truncated(reply);
    if (reply.fault === "reset" && !relay) return responseOf(errorReply(500, { error: RESET_NEEDS_RELAY }));
    if (reply.fault === "reset") relay!.reset(info.remoteAddr.port);
    else if (reply.statusText !== undefined) relay?.setStatusText(info.remoteAddr.port, reply.statusText);
    return responseOf(reply);
  }

  const waiting = new Set<() => void>();
  function after(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const wake = () => (clearTimeout(timer), waiting.delete(wake), resolve());
      const timer = ms === Infinity ? undefined : setTimeout(wake, ms);
      waiting.add(wake);
    });
  }

  function serve(address: { hostname: string; port: number }) {
    const onError = (error: unknown) => responseOf(errorReply(500, { error: describeError(error) }));
    return Deno.serve({ ...address, signal: stopping.signal, onListen() {}, onError }, (request, info) => {
      const reply = answer(request);
      return reply instanceof Promise ? reply.then((reply) => deliver(reply, info)) : deliver(reply, info);
    });
  }

  let server: Deno.HttpServer<Deno.NetAddr>;
  try {
    if (controlsSockets) {
      const { Relay } = await import("./relay.ts");
      relay = await Relay.open(spec, tls);
      server = serve({ hostname: LOOPBACK, port: relay.innerPort });
      relay.innerPort = server.addr.port;
    } else {
      server = serve({ hostname: spec.host, port: spec.port, ...tls });
    }
  } catch (error) {
    await relay?.close();
    throw cannotListen(spec, error);
  }
  return {
    port: relay?.port ?? server.addr.port,
    async close() {
      stopping.abort();
      for (const wake of waiting) wake();
      await server.finished;
      await relay?.close();
    },
  };
}

const RESET_NEEDS_RELAY = "responseFault = 'reset' works only if the mock's own file names that variable; " +
  "add `* def responseFault = null` to its Background";

function responseOf({ status, headers, body }: Reply): Response {
  return new Response(body as BodyInit | undefined, { status, headers });
}

/** Announces the whole body, sends half of it, and closes the connection. */
function truncated({ status, headers, body = "" }: Reply): Response {
  const bytes = toBytes(body);
  return new Response(ReadableStream.from([bytes.subarray(0, bytes.length >> 1)]), {
    status,
    headers: [...headers, ["Content-Length", String(bytes.length || 1)], ["Connection", "close"]],
  });
}

async function certificateOf({ cert, key }: NonNullable<MockSpec["tls"]>): Promise<Deno.TlsCertifiedKeyPem> {
  if (cert === undefined || key === undefined) return (await import("./self_signed.ts")).selfSigned();
  return { cert: readPem(cert, "CERTIFICATE"), key: readPem(key, "PRIVATE KEY") };
}

function readPem(path: string, kind: string): string {
  const text = Deno.readTextFileSync(path);
  if (text.includes(`${kind}-----`) && !text.includes("ENCRYPTED")) return text;
  throw new KarateError(`${shownPath(path)} must hold a ${kind.toLowerCase()} in PEM form, without a password`);
}

function cannotListen({ host, port }: MockSpec, error: unknown): unknown {
  const message = messageOf(error);
  if (isRefusal(message)) return error;
  const taken = /in use|EADDRINUSE/i.test(message);
  return new KarateError(`cannot listen on ${host}:${port}: ${taken ? "the port is in use" : message}`, {
    hint: taken ? "choose another port, or leave it out to get a free one" : undefined,
  });
}
