import { messageOf } from "../base/errors.ts";
import type { Link } from "./link.ts";

/** This worker's place in the run, filled in as it starts. */
export const thread = {
  /** Unique in the run. */
  id: 0,
  /** To the main thread. */
  host: undefined as unknown as Link,
  /** The links of the threads that use this one as a service, by their ids. */
  clients: new Map<number, Link>(),
  /**
   * One number that the main thread can read even if this thread never yields. A scenario's worker keeps its line
   * there. A service that runs users' code keeps the id of the client it works for, or -1 between calls.
   */
  progress: new Int32Array(1) as Int32Array,
  /** One number for the whole run, by which the main thread tells workers that there is news to ask for. */
  sharedCounter: new Int32Array(1) as Int32Array,
  /** Hears of a rejected promise or a throwing timer that nothing caught. Unless replaced, it fails the run. */
  onStrayError: (error: unknown): void => reportFault(`uncaught error: ${messageOf(error)}`),
};

/** Fails the run for a fault that belongs to no scenario. */
export function reportFault(message: string): void {
  thread.host.notify("fault", [message]);
}
