import { isPlainObject } from "../values/kinds.ts";
import { isMarkerText, parseMarker } from "./marker.ts";

/** Positions of items, in order. Those before `start` are known to be of no more use. */
export interface Candidates {
  positions: number[];
  start: number;
}

/** The items that hold each scalar under one path of keys. Arrays add nothing to a path. */
interface Node {
  children: Map<string, Node>;
  leaves: Map<unknown, Candidates>;
}

const NONE: Candidates = { positions: [], start: 0 };

/** Deeper values are left to the plain search, which also deals with cycles. */
const MAX_DEPTH = 50;

const newNode = (): Node => ({ children: new Map(), leaves: new Map() });

const isScalar = (value: unknown) => value === null || (typeof value !== "object" && typeof value !== "function");

/** Values that match each other share a key. Some that do not match share one too, which costs only a comparison. */
const leafKey = (value: unknown) => typeof value === "bigint" ? Number(value) : value ?? null;

/**
 * Narrows the search for a matching item. An item can match only if it holds every plain scalar of the expected value
 * under the same keys, so the rarest of those scalars leaves few to compare.
 */
export class LeafIndex {
  readonly #root = newNode();
  #best: Candidates | undefined;

  /** There is no index for items that are not plain JSON. */
  static of(items: unknown[]): LeafIndex | undefined {
    const index = new LeafIndex();
    for (let position = 0; position < items.length; position++) {
      if (!add(index.#root, items[position], position, 0)) return undefined;
    }
    return index;
  }

  /** The only items that can match, or `undefined` if any might. */
  candidates(expected: unknown): Candidates | undefined {
    this.#best = undefined;
    this.#narrow(this.#root, expected, 0);
    return this.#best;
  }

  /**
   * Visits the leaves in the order they are compared in, and stops (with false) at one that may run code. Leaves past it
   * must not rule items out: the code would have run on them, and might have thrown.
   */
  #narrow(node: Node | undefined, expected: unknown, depth: number): boolean {
    if (isMarkerText(expected)) return !parseMarker(expected).runsCode;
    if (isScalar(expected)) {
      const found = node?.leaves.get(leafKey(expected)) ?? NONE;
      if (!this.#best || found.positions.length < this.#best.positions.length) this.#best = found;
      return true;
    }
    if (depth > MAX_DEPTH) return false;
    if (Array.isArray(expected)) return expected.every((item) => this.#narrow(node, item, depth + 1));
    if (!isPlainObject(expected)) return false;
    for (const key in expected) {
      if (!this.#narrow(node?.children.get(key), expected[key], depth + 1)) return false;
    }
    return true;
  }
}

function add(node: Node, value: unknown, position: number, depth: number): boolean {
  if (isScalar(value)) {
    const key = leafKey(value);
    const positions = node.leaves.get(key)?.positions;
    if (!positions) node.leaves.set(key, { positions: [position], start: 0 });
    else if (positions.at(-1) !== position) positions.push(position);
    return true;
  }
  if (depth > MAX_DEPTH) return false;
  if (Array.isArray(value)) {
    for (const item of value) if (!add(node, item, position, depth + 1)) return false;
    return true;
  }
  if (!isPlainObject(value)) return false;
  for (const key in value) {
    let child = node.children.get(key);
    if (!child) node.children.set(key, child = newNode());
    if (!add(child, value[key], position, depth + 1)) return false;
  }
  return true;
}
