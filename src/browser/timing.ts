import { delay } from "../base/delay.ts";

/** Tries at once, then ever less often, and a last time at the deadline. Gives `undefined` if nothing came of it. */
export async function poll<T>(
  ms: number,
  attempt: () => T | undefined | Promise<T | undefined>,
): Promise<T | undefined> {
  const deadline = performance.now() + ms;
  for (let gap = 10;; gap = Math.min(gap * 2, 100)) {
    const left = deadline - performance.now();
    const result = await attempt();
    if (result !== undefined || left <= 0) return result;
    await delay(Math.max(0, Math.min(gap, deadline - performance.now())));
  }
}

/** The outcome of `work`, or else that of `late`, which is called once `ms` have passed. */
export async function within<T>(ms: number, work: Promise<T>, late: () => T): Promise<T> {
  let timer;
  try {
    return await Promise.race([work, new Promise((resolve) => timer = setTimeout(resolve, ms)).then(late)]);
  } finally {
    clearTimeout(timer);
  }
}
