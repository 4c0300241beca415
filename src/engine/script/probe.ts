import { type Closure, scriptSupport } from "./support.ts";

// A probed function's parameters are bound before it can answer, so it gets arguments that fit any pattern.
const anything: unknown = new Proxy(() => {}, {
  get: (_target, key) =>
    key === Symbol.iterator ? () => Array(16).fill(anything).values() : key === Symbol.toPrimitive ? () => 0 : anything,
});
const ARGUMENTS = Array(16).fill(anything);

/** Asks a function of a script for its scope and the variables that it closes over. Its body does not run. */
export function probe(fn: CallableFunction, isClass = false): Closure | undefined {
  scriptSupport.closure = undefined;
  scriptSupport.probing = true;
  try {
    const answer = isClass ? Reflect.construct(fn, ARGUMENTS) : fn(...ARGUMENTS);
    // A generator's body starts at its first `next`.
    if (!scriptSupport.closure) answer?.next?.();
    return scriptSupport.closure;
  } catch {
    return undefined;
  } finally {
    scriptSupport.probing = false;
  }
}
