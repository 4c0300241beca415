import type { DetailEvent } from "../engine/events.ts";
import type { LogEntry } from "../engine/results.ts";
import type { RunHostMethods } from "../engine/run_host.ts";
import type { Packed } from "../engine/transfer/packed.ts";
import { type HostMethod, Hub } from "../threads/hub.ts";
import type { WorkerThread } from "../threads/worker_thread.ts";
import { Claims } from "./claims.ts";
import type { Project } from "./project.ts";

export interface RunHubOptions {
  onLog(entry: LogEntry): void;
  onFault(message: string): void;
  onDetailEvent?(event: DetailEvent): Promise<boolean>;
  /** More functions for workers to call. */
  methods?: Record<string, HostMethod>;
}

export interface RunHub {
  hub: Hub;
  /** Frees a feature's `callonce` results. */
  dropOnceGroup(group: string): void;
}

/** Under `--allow-run=program`, only the main thread may signal that program's descendants. */
function processMethods({ sandbox }: Project): Record<string, HostMethod> {
  if (sandbox && sandbox.grants.run === undefined) return {};
  return {
    signalProcessTree: async (_caller, tree, signal) =>
      sandbox && sandbox.grants.run !== true
        ? (await import("./own_processes.ts")).signalOwnProcesses(tree, signal)
        : (await import("../threads/process_tree.ts")).signalProcessTree(tree, signal),
  };
}

const CLOSURES_DEADLOCKED = "two threads wait for each other, each inside a shared function that calls the other's; " +
  "give their scenarios one @lock";

/** A hub whose workers can run features: it holds what they share. */
export function startRunHub(project: Project, { onLog, onFault, onDetailEvent, methods }: RunHubOptions): RunHub {
  const claims = new Claims();
  const onceGroups = new Map<string, Map<string, unknown>>();
  const closures = new Map<string, { values: Packed; writer: number }>();
  const properties: Record<string, string | undefined> = Object.create(null);

  const engineMethods: Record<keyof RunHostMethods, HostMethod> = {
    log: (_caller, entry: LogEntry) => onLog(entry),
    detailEvent: (_caller, event: DetailEvent) => onDetailEvent?.(event) ?? true,

    async claimOnce({ id }: WorkerThread, group: string, key: string) {
      if (!await claims.take(`${group} ${key}`, id, `endless recursion: ${key} needs its own result`)) return;
      const outcome = onceGroups.get(group)?.get(key);
      if (outcome) claims.release(`${group} ${key}`);
      return outcome;
    },
    settleOnce(_caller, group: string, key: string, outcome: unknown) {
      onceGroups.set(group, (onceGroups.get(group) ?? new Map()).set(key, outcome));
      claims.release(`${group} ${key}`);
    },

    async lockClosure({ id }: WorkerThread, closure: string) {
      await claims.take(closure, id, CLOSURES_DEADLOCKED);
      const latest = closures.get(closure);
      return latest?.writer === id ? undefined : latest?.values;
    },
    unlockClosure({ id }: WorkerThread, closure: string, values: Packed) {
      closures.set(closure, { values, writer: id });
      claims.release(closure);
    },

    systemProperties: () => properties,
    setSystemProperty(_caller, name: string, value: string | undefined) {
      properties[name] = value;
      Atomics.add(hub.sharedCounter, 0, 1);
    },
  };

  const hub: Hub = new Hub({
    ...project,
    methods: { ...engineMethods, ...processMethods(project), ...methods },
    onFault,
    onThreadEnd: ({ id }) => claims.threadEnded(id),
  });
  return { hub, dropOnceGroup: (group) => void onceGroups.delete(group) };
}
