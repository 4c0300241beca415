// While a script keeps a thread busy, the thread does not hear that a server has closed a connection. A request that
// must not be sent twice then has to wait until it has. A pulse tells such a thread from one that was merely idle.
import { delay } from "./watchdog.ts";

/** A thread that has looked at its sockets within this many milliseconds is up to date. */
export const quietTime = 10;
const beatMs = 4;

let lookedAt = 0;
let pulseEndsAt = 0;
let beating = false;

/** Notes that a response has just been read. The pulse then goes on for `watchMs`. */
export function noteResponse(now: number, watchMs: number): void {
  lookedAt = now;
  if (watchMs === 0) return;
  pulseEndsAt = now + watchMs;
  if (!beating) beat();
}

export function mayHaveMissedAClose(): boolean {
  return performance.now() - lookedAt > quietTime;
}

async function beat(): Promise<void> {
  beating = true;
  for (let last = performance.now(); last < pulseEndsAt;) {
    await delay(beatMs);
    const now = performance.now();
    // A late beat may have come before the news that piled up meanwhile.
    if (now - last < quietTime) lookedAt = now;
    last = now;
  }
  beating = false;
}
