import assert from "node:assert/strict";
import { lacks } from "./servers.ts";

export const lacksOpenssl = lacks("openssl", "version");

let folder: string | undefined;

/** A folder with `ca`, and `server`, `client` (RSA), `client-ec` and `elsewhere` signed by it, and a self-signed `own`. */
export function certificateFolder(): string {
  if (folder) return folder;
  folder = Deno.makeTempDirSync();
  addEventListener("unload", () => Deno.removeSync(folder!, { recursive: true }));
  const ec = "-newkey ec -pkeyopt ec_paramgen_curve:P-256";
  const local = "-addext subjectAltName=DNS:localhost,IP:127.0.0.1";
  const signed = "-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE";
  const options = {
    "ca": ec,
    "own": `${ec} ${local}`,
    "server": `${ec} ${signed} ${local}`,
    "elsewhere": `${ec} ${signed} -addext subjectAltName=DNS:elsewhere.test`,
    "client": `-newkey rsa:2048 ${signed}`,
    "client-ec": `${ec} ${signed}`,
  };
  for (const [name, rest] of Object.entries(options)) {
    run(`openssl req -x509 -nodes -days 2 -subj /CN=${name} -keyout ${name}.key -out ${name}.pem ${rest}`);
  }
  return folder;
}

export function run(line: string): void {
  const [program, ...args] = line.split(" ");
  const { success, stderr } = new Deno.Command(program, { args, cwd: certificateFolder() }).outputSync();
  assert.ok(success, new TextDecoder().decode(stderr));
}

export const bytesOf = (file: string) => Deno.readFileSync(`${certificateFolder()}/${file}`);
export const pemOf = (file: string) => new TextDecoder().decode(bytesOf(file));
export const identity = (name: string) => ({ key: pemOf(`${name}.key`), cert: pemOf(`${name}.pem`) });
