import { KarateError } from "../base/errors.ts";
import { runCallback } from "./callback.ts";
import { createWires, Link } from "./link.ts";
import { perform, type Task } from "./task.ts";
import { thread } from "./thread.ts";

type Args<F> = F extends (...args: infer A) => unknown ? A : never;
type Answer<F> = F extends (...args: never[]) => infer R ? Awaited<R> : never;

/** The functions of another thread. Arguments and results are structured-cloned; errors keep their hints. */
export class Remote<Methods> {
  readonly #link: () => Link;
  readonly #timeoutMs?: number;

  constructor(link: () => Link, timeoutMs?: number) {
    this.#link = link;
    this.#timeoutMs = timeoutMs;
  }

  /** The same remote, with another deadline for blocking calls than the default hour. */
  within(timeoutMs: number): Remote<Methods> {
    return new Remote(this.#link, timeoutMs);
  }

  /** Blocks until the answer comes. For members that scripts call. */
  call<M extends keyof Methods & string>(method: M, ...args: Args<Methods[M]>): Answer<Methods[M]> {
    return this.#link().callBlocking(method, args, this.#timeoutMs) as Answer<Methods[M]>;
  }

  /** For keywords: `yield* remote.task(…)`. */
  task<M extends keyof Methods & string>(method: M, ...args: Args<Methods[M]>): Task<Answer<Methods[M]>> {
    return perform({ awaited: () => this.promise(method, ...args), blocking: () => this.call(method, ...args) });
  }

  promise<M extends keyof Methods & string>(method: M, ...args: Args<Methods[M]>): Promise<Answer<Methods[M]>> {
    return this.#link().call(method, args) as Promise<Answer<Methods[M]>>;
  }

  /** Waits for nothing. Calls from one thread start in the order they were made. */
  notify<M extends keyof Methods & string>(method: M, ...args: Args<Methods[M]>): void {
    this.#link().notify(method, args);
  }
}

const links = new Map<string, Link>();

export function serviceKey(url: string, instance: string): string {
  return `${url} ${instance}`;
}

/**
 * The exported functions of a module of ours, running in a worker under the run's permissions:
 * `service<typeof import("./x.ts")>(import.meta.resolve("./x.ts"))`.
 *
 * The worker starts at the first call. All threads that name the same `instance` share it, so an id that it hands out
 * is good in any of them. The module may also export two hooks: `clientGone(threadId)`, called when a thread was
 * stopped before it could clean up, and `shutdown()`, awaited when the run ends, even by a signal.
 */
export function service<Module>(url: string, instance = ""): Remote<Module> {
  return new Remote(() => serviceLink(url, instance));
}

/** The link behind `service`, for a client that needs urgent calls. */
export function serviceLink(url: string, instance = ""): Link {
  const key = serviceKey(url, instance);
  let link = links.get(key);
  if (!link) {
    const [near, far] = createWires();
    thread.host.notify("connect", [url, instance, far], [far.port, far.inbox]);
    links.set(key, link = new Link(near, (_method, args) => runCallback(args)));
  }
  return link;
}

/** Fails the calls that wait for a service that has ended. A later call starts it afresh. */
export function forgetService(key: string, reason: string): void {
  links.get(key)?.close(new KarateError(reason));
  links.delete(key);
}
