import { KarateError, messageOf } from "../base/errors.ts";
import { limitExceeded, limits } from "../base/limits.ts";
import { settings } from "../base/settings.ts";
import { runAwaited } from "../engine/current.ts";
import { describeError } from "../engine/failure.ts";
import { parseFeatureFile } from "../engine/feature_reference.ts";
import type { FeatureSource } from "../engine/feature_source.ts";
import { logToConsole } from "../engine/log.ts";
import { reaches } from "../engine/log_levels.ts";
import { holderOf } from "../engine/scope.ts";
import { unpack } from "../engine/transfer/unpack.ts";
import type { Task } from "../threads/task.ts";
import type { JsonObject } from "../values/kinds.ts";
import { mayHaveBody, readBody } from "./deno_request.ts";
import { Journal } from "./journal.ts";
import { listen, type Listener } from "./listen.ts";
import { Mock } from "./mock.ts";
import { MockRequest } from "./mock_request.ts";
import { LOOPBACK, type MockSpec, urlOf } from "./options.ts";
import { errorReply, type Reply } from "./reply.ts";
import { watchFiles } from "./watch_files.ts";

/** A mock on a port. */
export class MockServer {
  readonly journal: Journal;
  readonly #spec: MockSpec;
  readonly #pathPrefix: string;
  readonly #logsRequests = reaches("debug", settings.logConsole);
  #mock!: Mock;
  #listener!: Listener;
  #ownUrls: string[] = [];
  /** Settles when the scenarios that are waiting or running have ended. */
  #busy?: Promise<unknown>;
  /** How many scenarios of the first version could answer no request. */
  #unusable = 0;
  #stopWatching?: () => void;

  private constructor(spec: MockSpec) {
    this.#spec = spec;
    this.#pathPrefix = (spec.pathPrefix ?? "").replace(/^\/*/, "/").replace(/\/+$/, "");
    this.journal = new Journal(spec.journalSize);
  }

  static async start(spec: MockSpec): Promise<MockServer> {
    const server = new MockServer(spec);
    // JVM Karate starts a mock in spite of a scenario that it cannot use.
    const sources = await runAwaited(server.#load((message) => {
      server.#unusable++;
      logToConsole("warn", message);
    }));
    // An edit may add a use of these at any time.
    const controlsSockets = !!spec.watch || /responseFault|responseStatusText/.test(JSON.stringify(sources));
    server.#listener = await listen(spec, controlsSockets, (source) => server.#receive(source))
      .catch((error) => server.unload().then(() => Promise.reject(error)));
    server.#ownUrls = [server.url, server.url.replace("localhost", LOOPBACK)];
    if (spec.watch) server.#stopWatching = watchFiles(spec.files, () => server.#inTurn(server.#reload()));
    return server;
  }

  get port(): number {
    return this.#listener.port;
  }

  get url(): string {
    return urlOf(this.#spec, this.port);
  }

  variable(name: string): unknown {
    return holderOf(this.#mock.variables, name)?.[name] ?? null;
  }

  close(): Promise<void> {
    this.#stopWatching?.();
    return this.#listener.close();
  }

  /** Not needed when the run ends, as each service then frees its own. */
  async unload(): Promise<void> {
    await runAwaited(this.#mock.unload());
  }

  *#load(onUnusable: (message: string) => void): Task<FeatureSource[]> {
    const { files, arg } = this.#spec;
    const sources = files.map(readMockFile);
    const mock = new Mock();
    try {
      yield* mock.load(sources, arg ? unpack(arg) as JsonObject : {}, onUnusable);
    } catch (error) {
      yield* mock.unload();
      throw error;
    }
    if (this.#mock) yield* this.#mock.unload();
    this.#mock = mock;
    return sources;
  }

  *#reload(): Task {
    try {
      let unusable = 0;
      yield* this.#load((message) => {
        if (++unusable > this.#unusable) throw new KarateError(message);
        logToConsole("warn", message);
      });
      logToConsole("info", "mock: reloaded");
    } catch (error) {
      logToConsole("warn", `mock: still serving the last good version, because ${describeError(error)}`);
    }
  }

  #receive(source: Request): Reply | Promise<Reply> {
    const request = new MockRequest(source, this.#pathPrefix);
    if (!mayHaveBody(source)) return this.#inTurn(this.#answer(request));
    const { maxContentLength } = this.#spec;
    return readBody(source, maxContentLength ?? limits.mockRequestSize).then((body) => {
      if (body) {
        request.body = body;
        return this.#inTurn(this.#answer(request));
      }
      const error = maxContentLength
        ? `the request's body is past the mock's maxContentLength of ${maxContentLength} bytes`
        : limitExceeded("mockRequestSize", "the request's body").message;
      this.journal.add(request, 413);
      return errorReply(413, { error });
    });
  }

  *#answer(request: MockRequest): Task<Reply> {
    const reply = yield* this.#mock.answer(request, this.#ownUrls);
    this.journal.add(request, reply.status);
    if (this.#logsRequests) {
      logToConsole("debug", `mock: ${request.method} ${request.uri} → ${reply.fault ?? reply.status}`);
    }
    return reply;
  }

  /** Runs one task at a time, so that a scenario that waits for something never sees the state change under it. */
  #inTurn<T>(task: Task<T>): T | Promise<T> {
    const result = this.#busy ? this.#busy.then(() => runAwaited(task)) : runAwaited(task);
    if (result instanceof Promise) {
      const done = () => void (this.#busy === busy && (this.#busy = undefined));
      const busy = this.#busy = result.then(done, done);
    }
    return result;
  }
}

function readMockFile(path: string): FeatureSource {
  try {
    return parseFeatureFile(path, Deno.readFileSync(path));
  } catch (error) {
    const { file, line, hint } = error as KarateError;
    throw new KarateError(`cannot load the mock ${file ?? path}${line ? `:${line}` : ""}: ${messageOf(error)}`, {
      hint,
    });
  }
}
