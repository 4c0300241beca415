import { didYouMean } from "../base/nearest.ts";
import { shallowCopy } from "../values/copy.ts";
import { numberText, setNumberText } from "../values/fidelity.ts";
import { registry } from "./capability.ts";
import { active } from "./current.ts";

/**
 * Variables, as scripts see them. A scenario's own are own properties, and those that it inherited from a caller are
 * on the prototype. Behind those stand the built-in names, and last a proxy for everything that depends on the moment.
 */
export type Scope = Record<string, unknown>;

// A worker's other globals (`name`, `self`, `close`…) stay hidden, so that they cannot pass for variables.
const PLATFORM_NAMES = new Set(
  `AbortController AbortSignal AggregateError ArrayBuffer BigInt Blob DataView Deno EvalError Float32Array Float64Array
  FormData Headers Int8Array Int16Array Int32Array Intl Promise Proxy RangeError ReferenceError Reflect Request
  Response Symbol SyntaxError Temporal TextDecoder TextEncoder URIError URL URLSearchParams Uint8Array Uint16Array
  Uint32Array WeakMap WeakSet WebSocket atob btoa clearInterval clearTimeout crypto decodeURI escape encodeURI fetch
  queueMicrotask setInterval setTimeout structuredClone unescape`.split(/\s+/),
);

const MISSING = Symbol("missing");

/** A function may run in another scenario than the one that defined it, and then sees that one's variables too. */
function lookUpNow(name: string): unknown {
  if (active) {
    const holder = holderOf(active.variables, name);
    if (holder) return holder[name];
    const value = registry.globals.get(name)?.(active);
    if (value !== undefined) return value;
  }
  if (!PLATFORM_NAMES.has(name)) return MISSING;
  const value = Reflect.get(globalThis, name);
  // Functions such as `setTimeout` refuse to be called as methods of the scope.
  return typeof value === "function" && /^[a-z]/.test(name) ? value.bind(globalThis) : value;
}

function notDefined(name: string): ReferenceError {
  const known = active ? Object.keys(allVariables(active.variables)) : [];
  const asPackage = /^(org|io|net)$/.test(name)
    ? `. If it starts the name of a Java class, supply that as a module on the classpath: ${name}/…/ClassName.ts`
    : "";
  return new ReferenceError(`${name} is not defined${didYouMean(name, known) || asPackage}`);
}

const lastResort = new Proxy(Object.create(null), {
  has: (_target, name) => typeof name === "string" && lookUpNow(name) !== MISSING,
  get(_target, name) {
    if (typeof name !== "string") return undefined;
    const value = lookUpNow(name);
    if (value === MISSING) throw notDefined(name);
    return value;
  },
});

/** Names that mean the same in every scenario. */
export const builtins: Scope = Object.assign(Object.create(lastResort), {
  karate: registry.karate,
  Array,
  Boolean,
  Date,
  Error,
  Map,
  Math,
  Number,
  Object,
  RegExp,
  Set,
  String,
  TypeError,
  decodeURIComponent,
  encodeURIComponent,
  isFinite,
  isNaN,
  parseFloat,
  parseInt,
});

export function newScope(): Scope {
  return Object.create(builtins);
}

/** A scope as `globalThis`, on which a name that is missing is `undefined` rather than an error. */
export function asGlobalObject(scope: Scope): Scope {
  return new Proxy(scope, { get: (_target, name) => name in scope ? Reflect.get(scope, name) : undefined });
}

/** The scope of a callee that is not to change its caller's variables. As in JVM Karate, the copies are shallow. */
export function isolatedScope(caller: Scope): Scope {
  const inherited = newScope();
  const variables = allVariables(caller);
  for (const name in variables) {
    const value = inherited[name] = shallowCopy(variables[name]);
    if (typeof value === "number") setNumberText(inherited, name, numberText(holderOf(caller, name)!, name));
  }
  return Object.create(inherited);
}

const toCurrentScenario: Scope = new Proxy(Object.create(null), {
  has: (_target, name) => name in builtins,
  get: (_target, name) => Reflect.get(builtins, name),
  set: (_target, name, value) => active !== undefined && Reflect.set(active.variables, name, value),
});

/** A scope that belongs to no scenario: what it does not hold is read from, and assigned in, the current one. */
export function detachedScope(): Scope {
  return Object.create(toCurrentScenario);
}

/** The layer of a scope that holds a variable, if it is one. */
export function holderOf(scope: Scope, name: string): Scope | undefined {
  for (let layer = scope; layer !== builtins && layer !== toCurrentScenario; layer = Object.getPrototypeOf(layer)) {
    if (Object.hasOwn(layer, name)) return layer;
  }
}

export function allVariables(scope: Scope): Record<string, unknown> {
  if (scope === builtins) return Object.create(null);
  return Object.assign(allVariables(Object.getPrototypeOf(scope)), scope);
}
