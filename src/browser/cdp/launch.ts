import puppeteer, { type Browser as Puppet, type ConnectOptions } from "puppeteer-core";
import { PipeTransport } from "puppeteer-core/internal/node/PipeTransport.js";
import { KarateError, messageOf } from "../../base/errors.ts";
import { join, resolve } from "../../base/path.ts";
import { settings } from "../../base/settings.ts";
import { isRefusal } from "../../threads/permissions.ts";
import type { Browser } from "../backend.ts";
import { chromiumFlags, runsHeadless } from "../chromium_flags.ts";
import type { LaunchOptions } from "../options.ts";
import { OwnedProcess } from "../process/owned_process.ts";
import { poll, within } from "../timing.ts";
import { CdpBackend } from "./cdp_backend.ts";
import { findChrome } from "./find_chrome.ts";

const START_DEADLINE_MS = 60_000;

// Deadlines are ours to keep. Network and audit events would only cost time.
const CONNECTION: ConnectOptions = {
  defaultViewport: null,
  protocolTimeout: 0,
  networkEnabled: false,
  issuesEnabled: false,
};

export function launch(options: LaunchOptions): Promise<Browser> {
  return options.start && !options.webSocketUrl ? start(options) : attach(options);
}

/** `puppeteer.launch` would do, but for the files that it reads and writes, which a sandbox refuses. */
async function start(options: LaunchOptions): Promise<Browser> {
  const executable = findChrome(options);
  const named = options.userDataDir ?? options.addOptions.findLast(isProfileFlag)?.split(/=(.*)/)[1];
  const ownProfile = named && resolve(settings.workingDir, named);
  const flags = await puppeteer.defaultArgs({
    headless: runsHeadless(options),
    args: [...chromiumFlags(options), ...options.addOptions.filter((flag) => !isProfileFlag(flag))],
  });
  const chrome = await OwnedProcess.start(executable, {
    pipes: true,
    args: (folder) => [
      ...flags.filter((flag) => flag !== "about:blank"),
      `--user-data-dir=${ownProfile ?? join(folder, "profile")}`,
      "--no-startup-window",
      "--remote-debugging-pipe",
    ],
  });
  const [, , , input, output] = chrome.child.stdio;
  const transport = new PipeTransport(input as NodeJS.WritableStream, output as NodeJS.ReadableStream, () => undefined);
  const connecting = puppeteer.connect({ ...CONNECTION, transport }).catch(() => undefined);
  const puppet = await within(START_DEADLINE_MS, connecting, () => undefined);
  if (!puppet) {
    await chrome.stop(500);
    throw new KarateError(`${executable} did not start\n${chrome.lastOutput}`.trim());
  }
  return {
    get reusable() {
      return puppet.connected && !ownProfile;
    },
    // A context of its own gives a scenario empty cookies, storage and cache. A named profile is there to be used.
    begin: () => inTime(ownProfile ? CdpBackend.open(puppet.defaultBrowserContext()) : inNewContext(puppet)),
    close() {
      if (chrome.holdsAllFiles && !ownProfile) return chrome.stop();
      puppet.close().catch(() => {});
      return chrome.stop(ownProfile ? 5000 : 2000);
    },
  };
}

async function inNewContext(puppet: Puppet): Promise<CdpBackend> {
  return await CdpBackend.open(await puppet.createBrowserContext());
}

function inTime(opening: Promise<CdpBackend>): Promise<CdpBackend> {
  return within(START_DEADLINE_MS, opening, () => {
    throw new KarateError(`the browser did not open a tab within ${START_DEADLINE_MS} ms`);
  });
}

function isProfileFlag(flag: string): boolean {
  return flag.startsWith("--user-data-dir=");
}

/** Uses a browser that someone else started, and leaves it running. */
async function attach({ webSocketUrl, host, port = 9222, attach }: LaunchOptions): Promise<Browser> {
  const address = webSocketUrl ?? `http://${host}:${port}`;
  const where = webSocketUrl ? { browserWSEndpoint: address } : { browserURL: address };
  let reason = "";
  // A target's `start` may return before its browser listens.
  const puppet = await poll<Puppet>(5000, () =>
    puppeteer.connect({ ...CONNECTION, ...where }).catch((error) => {
      if (isRefusal(reason = messageOf(error))) throw error;
      return undefined;
    }));
  if (!puppet) throw new KarateError(`no browser answers at ${address}: ${reason}`);
  return {
    reusable: false,
    async begin() {
      if (attach === undefined) return await inTime(inNewContext(puppet));
      const page = (await puppet.pages()).find((each) => each.url().includes(attach));
      if (!page) throw new KarateError(`the browser at ${address} has no tab with "${attach}" in its URL`);
      return await CdpBackend.open(page.browserContext(), page);
    },
    close: () => puppet.disconnect(),
  };
}
