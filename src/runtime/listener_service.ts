// Runs the modules of `--listener`. They are users' code, so they get a worker and the run's permissions.
import { UsageError } from "../base/errors.ts";
import { describeError } from "../engine/failure.ts";
import { type Listener, tellListeners } from "../engine/listener.ts";
import type { RunEvent } from "../engine/events.ts";
import { importUserModule } from "../threads/user_module.ts";

const listeners: Listener[] = [];

export async function load(path: string): Promise<void> {
  const module = await importUserModule(path).catch((error) => {
    throw new UsageError(`cannot load the listener ${path}: ${describeError(error)}`);
  });
  if (!module.default) throw new UsageError(`the listener ${path} has no default export`);
  listeners.push(module.default as Listener);
}

export function tell(event: RunEvent): Promise<boolean> {
  return tellListeners(listeners, event);
}
