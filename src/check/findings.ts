import { type KarateError, messageOf } from "../base/errors.ts";

export interface Finding {
  /**
   * A warning is about code that may never run (in a branch, a function, or a scenario that nothing selects), or about
   * a slip: code that runs, and checks nothing.
   */
  severity: "error" | "warning";
  kind: "syntax" | "keyword" | "configure" | "file" | "java" | "member" | "slip";
  /** From the working folder. */
  file: string;
  line: number;
  message: string;
  hint?: string;
}

/** Where some code stands, and whether a run is sure to reach it. */
export interface Place {
  file: string;
  line: number;
  certain: boolean;
}

/** Collects findings, each once, though outlines and calls visit a line many times. */
export class Findings {
  readonly #byIdentity = new Map<string, Finding>();

  add({ file, line, certain }: Place, kind: Finding["kind"], problem: unknown): void {
    const message = messageOf(problem);
    const { hint } = Object(problem) as KarateError;
    const identity = `${file}:${line}:${message}`;
    if (this.#byIdentity.get(identity)?.severity === "error") return;
    this.#byIdentity.set(identity, {
      severity: certain ? "error" : "warning",
      kind,
      file,
      line,
      message,
      ...hint && { hint },
    });
  }

  sorted(): Finding[] {
    return [...this.#byIdentity.values()].sort((a, b) =>
      a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1
    );
  }
}
