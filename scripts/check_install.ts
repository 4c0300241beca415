// Proves each way of installing: it runs the examples from a folder outside the checkout.
// The git install and the Deno import take the last commit. Arguments choose among the ways.
import { existsSync } from "node:fs";
import { cp } from "node:fs/promises";
import { delimiter } from "node:path";
import { join, pathToFileURL } from "../src/base/path.ts";
import { ROOT } from "./bundle.ts";

async function run(cwd: string, [program, ...args]: string[], env: Record<string, string> = {}): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(program, { args, cwd, env: { NO_COLOR: "1", ...env } })
    .output();
  const [output, errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (!success) throw new Error(`${program} ${args.join(" ")} failed:\n${output}${errors}`);
  return output;
}

/** A PATH with this machine's programs, but for Deno. */
function pathWithoutDeno(folder: string): string {
  const bin = join(folder, ".bin");
  const programs = new Map<string, string>();
  for (const place of Deno.env.get("PATH")!.split(delimiter).filter(existsSync).reverse()) {
    for (const { name } of Deno.readDirSync(place)) if (name !== "deno") programs.set(name, join(place, name));
  }
  Deno.mkdirSync(bin);
  for (const [name, path] of programs) Deno.symlinkSync(path, join(bin, name));
  return bin;
}

async function throughNpm(folder: string, source: string): Promise<string> {
  const env = { PATH: pathWithoutDeno(folder) };
  await Deno.writeTextFile(join(folder, "package.json"), '{ "private": true }');
  await run(folder, ["npm", "install", source], env);
  return await run(folder, ["npx", "--no", "karate", "run", "examples"], env);
}

async function cloneInto(folder: string): Promise<string> {
  await run(folder, ["git", "clone", "--quiet", ROOT, "checkout"]);
  return join(folder, "checkout");
}

const WAYS: Record<string, (folder: string) => Promise<string>> = {
  async executable(folder) {
    await Deno.copyFile(join(ROOT, "dist/karate"), join(folder, "karate"));
    const env = { PATH: pathWithoutDeno(folder), HOME: folder, XDG_CACHE_HOME: "" };
    return await run(folder, [join(folder, "karate"), "run", "examples"], env);
  },

  async tarball(folder) {
    const packed = await run(await cloneInto(folder), ["npm", "pack", "--silent", "--pack-destination", folder]);
    await Deno.remove(join(folder, "checkout"), { recursive: true });
    return await throughNpm(folder, `./${packed.trim().split("\n").at(-1)}`);
  },

  git: (folder) => throughNpm(folder, `git+${pathToFileURL(ROOT)}`),

  async library(folder) {
    await cloneInto(folder);
    await Deno.writeTextFile(join(folder, "deno.json"), '{ "links": ["./checkout"] }');
    const main =
      'import { run } from "@karate-deno/karate";\nif (!(await run({ paths: ["examples"] })).passed) Deno.exit(1);';
    await Deno.writeTextFile(join(folder, "main.ts"), main);
    return await run(folder, [Deno.execPath(), "run", "--allow-all", "main.ts"]);
  },
};

for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(WAYS)) {
  const folder = await Deno.makeTempDir({ prefix: "karate install é " });
  try {
    await cp(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
    const [summary] = /^\d+ passed +\(.*/m.exec(await WAYS[name](folder)) ?? [];
    if (!summary) throw new Error(`${name}: the examples did not run`);
    console.log(`${name}: ${summary}`);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
