/** A child process and all that it has started. */
export interface ProcessTree {
  /** Of the first process, which leads a process group. It may have ended, and its number have gone to another. */
  pid: number;
  /** Whether the number is known to be still the child's. */
  leaderAlive: boolean;
  /** The value of `TREE_VARIABLE` in their environment. */
  mark: string;
}

/** Descendants inherit it, so it finds even a daemon that has left the process group. */
export const TREE_VARIABLE = "KARATE_PROCESS_TREE";

/** Runs on the main thread: Deno lets a worker signal a group only if it may run every program. */
export async function signalProcessTree(tree: ProcessTree, signal: "SIGTERM" | "SIGKILL"): Promise<void> {
  if (Deno.build.os === "windows") {
    if (tree.leaderAlive) await new Deno.Command("taskkill", { args: ["/T", "/F", "/PID", String(tree.pid)] }).output();
    return;
  }
  // A number is not given out again while a group bears it, so a process of that number means the group is gone.
  const groupIsOurs = tree.leaderAlive || !send(tree.pid, 0);
  if (groupIsOurs) send(-tree.pid, signal);
  if (Deno.build.os !== "linux") return;
  for (const pid of markedProcesses(tree.mark)) {
    // Many servers take a second SIGTERM for an order to stop without cleaning up.
    if (!groupIsOurs || groupOf(pid) !== tree.pid) send(pid, signal);
  }
}

function send(pid: number, signal: Deno.Signal | 0): boolean {
  try {
    Deno.kill(pid, signal);
    return true;
  } catch (error) {
    return !(error instanceof Deno.errors.NotFound);
  }
}

function markedProcesses(mark: string): number[] {
  const pids = Array.from(Deno.readDirSync("/proc"), ({ name }) => Number(name)).filter(Number.isInteger);
  return pids.filter((pid) => processFile(pid, "environ").includes(`${TREE_VARIABLE}=${mark}`));
}

function groupOf(pid: number): number {
  return Number(/.*\) \S \d+ (\d+)/s.exec(processFile(pid, "stat"))?.[1]);
}

function processFile(pid: number, name: string): string {
  try {
    return Deno.readTextFileSync(`/proc/${pid}/${name}`);
  } catch {
    // It has ended, or is another user's.
    return "";
  }
}
