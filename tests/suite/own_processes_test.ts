import assert from "node:assert/strict";
import { signalOwnProcesses } from "../../src/suite/own_processes.ts";

const ignore = Deno.build.os !== "linux";

Deno.test("a sandboxed run may signal its child, but not a process that another started", { ignore }, async () => {
  const script = "setsid sh -c 'echo $$; exec sleep 60' & wait";
  const parent = new Deno.Command("setsid", { args: ["sh", "-c", script], stdout: "piped" }).spawn();
  const reader = parent.stdout.pipeThrough(new TextDecoderStream()).getReader();
  const other = Number((await reader.read()).value);
  const tree = (pid) => ({ groups: [{ pid, leaderAlive: true }], mark: crypto.randomUUID() });
  try {
    assert.equal(await signalOwnProcesses(tree(other), "SIGKILL"), false);
    assert.throws(() => signalOwnProcesses(tree(-other), 0), /sandbox refused/);
    assert.throws(() => signalOwnProcesses({ groups: [], mark: "a" }, 0), /sandbox refused/);
    assert.equal(await signalOwnProcesses(tree(parent.pid), "SIGKILL"), true);
    assert.equal((await parent.status).signal, "SIGKILL");
  } finally {
    Deno.kill(other, "SIGKILL");
    await reader.cancel();
  }
});
