import http2 from "node:http2";
import { Socket } from "node:net";
import { setImmediate } from "node:timers";

let guarded = false;

/**
 * Deno 2.9.6 frees an HTTP/2 session the moment it is destroyed, even from a callback of the native code that is still
 * using it. A peer's GOAWAY does just that, and now and then the whole process dies (denoland/deno#36788). This has
 * every session of the thread freed only once that code has returned.
 */
export function guardHttp2Sessions(): void {
  if (guarded) return;
  guarded = true;
  // A session over a socket that never connects, only to reach the class of the native handles.
  const sample = http2.connect("http://unused", { createConnection: () => new Socket() }).on("error", () => {});
  const key = Object.getOwnPropertySymbols(sample).find(({ description }) => description === "kHandle");
  const handles = key && Object.getPrototypeOf(Reflect.get(sample, key));
  sample.destroy();
  // Another Deno may be built differently. A test says whether it still has the fault.
  if (!handles) return;
  const { destroy } = handles;
  handles.destroy = function (...args: unknown[]) {
    setImmediate(() => destroy.apply(this, args));
  };
}
