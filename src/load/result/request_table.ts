import { Latencies } from "./latencies.ts";

export interface RequestRow {
  automatic: boolean;
  latencies: Latencies;
  failed: number;
}

/** A place in a path that takes more values than this holds an id, though they look like words. */
const MOST_SIBLINGS = 50;
const MOST_ROWS = 500;
export const OTHER_REQUESTS = "(other requests)";

/** The figures of each request name. It groups names as it must to stay small. */
export class RequestTable {
  rows = new Map<string, RequestRow>();
  /** The starts of names, such as `GET /users`, whose next part is an id. */
  readonly folded = new Set<string>();
  readonly #siblings = new Map<string, Set<string>>();

  /** The name of the row that a request is counted in. */
  nameOf(name: string): string {
    if (this.rows.has(name)) return name;
    const grouped = this.#group(name);
    return this.rows.has(grouped) ? grouped : OTHER_REQUESTS;
  }

  rowFor(given: string, automatic: boolean): RequestRow {
    const known = this.rows.get(given);
    if (known) return known;
    const name = automatic ? this.#group(given) : given;
    if (this.rows.has(name)) return this.rows.get(name)!;
    if (this.rows.size >= MOST_ROWS && name !== OTHER_REQUESTS) return this.rowFor(OTHER_REQUESTS, false);
    const crowded = automatic ? this.#noteSiblings(name) : undefined;
    if (crowded !== undefined) {
      this.fold(crowded);
      return this.rowFor(given, automatic);
    }
    const row = { automatic, latencies: new Latencies(), failed: 0 };
    this.rows.set(name, row);
    return row;
  }

  /** From now on, and for the rows so far, the part of a path after `start` is an id. */
  fold(start: string): void {
    if (this.folded.has(start)) return;
    this.folded.add(start);
    const rows = this.rows;
    this.rows = new Map();
    this.#siblings.clear();
    for (const [name, { automatic, latencies, failed }] of rows) {
      const row = this.rowFor(name, automatic);
      row.latencies.add(latencies);
      row.failed += failed;
    }
  }

  #group(name: string): string {
    if (this.folded.size === 0) return name;
    return name.split("/").reduce((start, part) => `${start}/${this.folded.has(start) ? "{id}" : part}`);
  }

  /** Gives the start of the name after which there are now too many different parts, if there is one. */
  #noteSiblings(name: string): string | undefined {
    const [first, ...parts] = name.split("/");
    let start = first;
    for (const part of parts) {
      const siblings = (this.#siblings.get(start) ?? new Set()).add(part);
      if (siblings.size > MOST_SIBLINGS) return start;
      this.#siblings.set(start, siblings);
      start += `/${part}`;
    }
  }
}
