// The memory of 1,000 users over a long run, on Linux: deno task build && deno run -A bench/load/memory.ts [MINUTES]
import { dirname, fileURLToPath, join } from "../../src/base/path.ts";
import { inFolder, median, printTable } from "../measure.ts";

const KARATE = Deno.env.get("KARATE_BIN") ?? join(dirname(fileURLToPath(import.meta.url)), "../../dist/karate");
const USERS = 1000;
/** The server holds each request this long, so every user has a connection open at all times. */
const DELAY_MS = 2000;
const minutes = Number(Deno.args[0] ?? 10);

const items = Array.from({ length: 20 }, (_, id) => ({ id, name: `item ${id}`, price: id * 1.5 }));
await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) => {
  if (!url.endsWith("/login")) await new Promise((resolve) => setTimeout(resolve, DELAY_MS * (0.5 + Math.random())));
  const id = crypto.randomUUID();
  return Response.json({ id, items }, { headers: { "set-cookie": `session=${id}` } });
});

const files = {
  "karate-config.js": `function fn() {
    const baseUrl = 'http://127.0.0.1:${server.addr.port}';
    return { baseUrl, login: karate.callSingle('login.feature', { baseUrl }).response.id };
  }`,
  "login.feature": "Feature:\nScenario:\n* url baseUrl + '/login'\n* method get",
  "read.feature": "Feature:\nScenario:\n* url baseUrl\n* path 'orders', id\n* method get\n* status 200",
  "orders.feature": `Feature:
    Scenario:
      * def once = callonce read('login.feature')
      * url baseUrl
      * path 'orders'
      * request { user: '#(__gatling.userId)', login: '#(login)' }
      * method post
      * match each response.items == { id: '#number', name: '#string', price: '#number' }
      * def order = call read('read.feature') { id: '#(response.id)' }
      * match order.response.id == '#uuid'`,
};

async function megabytes(pid: number, field: string): Promise<number> {
  const status = await Deno.readTextFile(`/proc/${pid}/status`);
  return Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)![1]) / 1024;
}

await inFolder(files, async (cwd) => {
  const args = ["perf", "orders.feature", "--users", `${USERS}`, "--ramp", "5s", "--duration", `${minutes * 60 + 5}s`];
  const child = new Deno.Command(KARATE, { args, cwd, stdout: "piped" }).spawn();
  const output = child.output();
  const start = performance.now();
  const rows = [];
  for (let minute = 1; minute <= minutes; minute++) {
    const samples = [];
    while (performance.now() - start < minute * 60_000) {
      await new Promise((resolve) => setTimeout(resolve, 1000));
      samples.push(await megabytes(child.pid, "VmRSS"));
    }
    const peak = await megabytes(child.pid, "VmHWM");
    rows.push([`${minute}`, `${Math.round(median(samples))} MB`, `${Math.round(peak)} MB`]);
  }
  const { success, stdout } = await output;
  const text = new TextDecoder().decode(stdout);
  if (!success) throw new Error(text);
  console.log(/^passed.*/m.exec(text)![0]);
  printTable(["Minute", "Resident memory, median", "Peak so far"], rows);
});
