import { serve } from "../http/servers.ts";

/** Serves WebSockets and event streams. `events` lists the closes that it has seen. */
export function webServer(tls?: Deno.TlsCertifiedKeyPem) {
  const events: string[] = [];
  const server = serve((request) => {
    const url = new URL(request.url);
    if (url.pathname === "/denied") return new Response("token expired", { status: 401 });
    if (url.pathname === "/events") return Response.json(events);
    return request.headers.has("upgrade") ? webSocket(request, url, events) : eventStream(request, url, events);
  }, tls);
  return { ...server, events, ws: server.url.replace("http", "ws") };
}

function webSocket(request: Request, { pathname, searchParams }: URL, events: string[]): Response {
  const greeting = `${request.headers.get("x-name")} ${request.headers.get("authorization")}`;
  const protocol = request.headers.get("sec-websocket-protocol")?.split(/, */).at(-1);
  const { socket, response } = Deno.upgradeWebSocket(request, { protocol });
  socket.onopen = () => pathname === "/greet" && socket.send(greeting);
  socket.onmessage = ({ data }) => {
    if (data === "bye") socket.close(4001, "as you wish");
    else if (data === "crash") socket.close(1011);
    else socket.send(data);
  };
  socket.onclose = ({ code }) => events.push(`closed ${searchParams.get("id")} ${code}`);
  return response;
}

async function eventStream(request: Request, { pathname, searchParams }: URL, events: string[]): Promise<Response> {
  if (pathname === "/page") return new Response("<html>", { headers: { "content-type": "text/html" } });
  const { method, headers } = request;
  const seen = [
    method,
    headers.get("accept"),
    headers.get("x-name"),
    headers.get("content-type"),
    await request.text(),
  ];
  const bytes = new TextEncoder().encode(searchParams.get("text") ?? `data: ${JSON.stringify(seen)}\n\n`);
  const body = new ReadableStream({
    start(controller) {
      // One byte at a time splits every character and line ending.
      for (const byte of bytes) controller.enqueue(Uint8Array.of(byte));
      if (pathname !== "/open") controller.close();
    },
    cancel: () => void events.push(`closed ${searchParams.get("id")}`),
  });
  return new Response(body, { headers: { "content-type": "text/event-stream" } });
}
