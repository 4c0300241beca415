import { join, resolve } from "../../base/path.ts";
import { settings } from "../../base/settings.ts";
import type { JsonObject } from "../../values/kinds.ts";
import { chromeFromEnvironment } from "../cdp/find_chrome.ts";
import { chromiumFlags, runsHeadless } from "../chromium_flags.ts";
import type { LaunchOptions } from "../options.ts";

interface Vendor {
  browserName: string;
  /** The capability that holds the browser's own options. */
  optionsKey?: string;
  /** Where the driver takes DevTools commands. */
  devToolsPath?: string;
  port: number;
}

const CHROME = {
  browserName: "chrome",
  optionsKey: "goog:chromeOptions",
  devToolsPath: "/goog/cdp/execute",
  port: 9515,
};
const EDGE = {
  browserName: "MicrosoftEdge",
  optionsKey: "ms:edgeOptions",
  devToolsPath: "/ms/cdp/execute",
  port: 9515,
};

export const VENDORS: Record<LaunchOptions["type"], Vendor> = {
  chrome: CHROME,
  chromedriver: CHROME,
  msedge: EDGE,
  msedgedriver: EDGE,
  geckodriver: { browserName: "firefox", optionsKey: "moz:firefoxOptions", port: 4444 },
  safaridriver: { browserName: "safari", port: 5555 },
};

/** The body of a New Session command. `folder` is given if the driver is ours, and so is the browser's machine. */
export function newSessionRequest(options: LaunchOptions, folder?: string): JsonObject {
  const { browserName, optionsKey } = VENDORS[options.type];
  const { capabilities, desiredCapabilities, ...others } = options.webDriverSession ?? {};
  const { alwaysMatch, firstMatch, ...loose } = (capabilities ?? {}) as JsonObject;
  const wanted: JsonObject = {
    ...capabilities ? loose : desiredCapabilities as JsonObject,
    ...alwaysMatch as JsonObject,
    ...options.capabilities,
  };
  // A capability may not be in both parts.
  const isFree = (name: string) => !(firstMatch as JsonObject[] | undefined)?.some((each) => name in each);
  // By default a driver dismisses a dialog as soon as it gets another command.
  for (const [name, value] of Object.entries({ browserName, unhandledPromptBehavior: "ignore" })) {
    if (isFree(name)) wanted[name] ??= value;
  }
  if (optionsKey && isFree(optionsKey) && wanted.browserName === browserName) {
    const given = (wanted[optionsKey] ?? {}) as { args?: string[] };
    const binary = folder && browserName === "chrome" ? chromeFromEnvironment() : undefined;
    wanted[optionsKey] = { binary, ...given, args: [...browserArguments(options, folder), ...given.args ?? []] };
  }
  return { ...others, desiredCapabilities, capabilities: { alwaysMatch: wanted, firstMatch } };
}

function browserArguments(options: LaunchOptions, folder?: string): string[] {
  const headless = folder ? runsHeadless(options) : options.headless;
  if (options.type === "geckodriver") return headless ? ["-headless"] : [];
  const flags = headless ? ["--headless=new"] : [];
  if (!folder) return flags;
  const profile = options.userDataDir
    ? resolve(settings.workingDir, options.userDataDir)
    : join(folder, crypto.randomUUID());
  // Over a pipe, the browser ends whenever its driver does.
  return [...flags, ...chromiumFlags(options), `--user-data-dir=${profile}`, "--remote-debugging-pipe"];
}
