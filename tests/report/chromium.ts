import puppeteer, { type Browser } from "puppeteer-core";

function findChromium(): string | undefined {
  const windows = Deno.build.os === "windows";
  const folders = Deno.env.get("PATH")!.split(windows ? ";" : ":");
  const names = ["chromium", "chromium-browser", "google-chrome", "chrome"].map((name) =>
    windows ? `${name}.exe` : name
  );
  const candidates = names.flatMap((name) => folders.map((folder) => `${folder}/${name}`));
  return [Deno.env.get("CHROME_BIN") ?? "", ...candidates].find((path) => {
    try {
      return Deno.statSync(path).isFile;
    } catch {
      return false;
    }
  });
}

const executablePath = findChromium();

/** Whether tests that need a browser are to be skipped. In CI they run, and fail without one. */
export const withoutChromium = !executablePath && Deno.env.get("CI") !== "true";

export function launchChromium(): Promise<Browser> {
  if (!executablePath) throw new Error("Chromium is not on the path, and CHROME_BIN does not name it");
  const args = [
    "--disable-background-networking",
    "--disable-component-update",
    ...Deno.uid() === 0 ? ["--no-sandbox"] : [],
  ];
  return puppeteer.launch({ executablePath, pipe: true, args, defaultViewport: { width: 1280, height: 900 } });
}
