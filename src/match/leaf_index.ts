import { isPlainObject } from "../values/kinds.ts";
import { isMarkerText, parseMarker } from "./marker.ts";

/** Below this many items or searches, building an index costs more than it saves. */
export const INDEX_THRESHOLD = 32;

/** Positions of items, in order. */
export interface Candidates {
  positions: number[];
  /** For the searcher: the positions before this one are of no more use. */
  start: number;
  /** These items again, divided by what they hold at another path. */
  divisions?: Map<Node, Groups>;
}

/** The items that hold each scalar. */
type Groups = Map<unknown, Candidates>;

/** One path of keys. Arrays add nothing to a path, so the index serves the deep operators too. */
interface Node {
  children: Map<string, Node>;
  groups: Groups;
  /** `groups` turned round: the scalars that each item holds here. */
  held?: Map<number, unknown[]>;
}

interface Leaf {
  node: Node | undefined;
  key: unknown;
}

const NONE: Candidates = { positions: [], start: 0 };

/** Comparing this many items is quicker than dividing them again. */
const FEW = 8;

/** Deeper values are left to the plain search, which also deals with cycles. */
const MAX_DEPTH = 50;

const newNode = (): Node => ({ children: new Map(), groups: new Map() });

const isScalar = (value: unknown) => value === null || (typeof value !== "object" && typeof value !== "function");

/** Values that match each other share a key. Some that do not match share one too, which costs only a comparison. */
const leafKey = (value: unknown) => typeof value === "bigint" ? Number(value) : value ?? null;

/**
 * Narrows the search for a matching item. An item can match only if it holds every plain scalar of the expected value
 * under the same keys, and few items hold them all.
 */
export class LeafIndex {
  holdsMarkers = false;
  readonly #root = newNode();

  /** There is an index only for plain JSON, and only where it pays for the number of `searches`. */
  static of(items: unknown[], searches: number): LeafIndex | undefined {
    if (Math.min(items.length, searches) < INDEX_THRESHOLD) return undefined;
    const index = new LeafIndex();
    for (let position = 0; position < items.length; position++) {
      if (!index.#add(index.#root, items[position], position, 0)) return undefined;
    }
    return index;
  }

  /** The only items that can match, or `undefined` if any might. */
  candidates(expected: unknown): Candidates | undefined {
    const leaves: Leaf[] = [];
    collectLeaves(this.#root, expected, 0, leaves);
    let best: Candidates | undefined;
    for (const { node, key } of leaves) {
      const group = node?.groups.get(key) ?? NONE;
      if (!best || group.positions.length < best.positions.length) best = group;
    }
    for (const { node, key } of leaves) {
      if (best!.positions.length <= FEW) break;
      best = divide(best!, node!).get(key) ?? NONE;
    }
    return best;
  }

  #add(node: Node, value: unknown, position: number, depth: number): boolean {
    if (isScalar(value)) {
      this.holdsMarkers ||= isMarkerText(value);
      enrol(node.groups, leafKey(value), position);
      return true;
    }
    if (depth > MAX_DEPTH) return false;
    if (Array.isArray(value)) {
      for (const item of value) if (!this.#add(node, item, position, depth + 1)) return false;
      return true;
    }
    if (!isPlainObject(value)) return false;
    for (const key in value) {
      let child = node.children.get(key);
      if (!child) node.children.set(key, child = newNode());
      if (!this.#add(child, value[key], position, depth + 1)) return false;
    }
    return true;
  }
}

/**
 * Gathers the scalars in the order they are compared in, and stops (with false) at anything that may run code. Those
 * past it must not rule items out: the code would have run on them, and might have thrown.
 */
function collectLeaves(node: Node | undefined, expected: unknown, depth: number, leaves: Leaf[]): boolean {
  if (isMarkerText(expected)) return !parseMarker(expected).runsCode;
  if (isScalar(expected)) {
    leaves.push({ node, key: leafKey(expected) });
    return true;
  }
  if (depth > MAX_DEPTH) return false;
  if (Array.isArray(expected)) return expected.every((item) => collectLeaves(node, item, depth + 1, leaves));
  if (!isPlainObject(expected)) return false;
  for (const key in expected) {
    if (!collectLeaves(node?.children.get(key), expected[key], depth + 1, leaves)) return false;
  }
  return true;
}

function enrol(groups: Groups, key: unknown, position: number): void {
  const positions = groups.get(key)?.positions;
  if (!positions) groups.set(key, { positions: [position], start: 0 });
  else if (positions.at(-1) !== position) positions.push(position);
}

function divide(candidates: Candidates, node: Node): Groups {
  let groups = candidates.divisions?.get(node);
  if (groups) return groups;
  (candidates.divisions ??= new Map()).set(node, groups = new Map());
  const held = node.held ??= invert(node.groups);
  for (const position of candidates.positions) {
    for (const key of held.get(position) ?? []) enrol(groups, key, position);
  }
  return groups;
}

function invert(groups: Groups): Map<number, unknown[]> {
  const held = new Map<number, unknown[]>();
  for (const [key, { positions }] of groups) {
    for (const position of positions) {
      if (held.has(position)) held.get(position)!.push(key);
      else held.set(position, [key]);
    }
  }
  return held;
}
