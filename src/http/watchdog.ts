// One timer serves every time-out of a thread: a timer for each request would cost as much as the request. It is an
// `AbortSignal`'s, because the first `setTimeout` loads Node's timers, which takes a thread 5 ms.

export interface Watched {
  /** On the clock of `performance.now()`. It may move later while it is watched, but not earlier. */
  deadline(): number;
  expire(): void;
}

const grace = 5;
const longestWait = 3_600_000;
/** Whether each was overdue at the last check. */
const watched = new Map<Watched, boolean>();
let alarm: AbortSignal | undefined;
let ringsAt = Infinity;

export function watch(item: Watched): void {
  watched.set(item, false);
  const deadline = item.deadline();
  if (deadline < ringsAt || performance.now() >= ringsAt) setAlarm(Math.min(deadline, ringsAt));
  else if (watched.size === 1) alarm?.addEventListener("abort", check);
}

export function unwatch(item: Watched): void {
  // An alarm that has no listener does not keep the thread alive.
  if (watched.delete(item) && watched.size === 0) alarm?.removeEventListener("abort", check);
}

export function delay(ms: number): Promise<void> {
  return new Promise((resolve) => AbortSignal.timeout(ms).addEventListener("abort", () => resolve()));
}

function setAlarm(time: number): void {
  const now = performance.now();
  const wait = Math.min(Math.max(Math.ceil(time - now), grace), longestWait);
  alarm?.removeEventListener("abort", check);
  ringsAt = now + wait - 1;
  alarm = AbortSignal.timeout(wait);
  alarm.addEventListener("abort", check);
}

function check(): void {
  const now = performance.now();
  let next = Infinity;
  for (const [item, wasOverdue] of watched) {
    const deadline = item.deadline();
    // If a script kept this thread busy, the answer may be waiting unread. So it takes two checks to expire.
    if (deadline <= now && wasOverdue) {
      watched.delete(item);
      item.expire();
    } else {
      watched.set(item, deadline <= now);
      next = Math.min(next, deadline);
    }
  }
  ringsAt = Infinity;
  if (next < Infinity) setAlarm(next);
}
