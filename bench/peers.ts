// Newman and Bruno's CLI, making the 2,000-scenario workload's requests and checks. Neither has threads.
import { join } from "../src/base/path.ts";
import { inFolder, measure, type Measurement } from "./measure.ts";
import type { BenchServer } from "./server.ts";

const CHECKS = (expect: string, user: string) => `
  const user = ${user};
  ${expect}(user).to.have.all.keys("id", "name", "email", "active", "roles");
  ${expect}(user.id).to.be.a("number");
  ${expect}(user.name).to.be.a("string");
  ${expect}(user.email).to.match(/.+@.+/);
  ${expect}(user.active).to.be.a("boolean");
  user.roles.forEach((role) => ${expect}(role).to.be.a("string"));`;

function postmanFiles(url: string): Record<string, string> {
  const header = [{ key: "Authorization", value: "Bearer secret" }, { key: "Content-Type", value: "application/json" }];
  const item = (name: string, request: object, status: number, script: string) => ({
    name,
    request: { header, ...request },
    event: [{
      listen: "test",
      script: { exec: [`pm.test("${name}", () => { pm.response.to.have.status(${status}); ${script} })`] },
    }],
  });
  const collection = {
    info: { name: "users", schema: "https://schema.getpostman.com/json/collection/v2.1.0/collection.json" },
    item: [
      item(
        "create",
        { method: "POST", url: `${url}/users`, body: { mode: "raw", raw: '{"name":"user"}' } },
        201,
        'pm.variables.set("id", pm.response.json().id)',
      ),
      item("read", { method: "GET", url: `${url}/users/{{id}}` }, 200, CHECKS("pm.expect", "pm.response.json()")),
    ],
  };
  return { "users.json": JSON.stringify(collection) };
}

function brunoFiles(url: string): Record<string, string> {
  const block = (name: string, body: string) => `${name} {\n${body.replace(/^/gm, "  ")}\n}\n\n`;
  const request = (seq: number, method: string, target: string, status: number, script: string) =>
    block("meta", `name: r${seq}\ntype: http\nseq: ${seq}`) + block(method, target) +
    block("headers", "Authorization: Bearer secret") +
    block("tests", `test("r${seq}", () => { expect(res.status).to.equal(${status}); ${script} });`);
  return {
    "bruno.json": JSON.stringify({ version: "1", name: "users", type: "collection" }),
    "create.bru": request(1, "post", `url: ${url}/users\nbody: json`, 201, 'bru.setVar("id", res.body.id)') +
      block("body:json", '{"name":"user"}'),
    "read.bru": request(2, "get", `url: ${url}/users/{{id}}`, 200, CHECKS("expect", "res.body")),
  };
}

export async function measurePeers(
  cache: string,
  server: BenchServer,
  scenarios: number,
): Promise<[name: string, Measurement, requests: number][]> {
  const args = ["install", "--prefix", cache, "--silent", "--ignore-scripts", "newman", "@usebruno/cli"];
  await Deno.mkdir(cache, { recursive: true });
  if (!(await new Deno.Command("npm", { args, stderr: "inherit" }).output()).success) {
    throw new Error("npm could not install the peers");
  }
  const peers = [
    ["Newman", "newman", postmanFiles, ["newman", "run", "users.json", "-n", `${scenarios}`]],
    ["Bruno CLI", "@usebruno/cli", brunoFiles, ["bru", "run", "--iteration-count", `${scenarios}`]],
  ] as const;
  const results: [string, Measurement, number][] = [];
  for (const [name, npmPackage, filesFor, [program, ...rest]] of peers) {
    const { version } = JSON.parse(await Deno.readTextFile(join(cache, "node_modules", npmPackage, "package.json")));
    server.takeCount();
    const result = await inFolder(
      filesFor(server.url),
      (folder) => measure([join(cache, "node_modules/.bin", program), ...rest], folder),
    );
    const requests = server.takeCount();
    if (!result.capped && (result.code !== 0 || requests !== 2 * scenarios)) {
      throw new Error(
        `${name} made ${requests} requests and exited with ${result.code}\n${result.output.slice(-2000)}`,
      );
    }
    results.push([`${name} ${version}`, result, requests]);
  }
  return results;
}
