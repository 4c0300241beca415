import { UsageError } from "../base/errors.ts";
import { statOf } from "../base/stat_of.ts";
import { candidatesFor } from "../engine/files.ts";
import type { LogEntry } from "../engine/results.ts";
import { pack } from "../engine/transfer/pack.ts";
import { unpack } from "../engine/transfer/unpack.ts";
import type { JournalEntry } from "../mock/journal.ts";
import { checkPort, DEFAULT_JOURNAL_SIZE, LOOPBACK, type MockSpec, tlsOf } from "../mock/options.ts";
import { MOCK_SERVICE, type MockService } from "../mock/workers.ts";
import type { LogMask } from "../report/log_mask.ts";
import { painter, paintLog } from "../report/paint.ts";
import { createRedactor } from "../report/redact.ts";
import { printLines } from "../report/terminal.ts";
import { explainRefusal } from "../threads/permissions.ts";
import type { ProjectOptions } from "./options.ts";
import { type Project, resolveProject } from "./project.ts";
import { startRunHub } from "./run_hub.ts";

export interface MockOptions extends ProjectOptions {
  /** The mock's feature, or several that share their variables and are tried in order. */
  mock: string | string[];
  /** Default: a free one. */
  port?: number;
  /** The address to listen on. Default: 127.0.0.1. */
  host?: string;
  /** Serves HTTPS, with a generated certificate unless `cert` and `key` name PEM files. */
  ssl?: boolean;
  cert?: string;
  key?: string;
  /** Variables for the Background. */
  arg?: Record<string, unknown>;
  /** Taken off the start of each request's path. */
  pathPrefix?: string;
  /** Reloads the features when they change. */
  watch?: boolean;
  /** How many requests `requests()` keeps. Default: 1000. */
  journalSize?: number;
  /** What to hide in what the mock prints, besides the `secrets`. */
  logMask?: LogMask;
  /** Hears what the mock prints, and of its failures. Default: they go to standard output. */
  onLog?(entry: LogEntry): void;
}

/** A mock that is listening. With `await using`, it stops at the end of the block. */
export interface RunningMock extends AsyncDisposable {
  port: number;
  url: string;
  /** The latest requests, oldest first. */
  requests(): Promise<JournalEntry[]>;
  clearRequests(): Promise<void>;
  stop(): Promise<void>;
  /** Gives the reason once the mock has ended, by `stop` or by a crash. */
  ended: Promise<string>;
}

/** Serves a mock from a worker of its own. */
export async function startMock(options: MockOptions): Promise<RunningMock> {
  const { project, spec } = resolveMock(options);
  const redact = createRedactor(options.secrets ?? [], options.logMask);
  const log = (entry: LogEntry) => (options.onLog ?? printLog)(redact(entry));
  const { hub } = startRunHub(project, { onLog: log, onFault: (text) => log({ level: "error", text }) });
  try {
    spec.port = hub.reservePort(spec.port);
    // The user has named this address, so a sandbox must let the mock listen on it.
    const { sandbox } = project;
    if (sandbox && sandbox.grants.net !== true) {
      const address = `${spec.host.includes(":") ? `[${spec.host}]` : spec.host}:${spec.port}`;
      sandbox.grants = { ...sandbox.grants, net: [...sandbox.grants.net ?? [], address] };
    }
    const { remote } = hub.service<MockService>(MOCK_SERVICE, "standalone");
    const { id, port, url } = await remote.promise("start", spec);
    const stop = () => hub.close();
    return {
      port,
      url,
      requests: async () => unpack(await remote.promise("requests", id)) as JournalEntry[],
      clearRequests: () => remote.promise("clearRequests", id),
      stop,
      ended: remote.promise("never").catch((error) => redact(error.message)),
      [Symbol.asyncDispose]: stop,
    };
  } catch (error) {
    await hub.close();
    if (error instanceof Error) error.message = redact(explainRefusal(error.message));
    throw error;
  }
}

function resolveMock(options: MockOptions): { project: Project; spec: MockSpec } {
  const { settings } = resolveProject(options);
  const find = (path: string) => {
    const context = { folder: settings.workingDir, rootFolder: settings.workingDir };
    const found = candidatesFor(path, context, settings).find((candidate) => statOf(candidate)?.isFile);
    if (!found) throw new UsageError(`file not found: ${path}`);
    return found;
  };
  const files = [options.mock ?? []].flat().map(find);
  if (files.length === 0) throw new UsageError("a mock needs a feature file");
  const tls = tlsOf(options.ssl, options.cert && find(options.cert), options.key && find(options.key));
  const project = resolveProject(options, files);
  if (tls?.cert) project.sandbox?.readable.push(tls.cert, tls.key!);
  const { port = 0, host = LOOPBACK, arg, pathPrefix, watch, journalSize = DEFAULT_JOURNAL_SIZE } = options;
  return {
    project,
    spec: { files, port: checkPort(port), host, tls, arg: arg && pack(arg), pathPrefix, watch, journalSize },
  };
}

function printLog(entry: LogEntry): void {
  printLines(paintLog(entry, painter(false)));
}
