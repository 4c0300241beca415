const EXIT_CODES = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 };

export interface Interruption {
  signal: AbortSignal;
  /** The shell's code for the signal that came, if one did. */
  exitCode(): number | undefined;
}

/** Turns Ctrl-C and SIGTERM into an orderly stop. A second Ctrl-C ends the process at once. */
export function catchSignals(): Interruption {
  const controller = new AbortController();
  let code: number | undefined;
  let firstAt = 0;
  const names = Deno.build.os === "windows" ? ["SIGINT" as const] : ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  for (const name of names) {
    Deno.addSignalListener(name, () => {
      // A launcher such as npx passes on the Ctrl-C that the terminal has already sent us.
      if (code !== undefined && name === "SIGINT" && Date.now() - firstAt > 500) Deno.exit(code);
      code ??= EXIT_CODES[name];
      firstAt ||= Date.now();
      controller.abort(name);
    });
  }
  return { signal: controller.signal, exitCode: () => code };
}
