import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";
import { get, textOf } from "./servers.ts";

const [DATA, HEADERS, RESET, SETTINGS] = [0, 1, 3, 4];
const [END_STREAM, END_HEADERS] = [1, 4];
const STATUS_200 = 0x88;

const frame = (type, flags, stream, payload = []) => [0, 0, payload.length, type, flags, 0, 0, 0, stream, ...payload];

/** Answers the first stream with two bytes of body, and then resets it with the code NO_ERROR. */
async function requestWith(dataFlags) {
  const sockets = [];
  const server = createServer((socket) => {
    sockets.push(socket.on("error", () => {}));
    socket.write(Uint8Array.from(frame(SETTINGS, 0, 0)));
    let received = Buffer.alloc(0);
    socket.on("data", function awaitRequest(bytes) {
      received = Buffer.concat([received, bytes]);
      if (!received.includes(Buffer.from([HEADERS, END_STREAM | END_HEADERS, 0, 0, 0, 1]))) return;
      socket.off("data", awaitRequest).write(Uint8Array.from([
        ...frame(HEADERS, END_HEADERS, 1, [STATUS_200]),
        ...frame(DATA, dataFlags, 1, [...Buffer.from("ab")]),
        ...frame(RESET, 0, 1, [0, 0, 0, 0]),
      ]));
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    return await get(`http://127.0.0.1:${server.address().port}`, { options: { http2: true } });
  } finally {
    for (const socket of sockets) socket.destroy();
    server.close();
  }
}

Deno.test("a stream that is reset without an error code is whole only if its end was marked", async () => {
  assert.equal(textOf(await requestWith(END_STREAM)), "ab");
  await assert.rejects(requestWith(0), /in the middle of a response/);
});
