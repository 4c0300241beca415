import { writeAll } from "./output_folder.ts";

const ERASE_LINE = "\r\x1b[K";

let closed = false;
let statusLine = "";

const stdout = {
  writeSync(bytes: Uint8Array): number {
    try {
      return Deno.stdout.writeSync(bytes);
    } catch (error) {
      // A parent process can hand over a pipe that does not block. Wait for its reader.
      if ((error as { code?: string }).code !== "EAGAIN" && !(error instanceof Deno.errors.WouldBlock)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      return 0;
    }
  },
};

function write(text: string) {
  try {
    if (!closed) writeAll(stdout, text);
  } catch {
    // `karate run | head`: nobody reads on, but the report files and the exit code still matter.
    closed = true;
  }
}

/** Writes whole lines to standard output, above the status line if there is one. */
export function printLines(text: string): void {
  write(statusLine ? `${ERASE_LINE}${text}\n${statusLine}` : `${text}\n`);
}

/** The width of the terminal, or nothing if standard output is not one that can redraw a line. */
export function terminalWidth(): number | undefined {
  try {
    if (!Deno.stdout.isTerminal() || Deno.env.get("TERM") === "dumb") return undefined;
    return Deno.consoleSize().columns || 80;
  } catch {
    return undefined;
  }
}

/** Replaces the line that stays at the bottom of the terminal. An empty text removes it. */
export function setStatusLine(text: string): void {
  if (text !== statusLine) write(ERASE_LINE + text);
  statusLine = text;
}

/** Whether to use colour when no flag says. */
export function colorByDefault(): boolean {
  return !Deno.noColor && Deno.stdout.isTerminal();
}
