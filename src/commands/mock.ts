import { KarateError, UsageError } from "../base/errors.ts";
import { painter, paintLog } from "../report/paint.ts";
import { colorByDefault, printLines } from "../report/terminal.ts";
import { type MockOptions, startMock } from "../suite/start_mock.ts";
import { type ProjectFlags, projectOptionsOf } from "./project_flags.ts";
import { catchSignals } from "./signals.ts";

export interface MockFlags
  extends ProjectFlags, Pick<MockOptions, "port" | "host" | "pathPrefix" | "watch" | "ssl" | "cert" | "key"> {
  mock?: string[];
  maxContentLength?: number;
  logMask?: string[];
  /** Karate 1's names for `mock` and `pathPrefix`. */
  mocks?: string[];
  prefix?: string;
}

/** Serves until a signal comes, which is how a mock is meant to end. */
export async function mockCommand(flags: MockFlags): Promise<number> {
  const files = [...flags.mock ?? [], ...flags.mocks ?? []].flatMap((list) => list.split(","));
  if (files.length === 0) {
    throw new UsageError("karate mock needs a feature", { hint: "for example: karate mock -m api.feature -p 8080" });
  }
  const { port, host, pathPrefix = flags.prefix, watch, ssl, cert, key, maxContentLength } = flags;
  const project = await projectOptionsOf(flags);
  if (maxContentLength !== undefined) project.limits!.mockRequestSize = maxContentLength;
  const paint = painter(flags.color !== false && colorByDefault());
  const server = await startMock({
    ...project,
    mock: files,
    port,
    host,
    pathPrefix,
    watch,
    ssl,
    cert,
    key,
    journalSize: 0,
    logMask: { presets: flags.logMask },
    onLog: (entry) => printLines(paintLog(entry, paint)),
  });
  const { signal } = catchSignals();
  signal.addEventListener("abort", server.stop);
  printLines(`mock listening on ${server.url}${host ? ` (address ${host})` : ""}`);
  const reason = await server.ended;
  await server.stop();
  if (!signal.aborted) throw new KarateError(`the mock has ended: ${reason}`);
  return 0;
}
