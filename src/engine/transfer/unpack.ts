import { KarateError } from "../../base/errors.ts";
import { loadSync } from "../../base/load_sync.ts";
import { unpackJava } from "../../java/transfer.ts";
import type { AnyFunction } from "../../threads/callback.ts";
import { importFidelity } from "../../values/fidelity.ts";
import { setOwn } from "../../values/kinds.ts";
import { parseXml } from "../../values/xml.ts";
import { runHost } from "../run_host.ts";
import { builtins, detachedScope } from "../scope.ts";
import { compileExpression } from "../script/compile.ts";
import { noteUntrusted } from "../untrusted.ts";
import { readFunction } from "./closures.ts";
import { pack } from "./pack.ts";
import { type FunctionNode, type Node, type Packed, type Ref, unpackedFunctions } from "./packed.ts";

/** Made values by node index. */
type Made = unknown[];

const unpackers = new WeakMap<Packed, Unpacker>();
const SHARED_KINDS = new Set<Node["kind"]>(["function", "handle", "unpacked"]);

/** A copy of a packed value. As in JVM Karate, all copies share their functions, but no data. */
export function unpack(packed: Packed): unknown {
  if (packed.untrusted) noteUntrusted(packed.untrusted);
  return unpackerOf(packed).value(packed.root, []);
}

function unpackerOf(packed: Packed): Unpacker {
  if (!unpackers.has(packed)) unpackers.set(packed, new Unpacker(packed));
  return unpackers.get(packed)!;
}

class Unpacker {
  readonly #packed: Packed;
  readonly #shared: Made = [];
  readonly #cells = new Map<number, unknown>();
  #holdsLock = false;

  constructor(packed: Packed) {
    this.#packed = packed;
  }

  value(ref: Ref, copy: Made): unknown {
    if (!Array.isArray(ref)) return ref;
    const index = ref[0];
    const node = this.#packed.nodes[index];
    const made = SHARED_KINDS.has(node.kind) ? this.#shared : copy;
    return made[index] ??= this.#make(node, index, made);
  }

  #make(node: Node, index: number, made: Made): unknown {
    const value = (ref: Ref) => this.value(ref, made);
    switch (node.kind) {
      case "list": {
        const list: unknown[] = made[index] = [];
        for (const item of node.items) list.push(value(item));
        return withNumbers(list, node.numbers);
      }
      case "map":
      case "instance": {
        const object = made[index] = node.kind === "map"
          ? {}
          : Object.create((value(node.type) as AnyFunction).prototype);
        node.keys.forEach((key, at) => {
          if (key === "__proto__") setOwn(object, key, value(node.values[at]));
          else object[key] = value(node.values[at]);
        });
        return node.kind === "map" ? withNumbers(object, node.numbers, node.reordered ? node.keys : undefined) : object;
      }
      case "Map": {
        const map = made[index] = new Map();
        for (let at = 0; at < node.items.length; at += 2) map.set(value(node.items[at]), value(node.items[at + 1]));
        return map;
      }
      case "Set":
        return node.items.reduce((set: Set<unknown>, item) => set.add(value(item)), made[index] = new Set());
      case "function":
        return this.#function(node, index);
      case "java":
        return unpackJava({ className: node.className, state: value(node.state) });
      case "handle":
        return loadSync<{ unpackHandle(state: unknown): unknown }>(node.url).unpackHandle(value(node.state));
      case "unpacked":
        return unpackerOf(node.from).value([node.index], []);
      default:
        return makeLeaf(node);
    }
  }

  #function(node: FunctionNode, index: number): AnyFunction {
    const scope = detachedScope();
    for (const [name, cell] of Object.entries(node.cells)) {
      Object.defineProperty(scope, name, { get: () => this.#cell(cell), set: (value) => this.#cells.set(cell, value) });
    }
    let fn = compileExpression(readFunction(node.source).expression)(scope) as AnyFunction;
    if (Object.values(node.cells).some((cell) => this.#packed.changing?.cells.includes(cell))) {
      fn = new Proxy(fn, { apply: (target, self, args) => this.#inStep(() => Reflect.apply(target, self, args)) });
    }
    this.#shared[index] = fn;
    unpackedFunctions.set(fn, { from: this.#packed, index });
    if (node.members) Object.assign(fn, this.value(node.members, this.#shared));
    if (node.prototype) Object.assign(fn.prototype, this.value(node.prototype, this.#shared));
    return fn;
  }

  #cell(cell: number): unknown {
    if (!this.#cells.has(cell)) this.#cells.set(cell, this.value(this.#packed.cells[cell], this.#shared));
    return this.#cells.get(cell);
  }

  /** A counter or a token cache in a closure is one for the whole run, however many threads call it. */
  #inStep(call: () => unknown): unknown {
    if (this.#holdsLock) return call();
    const { id, cells } = this.#packed.changing!;
    const latest = runHost.call("lockClosure", id);
    this.#holdsLock = true;
    try {
      if (latest) (unpack(latest) as unknown[]).forEach((value, at) => this.#cells.set(cells[at], value));
      return call();
    } finally {
      this.#holdsLock = false;
      runHost.notify("unlockClosure", id, pack(cells.map((cell) => this.#cell(cell))));
    }
  }
}

function withNumbers<T extends object>(container: T, numbers?: [string, string][], order?: string[]): T {
  if (numbers || order) {
    importFidelity(container, { numbers: numbers && new Map(numbers), order: order && new Set(order) });
  }
  return container;
}

function makeLeaf(node: Node): unknown {
  switch (node.kind) {
    case "bytes":
      return typeof node.bytes === "string" ? Uint8Array.fromBase64(node.bytes) : node.bytes.slice();
    case "shared":
      return node.buffer;
    case "number":
      return Number(node.text);
    case "bigint":
      return BigInt(node.text);
    case "xml":
      return node.text ? parseXml(node.text) : null;
    case "date":
      return new Date(Number(node.text));
    case "error":
      return new Error(node.text);
    case "regexp":
      return new RegExp(node.source, node.flags);
    case "builtin":
      return node.path.reduce((owner: object, name) => Reflect.get(owner, name), builtins);
    case "opaque":
      return unusable(node.description);
  }
}

/** A result may hold such a value without harm, so only its use is an error. */
function unusable(description: string): unknown {
  const refuse = (): never => {
    throw new KarateError(`${description} cannot be shared through callonce, callSingle or a computed Examples table`, {
      hint: "share a function that makes it instead",
    });
  };
  return new Proxy(function () {}, {
    apply: refuse,
    construct: refuse,
    get: (target, key) =>
      typeof key === "symbol" || key === "toJSON" || key in target ? Reflect.get(target, key) : refuse(),
  });
}
