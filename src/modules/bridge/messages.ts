import type { LogLevel } from "../../engine/results.ts";
import type { CallbackRef } from "../../threads/callback.ts";
import type { PackedError } from "../../threads/packed_error.ts";
import type { Encoded } from "./codec.ts";
import type { OperationName } from "./operations.ts";

/** From a scenario's thread to the helpers'. */
export interface Request {
  operation: OperationName | "import" | "importClass";
  args: Encoded;
  /** Takes `Notice`s. */
  client: CallbackRef;
  scenario: number;
  /** The helpers' thread stores `serial` in `started` as it begins, so that one it never began can be sent again. */
  serial: number;
  started: Int32Array;
  /** See `offerToModules`. */
  offers: Record<string, string>;
}

export type Outcome = { value: Encoded } | { error: PackedError };

/** From the helpers' thread to a scenario's. */
export type Notice =
  | { kind: "hello" }
  | { kind: "log"; scenario: number; level: LogLevel; text: string }
  | { kind: "giveBack"; id: number; count: number }
  /** Its outcome goes to the service's `answer`. */
  | { kind: "question"; id: number; operation: OperationName; args: Encoded };
