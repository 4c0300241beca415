import { packJava } from "../../java/transfer.ts";
import { exportFidelity } from "../../values/fidelity.ts";
import { isPlainObject, isXml, keysOf } from "../../values/kinds.ts";
import { stringifyXml } from "../../values/xml.ts";
import { builtins } from "../scope.ts";
import { userSourceOf } from "../script/compile.ts";
import { isUntrusted } from "../untrusted.ts";
import { isSameVariable, type Variable, variablesOf } from "./closures.ts";
import {
  type FunctionNode,
  type Node,
  PACK_HANDLE,
  type Packed,
  type PackedHandle,
  type Ref,
  unpackedFunctions,
} from "./packed.ts";

/** Turns a script's value into plain data from which `unpack` makes a copy on any thread. */
export function pack(value: unknown): Packed {
  return new Packer().pack(value);
}

class Packer {
  readonly #nodes: Node[] = [];
  readonly #seen = new Map<unknown, Ref>();
  readonly #variables: Variable[] = [];
  readonly #cells: Ref[] = [];
  readonly #changing = new Set<number>();
  readonly #untrusted = new Set<string>();

  pack(value: unknown): Packed {
    const packed: Packed = { root: this.#ref(value), nodes: this.#nodes, cells: this.#cells };
    if (this.#changing.size > 0) packed.changing = { id: crypto.randomUUID(), cells: [...this.#changing] };
    if (this.#untrusted.size > 0) packed.untrusted = [...this.#untrusted];
    return packed;
  }

  #ref(value: unknown): Ref {
    if (typeof value === "string" && isUntrusted(value)) this.#untrusted.add(value);
    if (value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) {
      return value as Ref;
    }
    let ref = this.#seen.get(value) as [number] | undefined;
    if (!ref) {
      // The index is taken first, for a cycle to refer to.
      this.#seen.set(value, ref = [this.#nodes.length++]);
      this.#nodes[ref[0]] = this.#node(value);
    }
    return ref;
  }

  #node(value: unknown): Node {
    const type = typeof value;
    if (type === "undefined" || type === "number" || type === "bigint") return { kind: type, text: String(value) };
    if (type === "symbol") return { kind: "opaque", description: "a symbol" };
    if (isXml(value)) return { kind: "xml", text: stringifyXml(value) };
    const object = value as object;
    const unpacked = unpackedFunctions.get(object);
    if (unpacked) return { kind: "unpacked", ...unpacked };
    const java = packJava(object);
    if (java) return { kind: "java", className: java.className, state: this.#ref(java.state) };
    const handle: PackedHandle | undefined = Reflect.get(object, PACK_HANDLE)?.call(object);
    if (handle) return { kind: "handle", url: handle.url, state: this.#ref(handle.state) };
    if (object === builtins.karate) return { kind: "builtin", path: ["karate"] };
    return typeof object === "function" ? this.#function(object) : this.#object(object);
  }

  #object(object: object): Node {
    const fidelity = exportFidelity(object);
    const numbers = fidelity?.numbers && [...fidelity.numbers];
    if (Array.isArray(object)) return { kind: "list", items: this.#refs(object), numbers };
    if (isPlainObject(object)) return { kind: "map", ...this.#members(object), numbers, reordered: !!fidelity?.order };
    if (object instanceof Uint8Array) return { kind: "bytes", bytes: object.slice() };
    if (object instanceof SharedArrayBuffer) return { kind: "shared", buffer: object };
    if (object instanceof Date) return { kind: "date", text: String(object.getTime()) };
    if (object instanceof RegExp) return { kind: "regexp", source: object.source, flags: object.flags };
    if (object instanceof Error) return { kind: "error", text: object.message };
    if (object instanceof Map) return { kind: "Map", items: this.#refs([...object].flat()) };
    if (object instanceof Set) return { kind: "Set", items: this.#refs([...object]) };
    const type = Object.getPrototypeOf(object).constructor;
    if (typeof type === "function" && (userSourceOf(type) || isClass(type) || unpackedFunctions.has(type))) {
      return { kind: "instance", type: this.#ref(type), ...this.#members(object) };
    }
    return { kind: "opaque", description: `an instance of ${type?.name ?? "a class"}` };
  }

  #refs(items: unknown[]): Ref[] {
    return Array.from(items, (item) => this.#ref(item));
  }

  #members(object: object): { keys: string[]; values: Ref[] } {
    const keys = keysOf(object);
    return { keys, values: keys.map((key) => this.#ref(Reflect.get(object, key))) };
  }

  #function(fn: CallableFunction): Node {
    const source = userSourceOf(fn) ?? (isClass(fn) ? String(fn) : undefined);
    if (source === undefined) {
      const path = builtinPath(fn);
      return path ? { kind: "builtin", path } : { kind: "opaque", description: `the built-in function ${fn.name}` };
    }
    const cells = Object.fromEntries(variablesOf(fn, source).map((variable) => [variable.name, this.#cell(variable)]));
    const node: FunctionNode = { kind: "function", source, cells };
    if (Object.keys(fn).length > 0) node.members = this.#ref({ ...fn });
    if (fn.prototype && Object.keys(fn.prototype).length > 0) node.prototype = this.#ref({ ...fn.prototype });
    return node;
  }

  #cell(variable: Variable): number {
    let index = this.#variables.findIndex((known) => isSameVariable(known, variable));
    if (index < 0) {
      index = this.#variables.push(variable) - 1;
      this.#cells[index] = this.#ref(variable.value);
    }
    if (variable.changed) this.#changing.add(index);
    return index;
  }
}

/** A class without methods has nothing in it that was rewritten. */
function isClass(fn: object): boolean {
  return /^class\b[^(]*$/.test(Function.prototype.toString.call(fn));
}

/** `['Math', 'max']` for `Math.max`. */
function builtinPath(fn: unknown): string[] | undefined {
  for (const [name, builtin] of Object.entries(builtins)) {
    if (builtin === fn) return [name];
    const members = Object.entries(Object.getOwnPropertyDescriptors(builtin));
    const [member] = members.find(([, { value }]) => value === fn) ?? [];
    if (member) return [name, member];
  }
}
