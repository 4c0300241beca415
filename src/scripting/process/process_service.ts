// Owns the child processes of a run, so that they are ended however the run or a scenario ends.
import { KarateError } from "../../base/errors.ts";
import { type CallbackRef, invokeCallback } from "../../threads/callback.ts";
import { mainThread } from "../../threads/process_tree.ts";
import { Child, endAll, type Line, type Stream, within } from "./child.ts";
import type { Command } from "./command.ts";

const RUN_MARK = `${crypto.randomUUID()}/`;

const children = new Map<string, Child>();
/** The thread of the running scenario that started each child. A child that outlasts its scenario has none. */
const owners = new Map<Child, number>();
/** Commands that are done, but left processes in their group. */
const leftovers: Child[] = [];
let used = false;
let closing = false;

function launch(id: string, command: Command, stdin: "piped" | "null", owner?: number): Child {
  if (closing) throw new KarateError("the run has ended");
  if (children.has(id)) throw new KarateError("the process has been started already");
  const child = new Child(command, `${RUN_MARK}${id}/`, stdin);
  if (!used) mainThread.notify("signalProcessTree", { groups: [], mark: RUN_MARK }, "at exit");
  used = true;
  children.set(id, child);
  if (owner !== undefined) owners.set(child, owner);
  return child;
}

function childOf(id: string): Child {
  const child = children.get(id);
  if (!child) throw new KarateError("the process has not been started; call its start()");
  return child;
}

export async function exec(command: Command, owner: number) {
  const id = crypto.randomUUID();
  const child = launch(id, command, "null", owner);
  await child.finished;
  children.delete(id);
  owners.delete(child);
  if (child.group) leftovers.push(child);
  if (child.failure) throw child.failure;
  return { exitCode: child.exitCode, stdOut: child.text("stdOut"), stdErr: child.text("stdErr") };
}

export function start(id: string, command: Command, owner?: number): void {
  launch(id, command, "piped", owner);
}

export function disown(id: string): void {
  owners.delete(childOf(id));
}

export function status(id: string): { pid: number; alive: boolean; exitCode: number; failure: string | null } {
  const child = children.get(id);
  const { pid = -1, exitCode, failure } = child ?? {};
  return { pid, alive: !!child && exitCode === undefined, exitCode: exitCode ?? -1, failure: failure?.message ?? null };
}

export function output(id: string, stream: Stream): string {
  return children.get(id)?.text(stream) ?? "";
}

/** The listener first hears what it has missed, so that nothing depends on how soon it was added. */
export function listen(id: string, wanted: Stream, callback: CallbackRef): void {
  const { lines, listeners } = childOf(id);
  const listener = ({ stream, text }: Line) => {
    if (stream !== wanted) return;
    // A callback that gives nothing has been released.
    invokeCallback(callback, text).catch(() => {}).then((heard) => heard || listeners.delete(listener));
  };
  lines.forEach(listener);
  listeners.add(listener);
}

/** The lines from the index `from` on, as soon as there are any. None means the end of the output or of the time. */
export async function nextLines(id: string, from: number, timeout?: number): Promise<string[]> {
  const { lines, listeners, finished } = childOf(id);
  if (lines.length <= from) {
    const { promise, resolve } = Promise.withResolvers<unknown>();
    listeners.add(resolve);
    await within(timeout, Promise.race([promise, finished]));
    listeners.delete(resolve);
  }
  return lines.slice(from).map(({ text }) => text);
}

/** Gives the exit code, or nothing if the time ran out. */
export async function wait(id: string, timeout?: number): Promise<number | undefined> {
  const child = childOf(id);
  await within(timeout, child.finished);
  if (child.failure) throw child.failure;
  return child.exitCode;
}

export function write(id: string, bytes: Uint8Array | undefined): Promise<void> {
  return childOf(id).write(bytes);
}

export async function close(id: string, force: boolean): Promise<void> {
  await children.get(id)?.end(force);
}

export async function clientGone(threadId: number): Promise<void> {
  await Promise.all([...owners].filter(([, owner]) => owner === threadId).map(([child]) => child.end(true)));
}

export async function shutdown(): Promise<void> {
  closing = true;
  if (used) await endAll([...children.values(), ...leftovers], RUN_MARK);
}
