/** Starts a server on a free port, and gives its URL. `/events` streams the progress of each job that is posted. */
export function start(): string {
  const watchers = new Set<ReadableStreamDefaultController<string>>();
  const announce = (event: string, data: object) => {
    for (const watcher of watchers) watcher.enqueue(`event: ${event}\ndata: ${JSON.stringify(data)}\n\n`);
  };
  const { addr } = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    if (request.method === "POST") {
      const { name } = await request.json();
      for (const percent of [50, 100]) announce("progress", { name, percent });
      announce("done", { name });
      return new Response(null, { status: 202 });
    }
    let watcher: ReadableStreamDefaultController<string>;
    const events = new ReadableStream<string>({
      start(controller) {
        watchers.add(watcher = controller);
        controller.enqueue(": connected\n\n");
      },
      cancel: () => void watchers.delete(watcher),
    });
    return new Response(events.pipeThrough(new TextEncoderStream()), {
      headers: { "Content-Type": "text/event-stream" },
    });
  });
  return `http://127.0.0.1:${addr.port}`;
}
