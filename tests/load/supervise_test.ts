import assert from "node:assert/strict";
import { quickModel } from "../../src/load/model/quick_model.ts";
import { selectFlows } from "../../src/load/select_flows.ts";
import { type LoadWorker, supervise } from "../../src/load/supervise.ts";
import { resolveProject } from "../../src/suite/project.ts";
import { startRunHub } from "../../src/suite/run_hub.ts";
import { Project } from "../support/karate.ts";
import { feature, get, startServer } from "./support.ts";

Deno.test("a worker that dies is a fault, and stops the others", async () => {
  const { promise: busy, resolve } = Promise.withResolvers<void>();
  await using server = startServer(() => resolve());
  using folder = new Project({ "a.feature": feature(server.url, ...get("a", "{ delay: 20 }")) });
  const project = resolveProject({ workingDir: folder.dir }, [], { perf: true });
  const model = quickModel(["a.feature"], { users: 2, duration: 60_000 });
  const selection = selectFlows(model, folder.dir, project.settings);
  const faults: string[] = [];
  const onFault = (message: string) => void faults.push(message);
  const { hub } = startRunHub(project, { onLog() {}, onFault, methods: { loadBatch() {} } });
  try {
    const workers = [0, 1].map((): LoadWorker =>
      hub.start(import.meta.resolve("../../src/load/worker/load_service.ts"))
    );
    const assignment = { model, selection, shard: { index: 1, count: 1 }, threads: 2 };
    await Promise.all(workers.map(({ remote }, thread) => remote.promise("prepare", { ...assignment, thread })));
    const ended = supervise(workers, { model, startTime: Date.now(), heard: new Map(), onFault });
    await busy;
    workers[1].terminate("the worker crashed");
    await ended;
  } finally {
    await hub.close();
  }
  assert.deepEqual(faults, ["a thread of the load generator was lost: the worker crashed"]);
});
