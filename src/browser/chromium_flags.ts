import { type LaunchOptions, variable } from "./options.ts";

/** Keep the browser from calling home, and its pages from stalling while they are out of sight. */
const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-domain-reliability",
  "--disable-features=BackForwardCache,AutofillServerCommunication,NetworkTimeServiceQuerying",
  "--no-default-browser-check",
  "--no-first-run",
];

/** Without a display, a browser with a window would not start at all. */
export function runsHeadless({ headless }: LaunchOptions): boolean {
  return headless || (Deno.build.os === "linux" && !variable("DISPLAY") && !variable("WAYLAND_DISPLAY"));
}

/** What Chrome and Edge are started with, directly or by their drivers. Later flags win. */
export function chromiumFlags({ userAgent }: LaunchOptions): string[] {
  return [
    ...QUIET,
    "--window-size=1280,900",
    // Chrome refuses to run as root with its sandbox on.
    ...Deno.uid() === 0 ? ["--no-sandbox"] : [],
    ...userAgent ? [`--user-agent=${userAgent}`] : [],
    ...variable("KARATE_CHROME_ARGS")?.split(/\s+/).filter(Boolean) ?? [],
  ];
}
