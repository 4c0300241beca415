#!/usr/bin/env node
// The npm package's `karate`: runs the bundle on the Deno that npm installed with it.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

// The `deno` package's own launcher would not pass signals on, so this goes straight to its binary.
function findDeno() {
  const target = `${process.platform}-${process.arch}${process.platform === "linux" ? "-glibc" : ""}`;
  try {
    const require = createRequire(createRequire(import.meta.url).resolve("deno/package.json"));
    return join(
      dirname(require.resolve(`@deno/${target}/package.json`)),
      process.platform === "win32" ? "deno.exe" : "deno",
    );
  } catch {
    console.error(`karate: npm installed no Deno for ${target}; install again without --omit=optional`);
    process.exit(2);
  }
}

const app = fileURLToPath(new URL("../dist/app/", import.meta.url));
// The flags are those of scripts/launcher.sh.
const flags = [
  "--allow-all",
  "--no-prompt",
  "--quiet",
  "--cached-only",
  "--v8-flags=--no-compilation-cache,--max-semi-space-size=4",
];
const child = spawn(findDeno(), [
  "run",
  ...flags,
  "--config",
  join(app, "deno.json"),
  join(app, "cli.js"),
  ...process.argv.slice(2),
], {
  stdio: "inherit",
  env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" },
});
// On Windows, Ctrl-C reaches the child by itself, and `kill` would give it no time to write its reports.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  process.on(signal, () => process.platform === "win32" || child.kill(signal));
}
child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
