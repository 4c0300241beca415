import type { LogEntry } from "../engine/results.ts";
import { printable } from "./text.ts";

const STYLES = { plain: "", bold: "1", dim: "2", red: "31", green: "32", yellow: "33", alarm: "1;31", good: "1;32" };

export type Paint = (style: keyof typeof STYLES, text: string) => string;

/** Text that can neither steer a terminal nor give a command to GitHub's runner, which reads all that a job prints. */
export function forConsole(text: string, onGitHub = false): string {
  const safe = printable(text);
  if (!/::|##\[/.test(safe) || !(onGitHub || Deno.env.get("GITHUB_ACTIONS") === "true")) return safe;
  return safe.replace(/^([^\S\n]*):(?=:)/gm, "$1\\u003a").replaceAll("##[", "#\\u0023[");
}

/** `onGitHub` is for when the environment does not say so, as in a container that the job started. */
export function painter(color: boolean, onGitHub = false): Paint {
  return (style, text) => {
    const safe = forConsole(text, onGitHub);
    return color && STYLES[style] ? `\x1b[${STYLES[style]}m${safe}\x1b[0m` : safe;
  };
}

export function paintLog({ level, text }: LogEntry, paint: Paint): string {
  if (level === "warn") return paint("yellow", `warning: ${text}`);
  if (level === "error") return paint("red", `error: ${text}`);
  return paint(level === "info" ? "plain" : "dim", text);
}
