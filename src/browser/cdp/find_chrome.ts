import { KarateError } from "../../base/errors.ts";
import { type LaunchOptions, variable } from "../options.ts";
import { findProgram } from "../process/find_program.ts";

function installed(names: string[], macApp: string, windowsPath: string): string[] {
  const windowsRoots = ["PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"].flatMap((name) => variable(name) ?? []);
  return [
    ...names,
    ...Deno.build.os === "darwin" ? [`/Applications/${macApp}.app/Contents/MacOS/${macApp}`] : [],
    ...windowsRoots.map((root) => `${root}/${windowsPath}`),
  ];
}

/** The browser that the environment names, if it does. */
export function chromeFromEnvironment(): string | undefined {
  return variable("KARATE_CHROME_EXECUTABLE") ?? variable("CHROME_BIN");
}

export function findChrome({ type, executable }: LaunchOptions): string {
  const named = executable ?? (type === "chrome" ? chromeFromEnvironment() : undefined);
  const edge = installed(["microsoft-edge", "msedge"], "Microsoft Edge", "Microsoft/Edge/Application/msedge.exe");
  const all = [
    ...installed(
      ["google-chrome", "google-chrome-stable", "chrome"],
      "Google Chrome",
      "Google/Chrome/Application/chrome.exe",
    ),
    ...installed(["chromium", "chromium-browser"], "Chromium", "Chromium/Application/chrome.exe"),
    ...edge,
  ];
  const found = findProgram(named ? [named] : type === "msedge" ? edge : all);
  if (found) return found;
  const missing = type === "msedge" ? "Edge was not found" : "no Chrome, Chromium or Edge was found";
  throw new KarateError(named ? `there is no browser at ${named}` : missing, {
    hint: "install one (apt install chromium, brew install --cask google-chrome, winget install Google.Chrome), " +
      "and if it is not on the path, name it in CHROME_BIN or the driver's executable",
  });
}
