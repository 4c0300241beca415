import { KarateError, messageOf } from "../../base/errors.ts";
import { limitExceeded, limits } from "../../base/limits.ts";
import { mainThread, type ProcessTree, TREE_VARIABLE, type TreeSignal } from "../../threads/process_tree.ts";
import type { Command } from "./command.ts";

export type Stream = "stdOut" | "stdErr";

export interface Line {
  stream: Stream;
  /** With its line end, if it had one. */
  text: string;
}

/** How long processes get to end by themselves once asked to. */
const GRACE_MS = 2000;
/** How long output is waited for after the exit: a process left in the background keeps the pipes open. */
const DRAIN_MS = 500;

/** Gives false if the time ran out first. */
export function within(ms: number | undefined, event: Promise<unknown>): Promise<boolean> {
  const { promise: late, resolve } = Promise.withResolvers<boolean>();
  const timer = ms === undefined ? undefined : setTimeout(resolve, ms, false);
  return Promise.race([event.then(() => true), late]).finally(() => clearTimeout(timer));
}

/** Ends these children and their descendants, which are those with the `mark`. */
export async function endAll(children: Child[], mark: string, force = false): Promise<void> {
  const signal = (signal: TreeSignal) =>
    mainThread.promise("signalProcessTree", { groups: children.flatMap((child) => child.group ?? []), mark }, signal);
  const ended = Promise.all(children.map(({ finished }) => finished));
  if (!force && await signal("SIGTERM")) await within(GRACE_MS, ended);
  await signal("SIGKILL");
  await within(GRACE_MS, ended);
}

/** A running or finished program, and what it has written. */
export class Child {
  readonly lines: Line[] = [];
  readonly listeners = new Set<(line: Line) => void>();
  /** Settles once the program has ended and its output has been read. */
  readonly finished: Promise<void>;
  readonly pid: number;
  /** Absent once the group is known to be empty. */
  group?: ProcessTree["groups"][0];
  exitCode?: number;
  /** Why it was ended early. */
  failure?: KarateError;
  readonly #mark: string;
  readonly #name: string;
  readonly #input?: WritableStreamDefaultWriter<Uint8Array>;
  #size = 0;

  constructor(command: Command, mark: string, stdin: "piped" | "null") {
    const process = spawn(command, mark, stdin);
    this.#mark = mark;
    this.#name = nameOf(command);
    this.#input = stdin === "piped" ? process.stdin.getWriter() : undefined;
    this.pid = process.pid;
    this.group = { pid: process.pid, leaderAlive: true };
    const reading = Promise.all([
      this.#read(process.stdout, "stdOut"),
      this.#read(process.stderr, command.redirectErrorStream ? "stdOut" : "stdErr"),
    ]);
    this.finished = this.#watch(process, reading, command.timeout);
  }

  text(wanted: Stream): string {
    return this.lines.filter(({ stream }) => stream === wanted).map(({ text }) => text).join("");
  }

  /** `undefined` closes the input. */
  async write(bytes: Uint8Array | undefined): Promise<void> {
    try {
      await (bytes ? this.#input!.write(bytes) : this.#input!.close());
    } catch {
      if (bytes) throw new KarateError(`${this.#name} no longer takes input`);
    }
  }

  end(force = false): Promise<void> {
    return endAll([this], this.#mark, force);
  }

  async #watch(process: Deno.ChildProcess, reading: Promise<unknown>, timeout?: number): Promise<void> {
    if (!await within(timeout, process.status)) {
      this.#fail(new KarateError(`${this.#name} was ended after its timeout of ${timeout} ms`));
    }
    const { code } = await process.status;
    const group = this.group = { pid: this.pid, leaderAlive: false };
    await Promise.all(this.#input ? [within(DRAIN_MS, reading), this.write(undefined)] : [within(DRAIN_MS, reading)]);
    if (!await mainThread.promise("signalProcessTree", { groups: [group] }, 0)) this.group = undefined;
    this.exitCode = code;
  }

  #fail(failure: KarateError): void {
    if (!this.failure) this.end(true);
    this.failure ??= failure;
  }

  async #read(output: ReadableStream<BufferSource>, stream: Stream): Promise<void> {
    let unfinished = "";
    for await (const chunk of output.pipeThrough(new TextDecoderStream())) {
      if ((this.#size += chunk.length) > limits.responseSize) {
        return this.#fail(limitExceeded("responseSize", `the output of ${this.#name}`));
      }
      const parts = chunk.split("\n");
      parts[0] = unfinished + parts[0];
      unfinished = parts.pop()!;
      for (const part of parts) this.#add({ stream, text: `${part}\n` });
    }
    if (unfinished) this.#add({ stream, text: unfinished });
  }

  #add(line: Line): void {
    this.lines.push(line);
    for (const listener of this.listeners) listener(line);
  }
}

/** Arguments are left out of messages, as they often hold secrets. */
function nameOf({ args: [program], useShell }: Command): string {
  return `"${useShell ? program.trim().split(/\s/)[0] : program}"`;
}

function wordsOf({ args, useShell, redirectErrorStream }: Command): string[] {
  if (!useShell) return args;
  if (Deno.build.os === "windows") return ["cmd", "/c", args.join(" ")];
  // One pipe keeps the order of the two streams.
  return ["sh", "-c", `${redirectErrorStream ? "exec 2>&1; " : ""}${args.join(" ")}`];
}

function spawn(command: Command, mark: string, stdin: "piped" | "null"): Deno.ChildProcess {
  const [program, ...args] = wordsOf(command);
  try {
    return new Deno.Command(program, {
      args,
      cwd: command.workingDir,
      env: { ...command.env, [TREE_VARIABLE]: mark },
      stdin,
      stdout: "piped",
      stderr: "piped",
      // A process group of its own. On Windows it would mean a console of its own.
      detached: Deno.build.os !== "windows",
      windowsRawArguments: command.useShell,
    }).spawn();
  } catch (error) {
    const cause = messageOf(error).replace(/^Failed to spawn '.*?': /, "");
    const isMissing = error instanceof Deno.errors.NotFound && !/cwd/.test(cause);
    throw new KarateError(`cannot run ${nameOf(command)}: ${isMissing ? "there is no such program" : cause}`, {
      hint: isMissing ? "a shell's own commands, pipes and variables need { line, useShell: true }" : undefined,
    });
  }
}
