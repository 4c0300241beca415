// Failures that read the same whichever protocol met them.
import { KarateError } from "../base/errors.ts";

export function dialogInTheWay(message: string): KarateError {
  return new KarateError(`a dialog is open, and blocks the page: ${JSON.stringify(message)}`, {
    hint: "answer it with dialog(true) or dialog(false), or set a handler beforehand with onDialog()",
  });
}

export function browserDied(): KarateError {
  return new KarateError("the browser has died", { hint: "the next scenario gets a new one" });
}

export function tabCrashed(): KarateError {
  return new KarateError("the browser's tab has crashed");
}

export function tabClosed(): KarateError {
  return new KarateError("the current tab has been closed", { hint: "go to another with switchPage()" });
}

export function frameGone(): KarateError {
  return new KarateError("the current frame is no longer in the page", { hint: "leave it with switchFrame(null)" });
}

export function tookTooLong(what: string, ms: number): KarateError {
  return new KarateError(`${what} within ${ms} ms`, { hint: "to allow longer, raise the driver's timeout" });
}

export function cannotOpen(url: string, reason: string): KarateError {
  return new KarateError(`the browser could not open ${url}: ${reason}`);
}
