// Marks the processes that helper modules start, so that they can be found and ended with the run. Only Linux lets us
// look for the mark. It cannot go in the environment itself, which other threads' children inherit too.
import { mainThread, TREE_VARIABLE, type TreeSignal } from "../threads/process_tree.ts";

const mark = crypto.randomUUID();
let anyStarted = false;

function signalChildren(signal: TreeSignal): Promise<unknown> {
  // The main thread refuses in a run that may start no programs.
  return mainThread.promise("signalProcessTree", { groups: [], mark }, signal).catch(() => {});
}

function markForChild(): string {
  if (!anyStarted) signalChildren("at exit");
  anyStarted = true;
  return mark;
}

export function markChildren(): void {
  if (Deno.build.os !== "linux") return;
  Object.defineProperty(Deno, "Command", {
    value: class Command extends Deno.Command {
      constructor(program: string | URL, options: Deno.CommandOptions = {}) {
        super(program, { ...options, env: { ...options.env, [TREE_VARIABLE]: markForChild() } });
      }
    },
  });
  const { prototype } = process.getBuiltinModule("node:child_process").ChildProcess;
  const spawn = Reflect.get(prototype, "spawn");
  Reflect.set(prototype, "spawn", function (this: unknown, options: { envPairs?: string[] }) {
    options.envPairs?.push(`${TREE_VARIABLE}=${markForChild()}`);
    return spawn.call(this, options);
  });
}

export async function endChildren(): Promise<void> {
  if (anyStarted) await signalChildren("SIGKILL");
}
