import { currentScenario } from "../../engine/current.ts";
import type { Scenario } from "../../engine/scenario.ts";
import { listen, signal } from "../../scripting/signal.ts";
import { runBlocking } from "../../threads/task.ts";
import type { Batch } from "../inbox.ts";
import { masked } from "../log_traffic.ts";
import { callable, object } from "../rules.ts";
import { connections } from "../session.ts";
import { WebSocketSession, type WebSocketSettings } from "./websocket_session.ts";

export interface SocketArguments {
  url: unknown;
  handler: unknown;
  options: unknown;
  binary: boolean;
}

interface SocketSettings extends WebSocketSettings {
  /** Which kind of frame it hears. It drops the other kind. */
  binary?: boolean;
}

/** Karate 1's `karate.webSocket`: each message that the handler accepts becomes a signal for `listen`. */
export class SignallingSocket extends WebSocketSession<SocketSettings> {
  override readonly members = ["send", "sendBytes", "listen", "close", "stop", "status", "protocol"];
  /** The scenarios that have asked for the messages. A socket from `callSingle` goes from one to the next. */
  readonly #listeners = new WeakSet<Scenario>();

  open({ url, handler, options, binary }: SocketArguments): void {
    const given = object(options ?? {}, "the options of karate.webSocket");
    for (const [name, value] of Object.entries(given)) {
      if (Object.hasOwn(this.rules, name)) this.set(name, value);
      else currentScenario().log("warn", `karate.webSocket has no option "${name}"`);
    }
    this.set("url", url);
    if (handler !== null && handler !== undefined) {
      this.settings.filter = callable(handler, "karate.webSocket's handler");
    }
    this.settings.format ??= "text";
    this.settings.binary = binary;
    this.start();
    this.#subscribe();
  }

  override send(message: unknown): void {
    this.#subscribe();
    super.send(message);
  }

  listen(timeout: unknown): unknown {
    this.#subscribe();
    return runBlocking(listen(currentScenario(), timeout));
  }

  #subscribe(): void {
    const scenario = currentScenario();
    if (this.#listeners.has(scenario.root)) return;
    const id = this.connectionId();
    this.#listeners.add(scenario.root);
    connections.notify("forward", id, scenario.callback((batch: Batch) => this.#hear(batch, scenario)));
  }

  #hear({ entries, ending }: Batch, scenario: Scenario): boolean {
    const { binary } = this.settings;
    for (const entry of entries) {
      if (!("message" in entry) || (typeof entry.message !== "string") !== binary) continue;
      try {
        const message = this.received(entry.message);
        if (this.accepts(message)) signal(scenario, message);
      } catch (error) {
        scenario.root.strayErrors.push(error);
      }
    }
    if (ending?.failed) scenario.log("warn", masked(scenario, `${this.address}: ${ending.text}`));
    return true;
  }
}
