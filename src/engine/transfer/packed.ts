/** A primitive that JSON can hold, or the index of a node. */
export type Ref = string | number | boolean | null | [index: number];

export type Node =
  | { kind: "list"; items: Ref[]; numbers?: [string, string][] }
  | { kind: "map"; keys: string[]; values: Ref[]; numbers?: [string, string][]; reordered?: boolean }
  | { kind: "instance"; keys: string[]; values: Ref[]; type: Ref }
  | { kind: "Map" | "Set"; items: Ref[] }
  | { kind: "bytes"; bytes: Uint8Array | string }
  | { kind: "undefined" | "number" | "bigint" | "xml" | "date" | "error"; text: string }
  | { kind: "regexp"; source: string; flags: string }
  | { kind: "shared"; buffer: SharedArrayBuffer }
  | FunctionNode
  | { kind: "builtin"; path: string[] }
  | { kind: "java"; className: string; state: Ref }
  | { kind: "handle"; url: string; state: Ref }
  | { kind: "unpacked"; from: Packed; index: number }
  | { kind: "opaque"; description: string };

export interface FunctionNode {
  kind: "function";
  source: string;
  /** The cell of each variable that the function closes over. */
  cells: Record<string, number>;
  /** What was assigned to the function, and to its prototype. */
  members?: Ref;
  prototype?: Ref;
}

/** Any value of a script as plain data, with its cycles, functions and handles. */
export interface Packed {
  root: Ref;
  nodes: Node[];
  /** The values of closed-over variables. Functions that shared a variable share its cell. */
  cells: Ref[];
  /** Present if some function changes a cell. Threads then keep those cells in step, under this id. */
  changing?: { id: string; cells: number[] };
  /** The strings in it that came from a response. */
  untrusted?: string[];
}

/**
 * A value that stands for something outside its thread (a server, a connection) has a method of this name. It gives
 * the `import.meta.resolve` of a module, and a state; that module's `unpackHandle(state)` makes the value anew.
 */
export const PACK_HANDLE = Symbol.for("karate.packHandle");

export interface PackedHandle {
  url: string;
  state: unknown;
}

/** Functions that `unpack` made, so that packing one again keeps it tied to its first closure. */
export const unpackedFunctions = new WeakMap<object, { from: Packed; index: number }>();
