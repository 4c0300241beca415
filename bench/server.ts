export interface BenchServer extends AsyncDisposable {
  url: string;
  /** How many requests have come since the last call. */
  takeCount(): number;
}

export const SLOW_MS = 200;

/** The API that every workload calls, on loopback. */
export function startServer(): BenchServer {
  let count = 0;
  const user = (id: number, name: string) => ({
    id,
    name,
    email: `user${id}@example.com`,
    active: true,
    roles: ["a", "b"],
  });
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const [, route, id] = /\/\/[^/]+\/(\w+)\/?(\d*)/.exec(request.url) ?? [];
    count++;
    if (route === "login") return Response.json({ token: "secret" });
    if (route === "slow") return new Promise((resolve) => setTimeout(() => resolve(Response.json({})), SLOW_MS));
    if (route === "next") return Response.json({ next: Number(id) + 1 });
    if (request.headers.get("authorization") !== "Bearer secret") return new Response(null, { status: 401 });
    if (request.method === "POST") return Response.json(user(count, (await request.json()).name), { status: 201 });
    return Response.json(user(Number(id), "Ada"));
  });
  return {
    url: `http://127.0.0.1:${server.addr.port}`,
    takeCount: () => [count, count = 0][0],
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}
