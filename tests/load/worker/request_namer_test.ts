import assert from "node:assert/strict";
import type { Scenario } from "../../../src/engine/scenario.ts";
import { RequestNamer, withoutIds } from "../../../src/load/worker/request_namer.ts";

Deno.test("ids in a path are grouped, and words with digits are not", () => {
  const ids = ["7", "-1", "2024-01-31", crypto.randomUUID(), "deadbeef1", "ORD-2291", "ada%40example.com", "a@b.io"];
  for (const id of ids) assert.equal(withoutIds(`/things/${id}/parts`), "/things/{id}/parts");
  const words = "/api/v2/oauth2/sha256/s3/facade/.well-known/@me/i18n";
  assert.equal(withoutIds(words), words);
});

Deno.test("the first pattern that fits the whole path names a request", () => {
  const patterns = ["/cats/new", "/cats/{name}", "/files/{name}.json"];
  const namer = new RequestNamer({ patterns, pauses: new Map(), feeders: [] });
  const paths = ["/cats/new", "/cats/tom/?a=/b", "/cats/tom/toys", "/files/a.json", "/files/axjson", ""];
  const names = paths.map((path) =>
    namer.nameOf(
      { kind: "http", method: "GET", name: `http://a:b@host:1${path}`, startTime: 0, millis: 0 },
      {} as Scenario,
      "",
    )
  );
  assert.deepEqual(
    names.map(({ name }) => name.slice("GET ".length)),
    ["/cats/new", "/cats/{name}", "/cats/tom/toys", "/files/{name}.json", "/files/axjson", "/"],
  );
});
