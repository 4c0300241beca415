import { Remote } from "./service.ts";
import { thread } from "./thread.ts";

/** What the main thread does for every worker. */
export interface HostMethods {
  /** Awaits the `shutdown` of a service's instance, and ends its worker. */
  stopService(url: string, instance: string): void;
  /**
   * Gives a free loopback port (or `port` itself, if it is not 0) for a mock to listen on. In a sandboxed run,
   * workers that start afterwards may listen on it and reach it. Without a sandbox, 0 stays 0.
   */
  reservePort(port: number): number;
  releasePort(port: number): void;
  /** Whether `reservePort` gave this port, so that a worker started now can reach it. */
  isOwnPort(port: number): boolean;
}

/** The main thread's functions. `Methods` are those that the run added to the hub. */
export function host<Methods = HostMethods>(): Remote<Methods> {
  return new Remote(() => thread.host);
}
