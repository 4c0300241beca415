// Starts real servers on loopback, each in a temporary folder.
import assert from "node:assert/strict";
import { join } from "../../src/base/path.ts";
import { certificateFolder } from "../http/certificates.ts";

export const USER = "tester";
/** With characters that a URL must escape. */
export const PASSWORD = "p@ss/w0rd?#x";

export interface Server extends AsyncDisposable {
  port: number;
  /** With the user and the password. */
  url: string;
  /** It starts without TLS. `elsewhere` is a certificate for another host. */
  restartWith(certificate: Certificate): Promise<void>;
}

type Certificate = "server" | "elsewhere";

/** Neither server runs as root. */
const NOBODY = Deno.uid() === 0 ? { uid: 65534, gid: 65534 } : undefined;

function findProgram(name: string): string | undefined {
  const exists = (path: string) => {
    try {
      return !!Deno.statSync(path);
    } catch {
      return false;
    }
  };
  const debian = "/usr/lib/postgresql";
  const versions = exists(debian) ? Array.from(Deno.readDirSync(debian), (each) => join(debian, each.name, "bin")) : [];
  const folders = [...versions, ...Deno.env.get("PATH")!.split(":"), "/usr/sbin"];
  return folders.map((folder) => join(folder, name)).find(exists);
}

/** In CI the tests run anyway, and fail. */
const lacks = (name: string) => !findProgram(name) && Deno.env.get("CI") !== "true";
export const lacksPostgres = lacks("initdb");
export const lacksMariadb = lacks("mariadbd");

function command(name: string, args: string[], cwd: string): Deno.Command {
  const program = findProgram(name);
  assert.ok(program, `${name} is not installed`);
  return new Deno.Command(program, { args, cwd, ...NOBODY, stdin: "null", stdout: "null", stderr: "piped" });
}

async function prepare(name: string, args: string[], cwd: string): Promise<void> {
  const { success, stderr } = await command(name, args, cwd).output();
  assert.ok(success, new TextDecoder().decode(stderr));
}

/** Also holds the certificates. */
function serverFolder(files: Record<string, string>): string {
  const folder = Deno.makeTempDirSync({ prefix: "karate-db-" });
  for (const name of ["server.pem", "server.key", "elsewhere.pem", "elsewhere.key"]) {
    files[name] = Deno.readTextFileSync(join(certificateFolder(), name));
  }
  for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(join(folder, name), text, { mode: 0o600 });
  for (const name of [".", ...Object.keys(files)]) {
    if (NOBODY) Deno.chownSync(join(folder, name), NOBODY.uid, NOBODY.gid);
  }
  return folder;
}

export function freePort(): number {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

interface Launch {
  folder: string;
  command(certificate?: Certificate): Deno.Command;
  /** What it logs once it takes connections. */
  ready: string;
  signal: Deno.Signal;
}

/** Gives a function that stops it. */
async function launch({ command, ready, signal }: Launch, certificate?: Certificate) {
  const child = command(certificate).spawn();
  const started = Promise.withResolvers<void>();
  let log = "";
  const reading = (async () => {
    for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
      if ((log += text).includes(ready)) started.resolve();
    }
    started.reject(new Error(`the server ended:\n${log}`));
  })();
  await started.promise;
  return async () => {
    child.kill(signal);
    await Promise.all([child.status, reading]);
  };
}

async function serve(scheme: string, port: number, database: string, how: Launch): Promise<Server> {
  let stop = await launch(how);
  return {
    port,
    url: `${scheme}://${USER}:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/${database}`,
    async restartWith(certificate) {
      await stop();
      stop = await launch(how, certificate);
    },
    async [Symbol.asyncDispose]() {
      await stop();
      Deno.removeSync(how.folder, { recursive: true });
    },
  };
}

export async function startPostgres(): Promise<Server> {
  const folder = serverFolder({ password: PASSWORD });
  await prepare(
    "initdb",
    ["-D", "data", "-U", USER, "--pwfile=password", "-A", "scram-sha-256", "-E", "UTF8", "--no-locale", "--no-sync"],
    folder,
  );
  const port = freePort();
  const args = [
    "-Ddata",
    `--port=${port}`,
    "--listen_addresses=127.0.0.1",
    "--unix_socket_directories=",
    "--fsync=off",
    // Nothing that is read may depend on these.
    "--timezone=Asia/Kolkata",
    "--datestyle=German",
  ];
  const tls = (name: string) => ["--ssl=on", `--ssl_cert_file=../${name}.pem`, `--ssl_key_file=../${name}.key`];
  return await serve("postgres", port, "postgres", {
    folder,
    command: (certificate) => command("postgres", [...args, ...certificate ? tls(certificate) : []], folder),
    ready: "ready to accept",
    signal: "SIGINT",
  });
}

export async function startMariadb(): Promise<Server> {
  const account = `'${USER}'@'127.0.0.1'`;
  const folder = serverFolder({
    "init.sql": `CREATE DATABASE IF NOT EXISTS shop CHARACTER SET utf8mb4;
      CREATE USER IF NOT EXISTS ${account} IDENTIFIED BY '${PASSWORD}';
      GRANT ALL ON *.* TO ${account};`,
  });
  const common = ["--no-defaults", `--datadir=${join(folder, "data")}`, "--innodb-log-file-size=4M"];
  await prepare("mariadb-install-db", [...common, "--skip-test-db", "--skip-name-resolve"], folder);
  const port = freePort();
  const args = [
    ...common,
    `--port=${port}`,
    "--bind-address=127.0.0.1",
    "--skip-name-resolve",
    "--default-time-zone=+05:30",
    "--innodb-flush-log-at-trx-commit=0",
    `--socket=${join(folder, "socket")}`,
    `--init-file=${join(folder, "init.sql")}`,
  ];
  const tls = (name: string) => [`--ssl-cert=${join(folder, name)}.pem`, `--ssl-key=${join(folder, name)}.key`];
  return await serve("mysql", port, "shop", {
    folder,
    command: (certificate) =>
      command("mariadbd", [...args, ...certificate ? tls(certificate) : ["--skip-ssl"]], folder),
    ready: "ready for connections",
    signal: "SIGTERM",
  });
}
