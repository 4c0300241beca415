import { once } from "node:events";
import { createServer } from "node:http2";
import { guardHttp2Sessions } from "../../src/base/http2_guard.ts";
import { assertPasses, ROOT } from "../support/karate.ts";

Deno.test("a peer's GOAWAY does not end the run, for a request or for a helper's server", async () => {
  guardHttp2Sessions();
  const server = createServer().on("stream", (stream) => {
    stream.respond({ ":status": 200 });
    const { session } = stream;
    stream.on("close", () => session.close()).end("bye");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const request = `* url 'http://127.0.0.1:${server.address().port}'\n* method get\n* match response == 'bye'\n`;
  try {
    // These make glibc fill freed memory with rubbish, so that the fault shows every time.
    const env = { MALLOC_PERTURB_: "165", GLIBC_TUNABLES: "glibc.malloc.tcache_count=0" };
    const feature = `Feature:\nScenario:\n* configure httpVersion = '2'\n${request.repeat(10)}`;
    await assertPasses({ "a.feature": feature }, ["a.feature", `${ROOT}/examples/grpc`], { env });
  } finally {
    server.close();
  }
});
