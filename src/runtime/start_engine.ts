import { prepareThread } from "../engine/prepare_thread.ts";
import { registerCapabilities } from "./capabilities.ts";

let started = false;

/** Every worker that runs features calls this first. */
export function startEngine(): void {
  if (started) return;
  started = true;
  registerCapabilities();
  prepareThread();
}
