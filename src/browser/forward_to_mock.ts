import { service } from "../threads/service.ts";
import type { InterceptedRequest, InterceptedResponse } from "./backend.ts";

/** The body comes back decoded, and the browser frames it anew. */
const FRAMING = /^(content-length|content-encoding|transfer-encoding|connection)$/i;

/** Has a mock answer a request that was meant for another server. It sees that server's name in `Host`. */
export async function forwardToMock(port: number, request: InterceptedRequest): Promise<InterceptedResponse> {
  const { host, pathname, search } = new URL(request.url);
  // A sandbox grants the port of a mock only to workers that start after it.
  const sender = service<typeof import("../http/send.ts")>(import.meta.resolve("../http/send.ts"), `port ${port}`);
  const { status, headers, body } = await sender.promise("send", {
    method: request.method,
    url: `http://127.0.0.1:${port}${pathname}${search}`,
    headers: [["Host", host], ...Object.entries(request.headers).filter(([name]) => !FRAMING.test(name))],
    body: request.body,
    options: { followRedirects: false },
  });
  return { status, headers: headers.filter(([name]) => !FRAMING.test(name)), body };
}
