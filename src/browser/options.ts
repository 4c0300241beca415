import { KarateError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import { isPlainObject, type JsonObject } from "../values/kinds.ts";
import { toText } from "../values/text.ts";

const CDP_TYPES = ["chrome", "msedge"] as const;
const WEBDRIVER_TYPES = ["chromedriver", "msedgedriver", "geckodriver", "safaridriver"] as const;

export type WebDriverType = typeof WEBDRIVER_TYPES[number];

/** What decides which browser a scenario gets. Scenarios that agree on all of it share a pool. */
export interface LaunchOptions {
  type: typeof CDP_TYPES[number] | WebDriverType;
  executable?: string;
  headless: boolean;
  addOptions: string[];
  userDataDir?: string;
  userAgent?: string;
  /** False to use a browser or a driver that is already listening on `host` and `port`. */
  start: boolean;
  host: string;
  port?: number;
  /** Part of the URL of the tab to take over. */
  attach?: string;
  webSocketUrl?: string;
  webDriverUrl?: string;
  webDriverPath?: string;
  webDriverSession?: JsonObject;
  capabilities?: JsonObject;
  /** Sent with each request to a WebDriver server. */
  headers?: JsonObject;
}

export interface DriverOptions {
  launch: LaunchOptions;
  timeout?: number;
  /** How long an action waits for its element. */
  autoWait: number;
  screenshotOnFailure: boolean;
  highlight: boolean;
  highlightDuration: number;
}

export const DEFAULT_TIMEOUT = 30_000;

export function usesWebDriver({ type, webDriverUrl }: LaunchOptions): boolean {
  return webDriverUrl !== undefined || WEBDRIVER_TYPES.includes(type as WebDriverType);
}

/** A variable of the environment. One that the sandbox hides counts as unset. */
export function variable(name: string): string | undefined {
  const visible = Deno.permissions.querySync({ name: "env", variable: name }).state === "granted";
  return visible && Deno.env.get(name) || undefined;
}

/** Checks the value of `configure driver`. Other keys are let be: suites keep their own data there. */
export function parseOptions(config: JsonObject): DriverOptions {
  const read = <T>(key: string, wanted: string, convert: (value: unknown) => T | undefined): T | undefined => {
    if (config[key] === undefined || config[key] === null) return undefined;
    const value = convert(config[key]);
    if (value !== undefined) return value;
    throw new KarateError(`the driver's ${key} must be ${wanted}, but is ${toText(config[key]).slice(0, 80)}`);
  };
  const text = (key: string) => read(key, "a string", (value) => typeof value === "string" ? value : undefined);
  const flag = (key: string) =>
    read(key, "true or false", (value) => /^(true|false)$/.test(`${value}`) ? `${value}` === "true" : undefined);
  const number = (key: string) =>
    read(key, "a number from 0 up", (value) => Number(value) >= 0 ? Number(value) : undefined);
  const object = (key: string) =>
    read(key, "an object", (value) => isPlainObject(value) ? JSON.parse(toText(value)) as JsonObject : undefined);

  return {
    launch: {
      type: typeNamed(text("type") ?? "chrome"),
      executable: text("executable"),
      headless: flag("headless") ?? variable("KARATE_DRIVER_HEADLESS") === "true",
      addOptions: read("addOptions", "a list", (value) => Array.isArray(value) ? value.map(toText) : undefined) ?? [],
      userDataDir: text("userDataDir"),
      userAgent: text("userAgent"),
      start: flag("start") ?? true,
      host: text("host") ?? "127.0.0.1",
      port: number("port"),
      attach: text("attach"),
      webSocketUrl: text("webSocketUrl"),
      webDriverUrl: text("webDriverUrl"),
      webDriverPath: text("webDriverPath"),
      webDriverSession: object("webDriverSession"),
      capabilities: object("capabilities"),
      headers: object("httpConfig")?.headers as JsonObject | undefined,
    },
    timeout: number("timeout"),
    autoWait: (number("retryCount") ?? 3) * (number("retryInterval") ?? 1000),
    screenshotOnFailure: flag("screenshotOnFailure") ?? true,
    highlight: flag("highlight") ?? false,
    highlightDuration: number("highlightDuration") ?? 3000,
  };
}

function typeNamed(name: string): LaunchOptions["type"] {
  const types = [...CDP_TYPES, ...WEBDRIVER_TYPES];
  const type = types.find((each) => each === name);
  if (type) return type;
  throw new KarateError(`the driver type "${name}" is not supported${didYouMean(name, types)}`, {
    hint: `the types are ${types.join(", ")}`,
  });
}
