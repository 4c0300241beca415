// Serves ten routes from each kind of mock in turn, and loads the last route with wrk. JVM Karate's mock listens on
// every interface, so main.ts starts this in a network namespace that has only loopback.
import { inFolder, median, printTable } from "./measure.ts";

const PORT = 18080;
const URL = `http://127.0.0.1:${PORT}/things9/7`;
const EXPECTED = '{"id":"7","route":9}';
const servers: [name: string, command: string[]][] = JSON.parse(Deno.args[0]);

const routes = Array.from(
  { length: 10 },
  (_, n) =>
    `Scenario: pathMatches('/things${n}/{id}') && methodIs('get')\n* def response = { id: '#(pathParams.id)', route: ${n} }\n`,
);
const files = {
  "mock.feature": `Feature:\n${routes.join("")}`,
  "bare.js":
    `Deno.serve({ hostname: "127.0.0.1", port: ${PORT} }, ({ url }) => Response.json({ id: url.slice(url.lastIndexOf("/") + 1), route: 9 }))`,
};

async function untilServing(): Promise<void> {
  for (let tries = 0; tries < 300; tries++) {
    const body = await fetch(URL).then((response) => response.text(), () => undefined);
    if (body === EXPECTED) return;
    if (body !== undefined) throw new Error(`the mock answered ${body}`);
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  throw new Error("the mock did not start");
}

async function requestsASecond(seconds: number): Promise<number> {
  const { stdout } = await new Deno.Command("wrk", { args: ["-t1", "-c32", `-d${seconds}s`, URL] }).output();
  const report = new TextDecoder().decode(stdout);
  if (/Non-2xx|Socket errors/.test(report)) throw new Error(report);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(report)![1]);
}

const rows = await inFolder(files, async (cwd) => {
  const rows = [];
  for (const [name, [program, ...args]] of servers) {
    const flags = args.at(-1) === "bare.js" ? [] : ["-m", "mock.feature", "-p", `${PORT}`];
    await using _server = new Deno.Command(program, { args: [...args, ...flags], cwd, stdout: "null", stderr: "null" })
      .spawn();
    await untilServing();
    // The first seconds are for each side's compiler.
    await requestsASecond(10);
    const rates = [await requestsASecond(4), await requestsASecond(4), await requestsASecond(4)];
    rows.push([name, Math.round(median(rates)).toLocaleString("en")]);
  }
  return rows;
});
printTable(["Mock with ten routes, 32 connections", "Requests a second"], rows);
