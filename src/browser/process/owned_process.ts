import { ChildProcess } from "node:child_process";
import { KarateError, messageOf } from "../../base/errors.ts";
import { isRefusal } from "../../threads/permissions.ts";
import { poll, within } from "../timing.ts";
import { makeScratchFolder, removeScratchFolder } from "./scratch_folder.ts";

const windows = Deno.build.os === "windows";

/** Waits for a line that says all is well. If its input ends first, karate was killed. */
const WATCHDOG = 'read done || { kill -9 "-$1"; sleep 1; rm -rf "$2"; }';

export interface StartOptions {
  /** Gives the arguments, knowing the folder that is removed with the process. */
  args(folder: string): string[];
  /** Open descriptors 3 and 4, on which Chrome speaks CDP. */
  pipes?: boolean;
}

/** A browser or a driver program. It goes, with all that it started and wrote, when it is stopped or karate ends. */
export class OwnedProcess {
  readonly folder = makeScratchFolder();
  /**
   * Whether its temporary files go in the folder too, so that killing it leaves nothing. Chrome puts a socket among
   * them, and the path of a socket must be short.
   */
  readonly holdsAllFiles = windows || this.folder.length <= 55;
  readonly child = new ChildProcess();
  running = false;
  #exited?: Promise<void>;
  #watchdog?: Deno.ChildProcess;
  #output = "";
  #stopping?: Promise<void>;

  static async start(command: string, options: StartOptions): Promise<OwnedProcess> {
    const owned = new OwnedProcess();
    try {
      await owned.#spawn(command, options);
      return owned;
    } catch (error) {
      await removeScratchFolder(owned.folder);
      throw isRefusal(messageOf(error)) ? error : new KarateError(`cannot start ${command}: ${messageOf(error)}`);
    }
  }

  /** The end of what it has printed, which says why a start failed. */
  get lastOutput(): string {
    return this.#output.trim().split("\n").slice(-8).join("\n");
  }

  /** `graceMs` is for a process that has been asked to end, and has something to save. */
  stop(graceMs = 0): Promise<void> {
    return this.#stopping ??= this.#stop(graceMs);
  }

  async #spawn(command: string, { args, pipes }: StartOptions): Promise<void> {
    const { child, folder } = this;
    const env = { ...process.env, ...this.holdsAllFiles && { TMPDIR: folder, TEMP: folder, TMP: folder } };
    // `Deno.Command` has no further pipes, and Node's `spawn` function reads variables that a sandbox hides.
    (child as ChildProcess & { spawn(options: object): void }).spawn({
      file: command,
      args: [command, ...args(folder)],
      envPairs: Object.entries(env).map(([name, value]) => `${name}=${value}`),
      stdio: ["ignore", "pipe", "pipe", ...pipes ? ["pipe", "pipe"] : []],
      // In a group of its own, it can be killed with all its children, and Ctrl-C leaves the order of things to us.
      detached: !windows,
    });
    for (const stream of [child.stdout, child.stderr]) {
      stream?.on("data", (chunk) => this.#output = (this.#output + chunk).slice(-4000));
    }
    this.#exited = new Promise((resolve) => child.once("exit", () => resolve(void (this.running = false))));
    await new Promise((resolve, reject) => child.once("spawn", resolve).on("error", reject));
    this.running = true;
    this.#watchdog = this.#startWatchdog();
  }

  /** Nothing of ours runs after `kill -9`, so another process has to clean up. */
  #startWatchdog(): Deno.ChildProcess | undefined {
    try {
      const args = ["-c", WATCHDOG, "karate-watchdog", `${this.child.pid}`, this.folder];
      return new Deno.Command("/bin/sh", { args, stdin: "piped", stdout: "null", stderr: "null", detached: true })
        .spawn();
    } catch {
      // There is no shell, or the sandbox allows none. Chrome still ends when its pipe closes.
      return undefined;
    }
  }

  async #stop(graceMs: number): Promise<void> {
    await within(graceMs, this.#exited!, () => {});
    await this.#kill();
    await within(3000, this.#exited!, () => {});
    await poll(3000, async () => await removeScratchFolder(this.folder) || undefined);
    const input = this.#watchdog?.stdin.getWriter();
    await input?.write(new Uint8Array([10])).then(() => input.close()).catch(() => {});
    await this.#watchdog?.status;
  }

  async #kill(): Promise<void> {
    const pid = this.child.pid!;
    try {
      if (!windows) Deno.kill(-pid, "SIGKILL");
      else if (this.running) await new Deno.Command("taskkill", { args: ["/pid", `${pid}`, "/t", "/f"] }).output();
    } catch {
      // The group has gone, or a sandbox lets us signal only our own child.
      if (this.running) this.child.kill("SIGKILL");
    }
  }
}
