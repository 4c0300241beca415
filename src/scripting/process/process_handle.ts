import { KarateError } from "../../base/errors.ts";
import { didYouMean } from "../../base/nearest.ts";
import { currentScenario } from "../../engine/current.ts";
import { PACK_HANDLE, type PackedHandle } from "../../engine/transfer/packed.ts";
import { noteUntrusted } from "../../engine/untrusted.ts";
import { service } from "../../threads/service.ts";
import { thread } from "../../threads/thread.ts";
import type { JsonObject } from "../../values/kinds.ts";
import { toBytes } from "../../values/text.ts";
import { millisecondsOf, signal } from "../signal.ts";
import { strictMembers } from "../strict_members.ts";
import { verdictOf } from "../verdict_of.ts";
import { waitForHttp, waitForPort } from "../wait.ts";
import type { Stream } from "./child.ts";
import { type Command, commandOf, environmentOf, OPTION_NAMES, optionsOf } from "./command.ts";

type Listener = (line: string) => unknown;

const processes = service<typeof import("./process_service.ts")>(import.meta.resolve("./process_service.ts"))
  .within(Infinity);

function untrusted(text: string): string {
  noteUntrusted(text, text);
  return text;
}

function withoutLineEnd(text: string): string {
  return untrusted(text.replace(/\r?\n$/, ""));
}

function checkedOptions(given: unknown): JsonObject {
  const options = optionsOf(given);
  for (const name of Object.keys(options).filter((name) => !OPTION_NAMES.includes(name))) {
    currentScenario().log("warn", `a command has no option "${name}"${didYouMean(name, OPTION_NAMES)}`);
  }
  return options;
}

/** `karate.exec`: what the program wrote, without the last line end. */
export function exec(given: unknown): string {
  const options = checkedOptions(given);
  if (options.listener || options.errorListener || options.logToContext) {
    const handle = fork({ ...options, start: true });
    handle.closeInput();
    handle.waitSync();
    return withoutLineEnd(handle.stdOut);
  }
  const { exitCode, stdOut, stdErr } = processes.call("exec", commandOf(options), thread.id);
  if (exitCode !== 0) {
    currentScenario().log("warn", `the command ended with the exit code ${exitCode}\n${stdErr}`.trim());
  }
  return withoutLineEnd(stdOut);
}

export function fork(given: unknown): ProcessHandle {
  const options = checkedOptions(given);
  const handle = unpackHandle({ id: crypto.randomUUID(), command: commandOf(options), started: false });
  if (options.listener) handle.onStdOut(options.listener as Listener);
  if (options.errorListener) handle.onStdErr(options.errorListener as Listener);
  if (options.logToContext) {
    const log = (line: string) => currentScenario().log("info", line);
    handle.onStdOut(log).onStdErr(log);
  }
  return options.start === false ? handle : handle.start();
}

interface State {
  id: string;
  command: Command;
  started: boolean;
}

export function unpackHandle(state: State): ProcessHandle {
  return strictMembers(new ProcessHandle(state), "a process");
}

/** What `karate.fork` gives. It has the members of Karate 2's handle and of Karate 1's. */
class ProcessHandle {
  private readonly early: [Stream, Listener][] = [];
  private readonly polling: { attempts?: number; interval?: number } = {};

  constructor(private readonly state: State) {}

  get pid() {
    return this.status().pid;
  }
  get alive() {
    return this.status().alive;
  }
  /** -1 until it has ended. */
  get exitCode() {
    return this.status().exitCode;
  }
  get failureReason() {
    return this.status().failure;
  }
  get failed() {
    return this.failureReason !== null;
  }
  get stdOut() {
    return untrusted(processes.call("output", this.state.id, "stdOut"));
  }
  get stdErr() {
    return untrusted(processes.call("output", this.state.id, "stdErr"));
  }
  get sysOut() {
    return this.stdOut;
  }
  get sysErr() {
    return this.stdErr;
  }
  get argList() {
    return [...this.state.command.args];
  }
  get workingDir() {
    return this.state.command.workingDir;
  }
  get environment() {
    return { ...this.state.command.env };
  }

  start(): this {
    const { id, command } = this.state;
    const scenario = currentScenario();
    processes.call("start", id, command, scenario.isSharing() ? undefined : thread.id);
    this.state.started = true;
    scenario.onEnd(() => processes.notify("disown", id));
    for (const [stream, listener] of this.early.splice(0)) this.listen(stream, listener);
    return this;
  }

  waitSync(timeout?: unknown): number {
    const ms = timeout ? millisecondsOf(timeout, "waitSync") : undefined;
    const exitCode = processes.call("wait", this.state.id, ms);
    if (exitCode === undefined) throw new KarateError(`the process is still running after ${ms} ms${this.lastWords()}`);
    return exitCode;
  }

  /** The first line, of all that it has written and will write, that the predicate accepts. */
  waitForOutput(predicate: Listener, timeout?: unknown): string {
    requireFunction(predicate, "waitForOutput");
    const deadline = timeout ? performance.now() + millisecondsOf(timeout, "waitForOutput") : undefined;
    for (let seen = 0;;) {
      const left = deadline && Math.max(0, deadline - performance.now());
      const lines = processes.call("nextLines", this.state.id, seen, left).map(withoutLineEnd);
      const found = lines.find((line) => verdictOf(predicate(line), "waitForOutput"));
      if (found !== undefined) return found;
      seen += lines.length;
      if (lines.length > 0 && left !== 0) continue;
      const { alive, exitCode } = this.status();
      const when = alive ? `within ${timeout} ms` : `before it ended with the exit code ${exitCode}`;
      throw new KarateError(`the process wrote no such line ${when}${this.lastWords()}`);
    }
  }

  waitForPort(host: string, port: number, attempts = this.polling.attempts, interval = this.polling.interval): boolean {
    return waitForPort(host, port, { attempts, interval }, () => this.status().exitCode > 0);
  }

  waitForHttp(url: string, attempts = this.polling.attempts, interval = this.polling.interval): boolean {
    return waitForHttp(url, { attempts, interval }, () => this.status().exitCode > 0);
  }

  onStdOut(listener: Listener): this {
    return this.listen("stdOut", listener);
  }
  onStdErr(listener: Listener): this {
    return this.listen("stdErr", listener);
  }
  onOutput(listener: Listener): this {
    return this.onStdOut(listener).onStdErr(listener);
  }
  setListener(listener: Listener): void {
    this.onStdOut(listener);
  }
  setErrorListener(listener: Listener): void {
    this.onStdErr(listener);
  }
  setEnvironment(env: unknown): void {
    this.state.command.env = environmentOf(env);
  }
  setRedirectErrorStream(redirect: boolean): void {
    this.state.command.redirectErrorStream = redirect;
  }
  setPollAttempts(attempts: number): void {
    this.polling.attempts = attempts;
  }
  setPollInterval(interval: number): void {
    this.polling.interval = interval;
  }

  write(input: unknown): void {
    processes.call("write", this.state.id, toBytes(input));
  }
  closeInput(): void {
    processes.call("write", this.state.id, undefined);
  }
  signal(value: unknown): void {
    signal(currentScenario(), value);
  }
  /** Returns when it and its descendants have ended. */
  close(force = false): void {
    processes.call("close", this.state.id, !!force);
  }

  toJSON() {
    const { pid, alive, exitCode } = this.status();
    return { pid, alive, exitCode };
  }
  [PACK_HANDLE](): PackedHandle {
    return { url: import.meta.resolve("./process_handle.ts"), state: this.state };
  }

  private status() {
    return processes.call("status", this.state.id);
  }

  private lastWords(): string {
    const lines = (this.stdOut + this.stdErr).slice(-1000).trimEnd().split("\n").slice(-5).join("\n");
    return lines ? `; its output ends with:\n${lines}` : "";
  }

  private listen(stream: Stream, listener: Listener): this {
    requireFunction(listener, "a process's listener");
    if (!this.state.started) return (this.early.push([stream, listener]), this);
    const scenario = currentScenario();
    const callback = scenario.callback((line: string) => {
      try {
        listener(withoutLineEnd(line));
      } catch (error) {
        if (scenario.root.strayErrors.length === 0) scenario.root.strayErrors.push(error);
      }
      return true;
    });
    processes.call("listen", this.state.id, stream, callback);
    return this;
  }
}

function requireFunction(value: unknown, user: string): void {
  if (typeof value !== "function") throw new KarateError(`${user} needs a function that takes a line`);
}
