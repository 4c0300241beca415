import { resolve } from "../base/path.ts";

/** What the JDK classes need from the program around them. The engine overwrites the members. */
export const javaHost = {
  sleep(milliseconds: number): void {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  },
  /** Shows one line written to `System.out` or `System.err`; `text` has no line end. */
  print(text: string): void {
    console.log(text);
  },
  /** The system properties, which scripts also see as `karate.properties`. */
  properties: {} as Record<string, string>,
  /** The absolute form of a path given to `File` or `Paths`. */
  resolvePath(path: string): string {
    return resolve(Deno.cwd(), path);
  },
  /** The user's module that stands for a class, if there is one. */
  loadHelper(_className: string): unknown | undefined {
    return undefined;
  },
};
