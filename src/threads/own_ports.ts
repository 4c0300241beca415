import { KarateError, messageOf } from "../base/errors.ts";

const POOL_SIZE = 16;

/**
 * The loopback ports that a sandboxed run may use for its own mocks.
 *
 * A worker's permissions are fixed when it starts, before any mock has a port. So some ports are granted in advance,
 * and held open until a mock takes one, so that no other program can be behind them.
 */
export class OwnPorts {
  readonly #held = new Map<number, Deno.Listener>();
  readonly #lent = new Set<number>();

  constructor() {
    for (let count = 0; count < POOL_SIZE; count++) this.#hold(0);
  }

  get all(): number[] {
    return [...this.#held.keys(), ...this.#lent];
  }

  isLent(port: number): boolean {
    return this.#lent.has(port);
  }

  reserve(wanted: number): number {
    const port = this.#held.has(wanted) ? wanted : (!wanted && this.#held.keys().next().value) || this.#hold(wanted);
    this.#held.get(port)!.close();
    this.#held.delete(port);
    this.#lent.add(port);
    return port;
  }

  release(port: number): void {
    if (!this.#lent.delete(port)) return;
    try {
      this.#hold(port);
    } catch {
      // Something else has it now, so it is no longer ours to grant.
    }
  }

  close(): void {
    for (const listener of this.#held.values()) listener.close();
    this.#held.clear();
  }

  #hold(port: number): number {
    try {
      if (port !== 0) checkFreeOnIPv6(port);
      const listener = Deno.listen({ hostname: "127.0.0.1", port });
      this.#held.set(listener.addr.port, listener);
      return listener.addr.port;
    } catch (error) {
      throw new KarateError(`cannot listen on port ${port}: ${messageOf(error)}`);
    }
  }
}

/** The grant covers `localhost`, which may mean ::1, where the same port can be another program's. */
function checkFreeOnIPv6(port: number): void {
  try {
    Deno.listen({ hostname: "::1", port }).close();
  } catch (error) {
    if (error instanceof Deno.errors.AddrInUse) throw error;
  }
}
