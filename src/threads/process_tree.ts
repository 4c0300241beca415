import { host } from "./host.ts";

/** Child processes and all that they have started. */
export interface ProcessTree {
  /** Each child leads a process group, which may outlast it. */
  groups: { pid: number; leaderAlive: boolean }[];
  /** How the value of `TREE_VARIABLE` begins in their environment. */
  mark?: string;
}

/** Descendants inherit it, so it finds even a daemon that has left its process group. */
export const TREE_VARIABLE = "KARATE_PROCESS_TREE";

/** 0 only asks whether a process exists, and "at exit" only arranges for a SIGKILL when this program ends. */
export type TreeSignal = "SIGTERM" | "SIGKILL" | 0 | "at exit";

/** How workers reach the function below. */
export const mainThread = host<{ signalProcessTree: typeof signalProcessTree }>();

/** By mark. Their service may never get to kill them: it may be stuck, or a second Ctrl-C may come first. */
const askedToEnd = new Map<string | undefined, ProcessTree>();

function killThoseAsked(): void {
  for (const tree of askedToEnd.values()) signalProcessTree(tree, "SIGKILL");
}

/**
 * Gives whether there was any process to signal. It runs on the main thread: Deno lets a worker signal a group only if
 * it may run every program.
 */
export async function signalProcessTree({ groups, mark }: ProcessTree, signal: TreeSignal): Promise<boolean> {
  if (Deno.build.os === "windows") {
    const alive = groups.filter(({ leaderAlive }) => leaderAlive);
    const args = ["/T", "/F", ...alive.flatMap(({ pid }) => ["/PID", String(pid)])];
    const ends = signal === "SIGTERM" || signal === "SIGKILL";
    if (alive.length > 0 && ends) await new Deno.Command("taskkill", { args }).output();
    return alive.length > 0;
  }
  if (signal === "SIGKILL") askedToEnd.delete(mark);
  if (signal === "SIGTERM" || signal === "at exit") {
    askedToEnd.set(mark, { groups, mark });
    addEventListener("unload", killThoseAsked);
  }
  if (signal === "at exit") return false;
  // A number is not given out again while a group bears it. So if another process has it now, the group is gone.
  const ours = groups.filter(({ pid, leaderAlive }) => leaderAlive || !send(pid, 0)).map(({ pid }) => pid);
  const marked = mark && Deno.build.os === "linux" ? markedProcesses(mark) : [];
  // Many servers take a second SIGTERM for an order to stop without cleaning up.
  const strays = marked.filter((pid) => !ours.includes(groupOf(pid)));
  return [...ours.map((pid) => -pid), ...strays].filter((pid) => send(pid, signal)).length > 0;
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
