import { KarateError, messageOf } from "../../base/errors.ts";
import type { Browser } from "../backend.ts";
import type { LaunchOptions } from "../options.ts";
import { findProgram } from "../process/find_program.ts";
import { OwnedProcess } from "../process/owned_process.ts";
import { poll, within } from "../timing.ts";
import { newSessionRequest, VENDORS } from "./capabilities.ts";
import { WebDriverBackend } from "./webdriver_backend.ts";
import { hasCode, UNREACHABLE, WebDriverError, Wire } from "./wire.ts";

const START_DEADLINE_MS = 30_000;
/** A grid may queue the request until it has a machine free. */
const NEW_SESSION_DEADLINE_MS = 300_000;

export async function launch(options: LaunchOptions): Promise<Browser> {
  const { type, webDriverUrl, webDriverPath = "", host, port = VENDORS[type].port } = options;
  if (options.start && !webDriverUrl) return await startDriver(options);
  return new WebDriverBrowser(
    new Wire(webDriverUrl ?? `http://${host}:${port}${webDriverPath}`, options.headers),
    options,
  );
}

async function startDriver(options: LaunchOptions): Promise<Browser> {
  const { type, executable = type, addOptions, webDriverPath = "" } = options;
  const program = findProgram([executable]);
  if (!program) {
    throw new KarateError(`${executable} was not found`, {
      hint: `install ${type} and put it on the path, or name it as the driver's executable; type: 'chrome' needs none`,
    });
  }
  const port = freePort();
  const portArguments = type === "safaridriver" ? ["--port", `${port}`] : [`--port=${port}`];
  const driver = await OwnedProcess.start(program, { args: () => [...portArguments, ...addOptions] });
  try {
    const wire = new Wire(`http://127.0.0.1:${port}${webDriverPath}`);
    const answers = () =>
      wire.command("GET", "/status", undefined, 2000).then(() => true, (error) => {
        if (!hasCode(error, UNREACHABLE)) throw error;
        return driver.running ? undefined : false;
      });
    if (await poll(START_DEADLINE_MS, answers)) return new WebDriverBrowser(wire, options, driver);
    throw new KarateError(`${program} did not start\n${driver.lastOutput}`.trim());
  } catch (error) {
    await driver.stop();
    throw error;
  }
}

/** Each thread has its own driver, so a fixed port would not do. */
function freePort(): number {
  if (Deno.permissions.querySync({ name: "net", host: "127.0.0.1" }).state !== "granted") {
    throw new KarateError("a WebDriver program listens on a free port; to reach it, add --allow-net=127.0.0.1");
  }
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

class WebDriverBrowser implements Browser {
  readonly #wire: Wire;
  readonly #options: LaunchOptions;
  readonly #driver?: OwnedProcess;
  #session?: Promise<string>;
  #closing?: Promise<void>;

  constructor(wire: Wire, options: LaunchOptions, driver?: OwnedProcess) {
    this.#wire = wire;
    this.#options = options;
    this.#driver = driver;
  }

  /** A session on a grid holds a slot that others wait for, so it ends with its scenario. */
  get reusable(): boolean {
    return this.#driver?.running ?? false;
  }

  async begin(): Promise<WebDriverBackend> {
    const { devToolsPath } = VENDORS[this.#options.type];
    // The standard has no way to clear the data of every site. Where DevTools cannot, a new session must.
    const canWipe = this.#driver && devToolsPath && !this.#options.userDataDir;
    const id = await (this.#session ??= this.#newSession());
    const end = (backend: WebDriverBackend) => canWipe ? backend.wipe() : this.#endSession();
    return await new WebDriverBackend(this.#wire, id, { devToolsPath, remote: !this.#driver, end }).ready();
  }

  close(): Promise<void> {
    return this.#closing ??= (async () => {
      // Safari is no child of its driver, and a grid's browser is not ours to kill.
      const killSuffices = this.#driver?.holdsAllFiles && this.#options.type !== "safaridriver";
      if (!killSuffices) await within(this.#driver ? 2000 : 8000, this.#endSession().catch(() => {}), () => {});
      await this.#driver?.stop();
    })();
  }

  async #newSession(): Promise<string> {
    const request = newSessionRequest(this.#options, this.#driver?.folder);
    try {
      return (await this.#wire.command<{ sessionId: string }>("POST", "/session", request, NEW_SESSION_DEADLINE_MS))
        .sessionId;
    } catch (error) {
      if (!(error instanceof WebDriverError)) throw error;
      throw new KarateError(`${this.#options.type} could not start a browser: ${messageOf(error)}`);
    }
  }

  async #endSession(): Promise<void> {
    const session = this.#session;
    this.#session = undefined;
    if (session) await this.#wire.command("DELETE", `/session/${await session}`, undefined, 8000);
  }
}
