import { KarateError, messageOf } from "../base/errors.ts";
import { currentScenario } from "../engine/current.ts";
import { exchange } from "../engine/http/exchange.ts";
import { logToConsole } from "../engine/log.ts";
import { parseUrl } from "../http/url.ts";
import { isRefusal } from "../threads/permissions.ts";
import { service } from "../threads/service.ts";
import { runBlocking, sleepBlocking } from "../threads/task.ts";
import { millisecondsOf } from "./signal.ts";

export interface Polling {
  /** Default: 30. */
  attempts?: number;
  /** Milliseconds between attempts. Default: 250 for a port, 1000 for a URL. */
  interval?: number;
}

const ATTEMPT_MS = 5000;

const ports = service<typeof import("./port_service.ts")>(import.meta.resolve("./port_service.ts"));

/** Whether the port came to accept connections. `hopeless` ends the wait early. */
export function waitForPort(host: string, port: unknown, polling: Polling, hopeless?: () => boolean): boolean {
  const number = portOf(port, "waitForPort");
  const { attempts, interval = 250 } = polling;
  const attempt = () => ports.call("probePort", String(host), number, ATTEMPT_MS);
  return poll(`${host}:${port}`, attempt, { attempts, interval }, hopeless);
}

/** Whether the URL came to answer with a 2xx status. */
export function waitForHttp(url: string, { attempts, interval = 1000 }: Polling, hopeless?: () => boolean): boolean {
  // No number of attempts will mend a malformed URL.
  parseUrl(String(url));
  const request = { method: "GET", url, headers: [], options: { connectTimeout: ATTEMPT_MS, readTimeout: ATTEMPT_MS } };
  const attempt = () => {
    try {
      const { status } = runBlocking(exchange(currentScenario(), request));
      return status >= 200 && status < 300 ? undefined : `status ${status}`;
    } catch (error) {
      if (isRefusal(messageOf(error))) throw error;
      return messageOf(error);
    }
  };
  return poll(url, attempt, { attempts, interval }, hopeless);
}

/** `attempt` gives what went wrong, if anything. */
function poll(target: string, attempt: () => string | undefined, polling: Polling, hopeless?: () => boolean): boolean {
  const { attempts = 30 } = polling;
  const interval = millisecondsOf(polling.interval, "the interval between attempts");
  for (let count = 1;; count++) {
    const fault = attempt();
    if (fault === undefined) return true;
    if (!(count < attempts) || hopeless?.()) {
      currentScenario().log("warn", `gave up waiting for ${target} at attempt ${count}: ${fault}`);
      return false;
    }
    sleepBlocking(interval);
  }
}

/** `karate.stop`: holds the scenario until something connects to the port. */
export function stop(wanted: unknown = 0): void {
  const port = ports.call("openGate", portOf(wanted, "karate.stop"));
  logToConsole("warn", `stopped; to go on, open http://127.0.0.1:${port}`, "warn");
  ports.within(Infinity).call("awaitVisitor", port);
}

function portOf(value: unknown, user: string): number {
  const port = /^\d+$/.test(String(value)) ? Number(value) : NaN;
  if (!(port <= 65535)) throw new KarateError(`${user} needs a port from 0 to 65535, but got ${value}`);
  return port;
}
