// Prepares values for structured cloning, which on its own refuses functions and forgets classes and number spellings.
import { limitExceeded, limits } from "../../base/limits.ts";
import { packJava, unpackJava } from "../../java/transfer.ts";
import { exportFidelity, type Fidelity, importFidelity } from "../../values/fidelity.ts";
import { isPlainObject, isXml, type JsonObject } from "../../values/kinds.ts";
import { parseXml, stringifyXml } from "../../values/xml.ts";
import type { Reference } from "./references.ts";

type Special =
  | { reference: Reference }
  | { xml: string }
  | { className: string; state: unknown }
  | { setOf: unknown[] }
  | { mapOf: [unknown, unknown][] };

/** Cloning keeps the identity of objects, so the tables can name parts of `root`. */
export interface Encoded {
  root: unknown;
  specials: Map<object, Special>;
  fidelity: Map<object, Fidelity>;
}

/** How one thread treats the values that are not copied. */
export interface Peer {
  /** A reference for a value that must not be copied, although it may look like data. */
  claim(value: object): Reference | undefined;
  refer(value: object): Reference;
  revive(reference: Reference): unknown;
}

export function encode(root: unknown, peer: Peer): Encoded {
  const encoded: Encoded = { root, specials: new Map(), fidelity: new Map() };
  const seen = new Map<object, unknown>();
  encoded.root = visit(root, 0);
  return encoded;

  function visit(value: unknown, depth: number): unknown {
    if (typeof value === "symbol") return value.toString();
    if (Object(value) !== value) return value;
    if (depth > limits.nestingDepth + 2) throw limitExceeded("nestingDepth", "the nesting of a helper's value");
    const object = value as object;
    if (seen.has(object)) return seen.get(object);
    const inner = (member: unknown) => visit(member, depth + 1);
    const special = (describe: () => Special) => {
      const placeholder = {};
      seen.set(object, placeholder);
      encoded.specials.set(placeholder, describe());
      return placeholder;
    };

    const claimed = peer.claim(object);
    if (claimed) return special(() => ({ reference: claimed }));
    if (isXml(object)) return special(() => ({ xml: stringifyXml(object) }));
    const java = packJava(object);
    if (java) return special(() => ({ className: java.className, state: inner(java.state) }));
    if (Array.isArray(object) || isPlainObject(object)) return copyContainer(object, inner);
    // A Buffer is often a view of a pool that holds others' data, all of which cloning would send.
    if (object instanceof Uint8Array) return new Uint8Array(object);
    if (object instanceof Set) return special(() => ({ setOf: Array.from(object, inner) }));
    if (object instanceof Map) {
      return special(() => ({ mapOf: Array.from(object, ([key, member]) => [inner(key), inner(member)]) }));
    }
    return clonesAsItIs(object) ? object : special(() => ({ reference: peer.refer(object) }));
  }

  function copyContainer(container: JsonObject | unknown[], inner: (member: unknown) => unknown): object {
    const copy = Array.isArray(container) ? [] : Object.create(null);
    seen.set(container, copy);
    for (const key of Array.isArray(container) ? container.keys() : Object.keys(container)) {
      copy[key] = inner((container as JsonObject)[key]);
    }
    const fidelity = exportFidelity(container);
    if (fidelity) encoded.fidelity.set(copy, fidelity);
    return copy;
  }
}

function clonesAsItIs(object: object): boolean {
  return ArrayBuffer.isView(object) || [Date, RegExp, ArrayBuffer, Error].some((type) => object instanceof type);
}

/** Uses up `encoded`. */
export function decode({ root, specials, fidelity }: Encoded, peer: Peer): unknown {
  for (const [container, spelling] of fidelity) importFidelity(container, spelling);
  const made = new Map<object, unknown>();
  return specials.size === 0 ? root : visit(root);

  function visit(value: unknown): unknown {
    if (!Array.isArray(value) && !isPlainObject(value)) return value;
    if (made.has(value)) return made.get(value);
    const special = specials.get(value);
    if (special) return made.set(value, make(special, value)).get(value);
    made.set(value, value);
    for (const key of Object.keys(value)) Reflect.set(value, key, visit(Reflect.get(value, key)));
    return value;
  }

  function make(special: Special, placeholder: object): unknown {
    if ("reference" in special) return peer.revive(special.reference);
    if ("xml" in special) return special.xml ? parseXml(special.xml) : null;
    if ("className" in special) return unpackJava({ className: special.className, state: visit(special.state) });
    if ("setOf" in special) {
      const set = new Set();
      made.set(placeholder, set);
      for (const item of special.setOf) set.add(visit(item));
      return set;
    }
    const map = new Map();
    made.set(placeholder, map);
    for (const [key, member] of special.mapOf) map.set(visit(key), visit(member));
    return map;
  }
}

export function referencesIn({ specials }: Encoded): Reference[] {
  return [...specials.values()].flatMap((special) => "reference" in special ? [special.reference] : []);
}
