/** Starts a chat room on a free port, and gives its URL. It tells everyone what anyone says. */
export function start(): string {
  const members = new Set<WebSocket>();
  const { addr } = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const from = request.headers.get("x-user");
    const { socket, response } = Deno.upgradeWebSocket(request);
    socket.onopen = () => {
      members.add(socket);
      socket.send(JSON.stringify({ type: "welcome", to: from }));
    };
    socket.onclose = () => members.delete(socket);
    socket.onmessage = ({ data }) => {
      for (const member of members) member.send(JSON.stringify({ type: "said", from, text: data }));
    };
    return response;
  });
  return `ws://127.0.0.1:${addr.port}`;
}
