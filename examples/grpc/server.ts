// Serves words.proto with no library, so that the example needs nothing installed. It takes texts of up to 127 bytes.
import { Buffer } from "node:buffer";
import { once } from "node:events";
import { createServer, type ServerHttp2Stream } from "node:http2";
import type { AddressInfo } from "node:net";

type Method = (requests: AsyncIterable<string>) => AsyncIterable<string>;

const methods: Record<string, Method> = {
  Shout: shout,
  ShoutEach: shout,
  async *Split(requests) {
    for await (const text of requests) yield* text.split(" ");
  },
  async *Join(requests) {
    yield (await Array.fromAsync(requests)).join(" ");
  },
};

async function* shout(requests: AsyncIterable<string>) {
  for await (const text of requests) {
    if (text === "") throw new Error("there is nothing to shout");
    yield text.toUpperCase();
  }
}

/** Starts the server on a free port, and gives the port. */
export async function start(): Promise<number> {
  const server = createServer().on("stream", (stream: ServerHttp2Stream, headers) => {
    answer(stream, methods[headers[":path"]!.split("/").at(-1)!]);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}

async function answer(stream: ServerHttp2Stream, method: Method): Promise<void> {
  let trailers: Record<string, string> = { "grpc-status": "0" };
  stream.on("error", () => {}).on("wantTrailers", () => stream.sendTrailers(trailers));
  stream.respond({ "content-type": "application/grpc" }, { waitForTrailers: true });
  try {
    for await (const text of method(readTexts(stream))) stream.write(frameOf(text));
  } catch (error) {
    trailers = { "grpc-status": "3", "grpc-message": (error as Error).message };
  }
  stream.end();
}

/** A frame has five bytes of flag and length. Then come the field's tag, the text's length, and the text. */
function frameOf(text: string): Buffer {
  const { length } = Buffer.from(text);
  return Buffer.from([0, 0, 0, 0, length + 2, 0x0a, length, ...Buffer.from(text)]);
}

async function* readTexts(stream: ServerHttp2Stream): AsyncIterable<string> {
  let unread = Buffer.alloc(0);
  for await (const chunk of stream.iterator({ destroyOnReturn: false })) {
    unread = Buffer.concat([unread, chunk]);
    while (unread.length >= 5 && unread.length >= 5 + unread[4]) {
      yield unread.subarray(7, 5 + unread[4]).toString();
      unread = unread.subarray(5 + unread[4]);
    }
  }
}
