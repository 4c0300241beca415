import { headerMap } from "../engine/http/response_variables.ts";
import { noteUntrusted } from "../engine/untrusted.ts";
import type { MockRequest } from "./mock_request.ts";

/** A request that a mock received, and the status that it answered with. */
export interface JournalEntry {
  method: string;
  path: string;
  params: Record<string, string[]>;
  /** By lower-case name. */
  headers: Record<string, string[]>;
  /** JSON, XML, text or bytes; null if there was none. */
  body: unknown;
  status: number;
}

const MAX_BODY_BYTES = 64 * 1024 * 1024;

/** The latest requests to a mock, bounded in number and in size. */
export class Journal {
  readonly #capacity: number;
  #kept: { request: MockRequest; status: number }[] = [];
  #bytes = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  add(request: MockRequest, status: number): void {
    if (this.#capacity === 0) return;
    request.detach();
    this.#kept.push({ request, status });
    this.#bytes += request.body.length;
    while (this.#kept.length > this.#capacity || (this.#bytes > MAX_BODY_BYTES && this.#kept.length > 1)) {
      this.#bytes -= this.#kept.shift()!.request.body.length;
    }
  }

  clear(): void {
    this.#kept = [];
    this.#bytes = 0;
  }

  /** As they were sent, whatever the mock did to its variables. */
  entries(): JournalEntry[] {
    const entries = this.#kept.map(({ request, status }) => ({
      method: request.method,
      path: request.path,
      params: request.params(),
      headers: { ...headerMap(request.headers, true) } as JournalEntry["headers"],
      body: bodyOf(request),
      status,
    }));
    noteUntrusted(entries);
    return entries;
  }
}

function bodyOf(request: MockRequest): unknown {
  try {
    return request.parsedBody();
  } catch {
    // It is past a limit, which must not hide the other requests.
    return request.body;
  }
}
