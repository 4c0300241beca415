import type { ItemFinder } from "./item_finder.ts";
import { isMarkerText } from "./marker.ts";
import { valueAt } from "./scalars.ts";

/**
 * Gives each expected item an actual item of its own, whenever that can be done. Taking the first match is not
 * enough: in `[1, 2] contains only deep ['#number', 1]` the marker has to give up the 1.
 */
export class Pairing {
  /** The expected item that each actual item is paired with. */
  readonly #owners: number[] = [];

  constructor(private readonly finder: ItemFinder, private readonly expected: unknown[]) {}

  /** Pairs an expected item. Returns the position of the actual item that is newly in use, or -1. */
  pair(wanted: number): number {
    const value = valueAt(this.expected, wanted);
    const free = this.finder.find(value);
    if (free < 0) return isMarkerText(value) && !this.finder.isTakenUp(value) ? -1 : this.#rearrange(wanted);
    this.#owners[free] = wanted;
    return free;
  }

  /**
   * JVM Karate lets two expected items share one, which hides that its deep search keeps `#notnull` from matching an
   * object. So a marker that has matched some item may move to any other that it plainly describes.
   */
  #canTake(position: number, value: unknown): boolean {
    return this.finder.matches(position, value) || (isMarkerText(value) && this.finder.matches(position, value, "=="));
  }

  /** A breadth-first search for a chain of owners who can each move over, the last one to a free item. */
  #rearrange(wanted: number): number {
    const claimants = new Map<number, number>();
    const heldBy = new Map<number, number>();
    // Dropping claimed items from each list of candidates keeps a search among many equal items linear.
    const unclaimed = new Map<number[], number[]>();
    const queue = [wanted];
    for (const seeker of queue) {
      const value = valueAt(this.expected, seeker);
      const candidates = this.finder.candidates(value);
      const rest: number[] = [];
      for (const position of unclaimed.get(candidates) ?? candidates) {
        if (claimants.has(position)) continue;
        if (!this.#canTake(position, value)) {
          rest.push(position);
          continue;
        }
        claimants.set(position, seeker);
        const owner = this.#owners[position];
        if (owner === undefined) {
          for (let moved: number | undefined = position; moved !== undefined; moved = heldBy.get(this.#owners[moved])) {
            this.#owners[moved] = claimants.get(moved)!;
          }
          return position;
        }
        heldBy.set(owner, position);
        queue.push(owner);
      }
      unclaimed.set(candidates, rest);
    }
    return -1;
  }
}
