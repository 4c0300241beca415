import { KarateError } from "../base/errors.ts";
import { type ProcessTree, signalProcessTree, TREE_VARIABLE, type TreeSignal } from "../threads/process_tree.ts";

const SIGNALS: TreeSignal[] = ["SIGTERM", "SIGKILL", 0, "at exit"];
const UNGUESSABLE_MARK = /^[\da-f-]{36}/;

/**
 * `signalProcessTree` for a sandboxed run, in which the request may come from a user's script. Only Linux lets us see
 * whose a process is; a group counts as ours if its leader is our child, or a member bears the mark.
 */
export function signalOwnProcesses({ groups, mark }: ProcessTree, signal: TreeSignal): Promise<boolean> {
  const isSound = SIGNALS.includes(signal) && (mark === undefined || UNGUESSABLE_MARK.test(mark)) &&
    groups.every(({ pid }) => Number.isInteger(pid) && pid > 1);
  if (!isSound) throw new KarateError("the sandbox refused to signal processes that the run did not start");
  if (signal === 0 || groups.length === 0 || Deno.build.os !== "linux") {
    return signalProcessTree({ groups, mark }, signal);
  }
  const own = ownGroups(new Set(groups.map(({ pid }) => pid)), mark);
  return signalProcessTree({ groups: groups.filter(({ pid }) => own.has(pid)), mark }, signal);
}

function ownGroups(among: Set<number>, mark: string | undefined): Set<number> {
  const own = new Set<number>();
  for (const { name: pid } of Deno.readDirSync("/proc")) {
    try {
      const [parent, group] = /.*\) \S (\d+) (\d+)/s.exec(Deno.readTextFileSync(`/proc/${pid}/stat`))!.slice(1);
      if (!among.has(Number(group))) continue;
      const isOurs = (pid === group && Number(parent) === Deno.pid) ||
        (mark && Deno.readTextFileSync(`/proc/${pid}/environ`).includes(`${TREE_VARIABLE}=${mark}`) &&
          Number(group) !== ourGroup());
      if (isOurs) own.add(Number(group));
    } catch {
      // It is no process, has ended, or is another user's.
    }
  }
  return own;
}

/** A helper module's children stay in our group, with whatever started us. */
function ourGroup(): number {
  return Number(/.*\) \S \d+ (\d+)/s.exec(Deno.readTextFileSync("/proc/self/stat"))![1]);
}
