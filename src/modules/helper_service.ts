// The one thread in which all helper modules run, so that their state is one for the run, as a Java class's is.
import { KarateError } from "../base/errors.ts";
import type { CallbackRef } from "../threads/callback.ts";
import { fullMessage, type PackedError, packError } from "../threads/packed_error.ts";
import { explainRefusal } from "../threads/permissions.ts";
import { reportFault, thread } from "../threads/thread.ts";
import { placeOfError } from "../threads/user_module.ts";
import { isPlainObject } from "../values/kinds.ts";
import { decode, encode, type Peer, referencesIn } from "./bridge/codec.ts";
import type { Outcome, Request } from "./bridge/messages.ts";
import { follow, isNamespace, operate, type OperationName } from "./bridge/operations.ts";
import { arityOf, Borrower, labelOf, Lender, type Reference, referenceOf } from "./bridge/references.ts";
import { standIn } from "./bridge/stand_in.ts";
import { markChildren } from "./children.ts";
import { asCall, type Call, currentCall } from "./current_call.ts";
import { installModuleGlobals } from "./module_globals.ts";
import { classReference, loadedModule, loadModule, moduleReference } from "./module_table.ts";
import { offers } from "./offers.ts";
import { askClient, stopBlockingFor, tell } from "./questions.ts";

export { endChildren as shutdown } from "./children.ts";
export { answer } from "./questions.ts";

const lender = new Lender();
const peers = new Map<number, Peer>();
/** Objects that are encoded as the reference they are paired with. */
const moduleTokens = new WeakMap<object, Reference>();

// A helper's own frame may lie below many of a library's.
Error.stackTraceLimit = 50;

markChildren();
installModuleGlobals(({ client, scenario }) =>
  peerOf(client).revive({ root: { thread: client.callbackThread, scenario }, keys: [], label: "karate" }) as object
);

thread.onStrayError = (error) => {
  const call = currentCall();
  if (call?.pending && call.fail) return call.fail(error);
  const { message, details } = describe(error);
  const place = details?.file ? ` at ${details.file}:${details.line}` : "";
  reportFault(`a promise or timer of a helper module failed${place}: ${explainRefusal(message)}`);
};

export function perform(request: Request): Outcome | Promise<Outcome> {
  const { client, scenario, started, serial } = request;
  Atomics.store(started, 0, serial);
  Object.assign(offers, request.offers);
  const call: Call = { client, scenario, pending: true, lateAnswers: [] };
  const finish = (result: () => unknown): Outcome => {
    try {
      return { value: asCall(call, () => encode(result(), peerOf(client))) };
    } catch (error) {
      return fail(error);
    } finally {
      call.pending = false;
    }
  };
  const fail = (error: unknown): Outcome => {
    call.pending = false;
    return { error: describe(error) };
  };

  let result: unknown;
  try {
    result = asCall(call, () => begin(request));
  } catch (error) {
    return fail(error);
  }
  if (!isThenable(result) && call.lateAnswers.length === 0) return finish(() => result);
  stopBlockingFor(client.callbackThread);
  return new Promise((resolve, reject) => {
    call.fail = reject;
    asCall(call, () => settle(result, call).then(resolve, reject));
  }).then((value) => finish(() => value), fail);
}

export function takeBack(lenderThread: number, id: number, count: number): void {
  if (lenderThread === thread.id) lender.takeBack(id, count);
}

function begin(request: Request): unknown {
  const { operation, args, client } = request;
  // After a restart, threads still hold references to modules.
  const missing = referencesIn(args).flatMap(({ root }) => "specifier" in root && !loadedModule(root) ? [root] : []);
  if (missing.length > 0) return Promise.all(missing.map(loadModule)).then(() => begin(request));
  const values = decode(args, peerOf(client)) as [string, string];
  if (operation !== "import" && operation !== "importClass") return operate(operation, values);
  return (operation === "import" ? moduleReference : classReference)(...values).then((reference) => {
    const token = {};
    moduleTokens.set(token, reference);
    return token;
  });
}

async function settle(result: unknown, call: Call): Promise<unknown> {
  const value = await result;
  for (const answer of call.lateAnswers) await answer.requireUsed();
  return value;
}

function isThenable(value: unknown): boolean {
  return Object(value) === value && "then" in (value as object) && typeof Object(value).then === "function";
}

/** Libraries' errors have a `file` or a `line` of their own, which mean other things. */
function describe(error: unknown): PackedError {
  const packed = packError(error);
  const { file, line } = placeOfError(error) ?? {};
  // Node's sockets report a refused connection as one error for each address, with no message of its own.
  const message = error instanceof AggregateError && !error.message
    ? error.errors.map(fullMessage).join("; ")
    : packed.message;
  return { ...packed, message, kind: "karate", details: { ...packed.details, file, line } };
}

/** An object with functions has behaviour and state, which a copy would lose. */
function isMoreThanData(value: object): boolean {
  return isPlainObject(value) && (isNamespace(value) ||
    Object.values(Object.getOwnPropertyDescriptors(value)).some((member) => typeof member.value === "function"));
}

function peerOf(client: CallbackRef): Peer {
  const clientThread = client.callbackThread;
  if (peers.has(clientThread)) return peers.get(clientThread)!;
  const ask = (operation: OperationName, ...args: unknown[]) => askClient(client, peer, operation, args);
  const borrower = new Borrower(
    (reference) => reference.arity === undefined ? standIn(reference, { ask }) : callbackFor(reference, ask),
    (_thread, id, count) => tell(client, { kind: "giveBack", id, count }),
  );
  const peer: Peer = {
    claim(value) {
      const borrowed = referenceOf.get(value);
      if (borrowed) {
        return "thread" in borrowed.root && borrowed.root.thread === clientThread ? borrowed : peer.refer(value);
      }
      return moduleTokens.get(value) ?? (isMoreThanData(value) ? peer.refer(value) : undefined);
    },
    refer: (value) => ({
      root: { thread: thread.id, id: lender.lend(value) },
      keys: [],
      arity: arityOf(value),
      label: labelOf(value),
    }),
    revive(reference) {
      const { root, keys, label } = reference;
      if ("specifier" in root) return follow(loadedModule(root), keys);
      if (root.thread === clientThread) return borrower.standInFor(reference);
      const value = root.thread === thread.id && "id" in root && lender.valueOf(root.id);
      if (value) return follow(value, keys);
      throw new KarateError(`${label} no longer exists`, {
        hint: "a helper's objects last for one run, and are lost if a stuck helper makes the modules restart",
      });
    },
  };
  peers.set(clientThread, peer);
  return peer;
}

/** A real function, since libraries look at a listener's length and properties. */
function callbackFor(reference: Reference, ask: (operation: OperationName, ...args: unknown[]) => unknown): object {
  const callback = (...args: unknown[]): unknown => ask("call", callback, undefined, args);
  referenceOf.set(callback, reference);
  return Object.defineProperties(callback, { length: { value: reference.arity }, name: { value: reference.label } });
}
