import type { RunEvent } from "./events.ts";

/** Returning `false` for an ENTER event skips what it announces. */
type Answer = boolean | void | Promise<boolean | void>;

/** Hears the events of a run: a function for all of them, or an object with a method for each type it wants. */
export type Listener =
  | ((event: RunEvent) => Answer)
  | { [Type in RunEvent["type"]]?: (event: Extract<RunEvent, { type: Type }>) => Answer };

/** Gives false if any listener did. */
export async function tellListeners(listeners: Listener[], event: RunEvent): Promise<boolean> {
  let proceed = true;
  for (const listener of listeners) {
    const answer = typeof listener === "function" ? listener(event) : listener[event.type]?.(event as never);
    if (await answer === false) proceed = false;
  }
  return proceed;
}
