// A scenario thread's side of the bridge to helper modules.
import { KarateError } from "../base/errors.ts";
import { registry } from "../engine/capability.ts";
import { active, withCurrent } from "../engine/current.ts";
import { describeError } from "../engine/failure.ts";
import { logToConsole } from "../engine/log.ts";
import type { Scenario } from "../engine/scenario.ts";
import { PACK_HANDLE, type PackedHandle } from "../engine/transfer/packed.ts";
import { exportCallback } from "../threads/callback.ts";
import type { Link } from "../threads/link.ts";
import { packError, unpackError } from "../threads/packed_error.ts";
import { serviceLink } from "../threads/service.ts";
import { thread } from "../threads/thread.ts";
import { decode, encode, type Peer, referencesIn } from "./bridge/codec.ts";
import type { Notice, Outcome, Request } from "./bridge/messages.ts";
import { follow, operate } from "./bridge/operations.ts";
import { arityOf, Borrower, labelOf, Lender, type Reference, referenceOf } from "./bridge/references.ts";
import { standIn } from "./bridge/stand_in.ts";
import { offers } from "./offers.ts";
import { numberOf, scenarioNumbered } from "./scenario_numbers.ts";

const helpersLink = () => serviceLink(import.meta.resolve("./helper_service.ts"));

const MAX_ATTEMPTS = 5;
const standInOptions = { ask: askHelpers, symbols: { [PACK_HANDLE]: packHandle } };

const client = exportCallback(hear);
const started = new Int32Array(new SharedArrayBuffer(4));
let lastSerial = 0;
/** The link whose other end is blocked until this thread has answered it. */
let questioner: Link | undefined;

const lender = new Lender();
/** The scenario that last lent each value, as part of which it is used. */
const lentBy = new WeakMap<object, Scenario | undefined>();
const borrower = new Borrower(
  (reference) => standIn(reference, standInOptions),
  (lenderThread, id, count) => helpersLink().notify("takeBack", [lenderThread, id, count]),
);

const peer: Peer = {
  claim: (value) =>
    value === registry.karate
      ? { root: { thread: thread.id, scenario: numberOf(active) }, keys: [], label: "karate" }
      : referenceOf.get(value),

  refer(value) {
    lentBy.set(value, active);
    return {
      root: { thread: thread.id, id: lender.lend(value) },
      keys: [],
      arity: arityOf(value),
      label: labelOf(value),
    };
  },

  revive(reference) {
    const { root, keys } = reference;
    if ("specifier" in root || root.thread !== thread.id) return borrower.standInFor(reference);
    return follow("id" in root ? lender.valueOf(root.id) : registry.karate, keys);
  },
};

/** Blocks until the helpers' thread has done it, even if that takes a promise. */
export function askHelpers(operation: Request["operation"], ...args: unknown[]): unknown {
  const isImport = operation === "import" || operation === "importClass";
  const serial = ++lastSerial;
  const scenario = numberOf(active);
  const request: Request = { operation, args: encode(args, peer), client, scenario, serial, started, offers };
  let outcome: Outcome | undefined;
  for (let attempt = 1; !outcome; attempt++) {
    const link = helpersLink();
    try {
      outcome = link.callBlocking("perform", [request], undefined, link === questioner) as Outcome;
    } catch (error) {
      // The thread was stuck for another scenario, and has been ended. The next call starts a new one.
      const repeatable = isImport || Atomics.load(started, 0) < serial;
      if (!link.closed || !repeatable || attempt === MAX_ATTEMPTS) throw error;
    }
  }
  if ("error" in outcome) throw unpackError(outcome.error);
  return decode(outcome.value, peer);
}

function hear(notice: Notice): void {
  if (notice.kind === "giveBack") lender.takeBack(notice.id, notice.count);
  if (notice.kind === "question") answer(notice);
  if (notice.kind !== "log") return;
  const scenario = scenarioNumbered(notice.scenario);
  if (scenario) scenario.log(notice.level, notice.text);
  else logToConsole(notice.level, notice.text);
}

function answer(question: Notice & { kind: "question" }): void {
  const [outer, link] = [questioner, helpersLink()];
  let outcome: Outcome;
  questioner = link;
  try {
    outcome = { value: withCurrent(scenarioOf(question)!, () => encode(carryOut(question), peer)) };
  } catch (error) {
    outcome = { error: { ...packError(error), message: describeError(error) } };
  } finally {
    questioner = outer;
  }
  link.call("answer", [question.id, outcome], true).catch(() => {});
}

/** The first reference is the one that the question is about. */
function scenarioOf({ args }: Notice & { kind: "question" }): Scenario | undefined {
  const [{ root }] = referencesIn(args);
  if ("scenario" in root) return scenarioNumbered(root.scenario);
  return "id" in root ? lentBy.get(lender.valueOf(root.id)!) : undefined;
}

function carryOut({ operation, args }: Notice & { kind: "question" }): unknown {
  const decoded = decode(args, peer) as unknown[];
  // A helper may keep `karate` and go on reporting to it, as a Java thread can.
  if (!active && operation === "callMember" && ["signal", "capturePerfEvent"].includes(decoded[1] as string)) return;
  const value = operate(operation, decoded);
  if (!(value instanceof Promise)) return value;
  value.catch(() => {});
  throw new KarateError("a function that a feature gives to a helper cannot be async", {
    hint: "drop async and await: in a feature, a helper's async functions give their results directly",
  });
}

/** What `callSingle` has stored must stay valid when the thread that first held it is done with it. */
const shared = new Set<object>();

function packHandle(this: object): PackedHandle {
  shared.add(this);
  return { url: import.meta.resolve("./client.ts"), state: referenceOf.get(this) };
}

export function unpackHandle(reference: Reference): unknown {
  if (reference.keys.length === 0 || reference.arity === undefined) return borrower.standInFor(reference, 0);
  // A method needs its object, for `this`.
  const owner = standIn({ ...reference, keys: reference.keys.slice(0, -1) }, standInOptions);
  return standIn(reference, standInOptions, owner);
}
