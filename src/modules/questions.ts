// How a helper uses a feature's function or object. It blocks, so that a comparator or a predicate gives a plain value.
import { KarateError } from "../base/errors.ts";
import { type CallbackRef, invokeCallback, invokeCallbackBlocking } from "../threads/callback.ts";
import { waitUntil } from "../threads/link.ts";
import { unpackError } from "../threads/packed_error.ts";
import { thread } from "../threads/thread.ts";
import { decode, encode, type Peer } from "./bridge/codec.ts";
import type { Notice, Outcome } from "./bridge/messages.ts";
import type { OperationName } from "./bridge/operations.ts";
import { currentCall, workingFor } from "./current_call.ts";

interface Question {
  client: number;
  outcome?: Outcome;
  /** Set when this thread has stopped blocking for the answer. */
  late?: PromiseWithResolvers<Outcome>;
}

const open = new Map<number, Question>();
const greeted = new Set<number>();
let lastId = 0;

/** The answer of a function that could not be waited for by blocking. It knows whether anyone has awaited it. */
export class LateAnswer extends Promise<unknown> {
  awaited = false;

  static override get [Symbol.species]() {
    return Promise;
  }

  override then<A, B>(...handlers: Parameters<Promise<unknown>["then"]>): Promise<A | B> {
    this.awaited = true;
    return super.then(...handlers) as Promise<A | B>;
  }

  /** A promise is truthy and is no number, so a helper that took it for the answer has computed nonsense. */
  async requireUsed(): Promise<void> {
    const value = await super.then(undefined, (error) => {
      if (!this.awaited) throw error;
    });
    if (this.awaited || value === undefined) return;
    throw new KarateError(
      "the helper did not await the feature's function, which calls an async function of a helper",
      {
        hint: "in the helper, await the result of the function that it is given",
      },
    );
  }
}

export function tell(client: CallbackRef, notice: Notice): void {
  // It fails only if the thread has been stopped.
  invokeCallback(client, notice).catch(() => {});
}

export function askClient(client: CallbackRef, peer: Peer, operation: OperationName, args: unknown[]): unknown {
  const question: Question = { client: client.callbackThread };
  const id = ++lastId;
  const gone = () => !thread.clients.has(question.client);
  workingFor(question.client, () => {
    // A blocking call teaches the other thread how to wake this one.
    if (!greeted.has(question.client)) invokeCallbackBlocking(client, [{ kind: "hello" }]);
    greeted.add(question.client);
    tell(client, { kind: "question", id, operation, args: encode(args, peer) });
    open.set(id, question);
    waitUntil(() => !!(question.outcome || question.late) || gone(), Infinity);
  });
  const read = (outcome: Outcome) => {
    if ("error" in outcome) throw unpackError(outcome.error);
    return decode(outcome.value, peer);
  };
  if (question.outcome) return read(question.outcome);
  if (!question.late) {
    open.delete(id);
    throw new KarateError("the scenario that gave this function has been stopped");
  }
  const answer = new LateAnswer((resolve, reject) => question.late!.promise.then(read).then(resolve, reject));
  const call = currentCall();
  if (call?.pending) {
    call.lateAnswers.push(answer);
    // `requireUsed` reports a failure that the helper ignores.
    Promise.prototype.then.call(answer, undefined, () => {});
  }
  return answer;
}

export function answer(id: number, outcome: Outcome): void {
  const question = open.get(id);
  if (!question) return;
  open.delete(id);
  question.outcome = outcome;
  question.late?.resolve(outcome);
}

/**
 * A feature's function has called an async helper, which needs the event loop that its own caller is blocking. That
 * caller then gets a promise of the function's result.
 */
export function stopBlockingFor(client: number): void {
  for (const question of open.values()) {
    if (question.client === client) question.late ??= Promise.withResolvers();
  }
}
