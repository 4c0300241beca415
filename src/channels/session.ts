import { KarateError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import { currentScenario } from "../engine/current.ts";
import { httpConfig } from "../engine/http/config.ts";
import type { Scenario } from "../engine/scenario.ts";
import { defaultTimeout } from "../http/message.ts";
import { service } from "../threads/service.ts";
import { runBlocking, type Task } from "../threads/task.ts";
import { thread } from "../threads/thread.ts";
import type { JsonObject } from "../values/kinds.ts";
import { toText } from "../values/text.ts";
import type { Transport } from "./connection_service.ts";
import type { Entry } from "./inbox.ts";
import { logTraffic, masked } from "./log_traffic.ts";
import { object, type Rule, type Rules } from "./rules.ts";

export const connections = service<typeof import("./connection_service.ts")>(
  import.meta.resolve("./connection_service.ts"),
);

export interface CommonSettings {
  /** For each wait, in milliseconds. */
  timeout?: number;
}

/** What one scenario knows of a session. */
interface State<Settings> {
  /** As the script wrote them. */
  given: JsonObject;
  settings: Settings;
  /** `outdated` means that a setting has been set since it connected, and `changed` names one that differs. */
  link?: { id: string; address: string; outdated?: boolean; changed?: string };
  stopped?: boolean;
  /** Messages that passed the filter, and that no step has taken yet. */
  accepted: unknown[];
}

export interface PackedSession {
  name: string;
  state: State<unknown>;
}

export type AnySession = Pick<Session<CommonSettings, unknown>, "name" | "members" | "get" | "set" | "pack"> & {
  rules: object;
};

/** These take effect with no new connection. */
const READING_SETTINGS = ["count", "filter", "timeout", "format"];
/** A misspelt property would otherwise let every message through, or send a tombstone. */
const NEVER_UNDEFINED = ["filter", "value"];

type Args<F> = F extends (...args: infer A) => unknown ? A : never;
type Answer<F> = F extends (...args: never[]) => infer R ? Awaited<R> : never;

/**
 * Settings, and the life of a connection. The connection itself is in a service worker, where it goes on working while
 * the scenario's thread is blocked.
 */
export abstract class Session<Settings extends CommonSettings, Connection> {
  abstract readonly rules: Rules<Settings>;
  /** The methods and getters that scripts may use. */
  abstract readonly members: string[];
  protected abstract readonly transport: Transport;
  /** What the settings point at, for messages. A session that has started cannot be pointed elsewhere. */
  protected abstract get address(): string;
  /** The argument of the transport's `connect`. */
  protected abstract connectOptions(): unknown;

  /** Whether each `send` goes by the settings of the moment, and not by those that it connected with. */
  protected readonly readsSettingsAnew: boolean = false;

  readonly #first: State<Settings>;
  /** For a session that came through `callSingle` or `callonce`: no scenario sees another's changes to the settings. */
  readonly #copies?: WeakMap<Scenario, State<Settings>>;

  constructor(readonly name: string, packed?: PackedSession) {
    this.#first = packed?.state as State<Settings> ?? { given: {}, settings: {} as Settings, accepted: [] };
    if (packed) this.#copies = new WeakMap();
  }

  protected get state(): State<Settings> {
    if (!this.#copies) return this.#first;
    const { root } = currentScenario();
    if (!this.#copies.has(root)) {
      const { given, settings, link, stopped, accepted } = this.#first;
      this.#copies.set(root, {
        given: { ...given },
        settings: { ...settings },
        link,
        stopped,
        accepted: [...accepted],
      });
    }
    return this.#copies.get(root)!;
  }

  protected get settings(): Settings {
    return this.state.settings;
  }

  protected get timeout(): number {
    return this.settings.timeout ?? (httpConfig(currentScenario()).readTimeout || defaultTimeout);
  }

  pack(): PackedSession {
    return { name: this.name, state: this.state };
  }

  get(name: string): unknown {
    return this.state.given[name] ?? null;
  }

  set(name: string, value: unknown): void {
    if (name === "config") return Object.entries(object(value, name)).forEach((entry) => this.set(...entry));
    const rules = this.rules as Record<string, Rule<unknown>>;
    if (!Object.hasOwn(rules, name)) {
      const names = Object.keys(rules);
      throw new KarateError(`a ${this.name} session has no setting "${name}"${didYouMean(name, names)}`, {
        hint: `its settings are ${names.join(", ")}`,
      });
    }
    if (value === undefined && NEVER_UNDEFINED.includes(name)) {
      throw new KarateError(`the ${name} is undefined`, { hint: "check its spelling; for none, give null" });
    }
    const { state } = this;
    const settings = state.settings as JsonObject;
    const before = settings[name];
    settings[name] = value === null || value === undefined ? undefined : rules[name](value, name);
    state.given[name] = value;
    if (!state.link || READING_SETTINGS.includes(name)) return;
    const differs = !this.readsSettingsAnew && toText(before) !== toText(settings[name]);
    state.link = { ...state.link, outdated: true, changed: differs ? name : state.link.changed };
  }

  get config(): JsonObject {
    return { ...this.state.given };
  }

  /** Connects, unless it is connected with these settings already. */
  start(): void {
    const { state, address } = this;
    const { link } = state;
    const scenario = currentScenario();
    if (link && !link.outdated && connections.call("isOpen", link.id)) return;
    // Other scenarios may still be using a connection that came from `callSingle`.
    if (!this.#copies || link?.id !== this.#first.link?.id) this.stop();
    const owner = scenario.isSharing() ? undefined : thread.id;
    const id = this.#withMask(() => connections.call("open", this.transport, this.connectOptions(), owner));
    Object.assign(state, { link: { id, address }, stopped: false, accepted: [] });
    scenario.onEnd(() => this.#close(id, scenario));
    this.opened();
  }

  stop(): void {
    const { state } = this;
    if (!state.link) return;
    const { id } = state.link;
    Object.assign(state, { link: undefined, stopped: true });
    runBlocking(this.#close(id, currentScenario()));
  }

  close(): void {
    this.stop();
  }

  protected opened(): void {
    this.log("connected");
  }

  /** Hears what the connection still held when it was closed. */
  protected closed(_unread: Entry[], _scenario: Scenario): void {}

  protected required<Name extends keyof Settings & string>(name: Name): NonNullable<Settings[Name]> {
    return this.settings[name] ?? this.fail(`the ${this.name} session has no ${name}`, `set it: session.${name} = …`);
  }

  /** The id of the connection. The first use starts the session. */
  protected connectionId(): string {
    const { state } = this;
    if (state.stopped) this.fail(`the ${this.name} session has been stopped`, "start() connects it again");
    if (!state.link) this.start();
    if (state.link!.address !== this.address) {
      this.fail(`the session was started for ${state.link!.address}, not ${this.address}`, "call start() again");
    }
    const { id, changed } = state.link!;
    if (changed) this.fail(`the session was started before "${changed}" was changed`, "call start() again");
    return id;
  }

  protected invoke<M extends keyof Connection & string>(method: M, ...args: Args<Connection[M]>) {
    const id = this.connectionId();
    return this.#withMask(() => connections.call("invoke", id, method, args)) as Answer<Connection[M]>;
  }

  protected log(event: string, ...content: [] | [unknown]): void {
    logTraffic(currentScenario(), [this.transport, this.address, event].filter(Boolean).join(" "), ...content);
  }

  protected fail(message: string, hint?: string): never {
    throw new KarateError(masked(currentScenario(), message), { hint });
  }

  /** An error may quote a URL with a token in it. */
  #withMask<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      if (error instanceof KarateError) error.message = masked(currentScenario(), error.message);
      throw error;
    }
  }

  *#close(id: string, scenario: Scenario): Task {
    // A scenario that has failed need not wait for answers that it would never read.
    this.closed(yield* connections.task("close", id, scenario.failed ? 0 : this.timeout), scenario);
  }
}
