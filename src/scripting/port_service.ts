import { delay } from "../base/delay.ts";

/** Why nothing accepted a connection, or nothing if something did. */
export async function probePort(hostname: string, port: number, timeout: number): Promise<string | undefined> {
  try {
    (await Deno.connect({ hostname, port, signal: AbortSignal.timeout(timeout) })).close();
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    return (error as Error).message;
  }
}

const listeners = new Map<number, Deno.Listener>();

/** Gives the port, which is a free one if 0 was asked for. */
export function openGate(port: number): number {
  const listener = Deno.listen({ hostname: "127.0.0.1", port });
  listeners.set(listener.addr.port, listener);
  return listener.addr.port;
}

export async function awaitVisitor(port: number): Promise<void> {
  using listener = listeners.get(port)!;
  listeners.delete(port);
  using visitor = await listener.accept();
  // Closing with the request unread would reset the connection. A visitor need not send one.
  await Promise.race([visitor.read(new Uint8Array(4096)), delay(100)]).catch(
    () => {},
  );
  await visitor.write(new TextEncoder().encode("HTTP/1.1 204 No Content\r\nConnection: close\r\n\r\n")).catch(() => {});
}
