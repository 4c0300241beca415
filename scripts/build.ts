// Writes dist/karate and dist/NOTICES.txt. With `--target TRIPLE` it writes dist/karate-TRIPLE, and only by
// `deno compile`. With `--npm` it writes the bare bundle, dist/app, for the npm package.
import { parseArgs } from "node:util";
import { join } from "../src/base/path.ts";
import { bundle, ROOT } from "./bundle.ts";
import { notices } from "./notices.ts";
import { writeSelfExtracting } from "./self_extracting.ts";

const { values: { target, npm } } = parseArgs({ options: { target: { type: "string" }, npm: { type: "boolean" } } });
const suffix = (target ?? Deno.build.target).includes("windows") ? ".exe" : "";
const output = join(ROOT, "dist", `karate${target ? `-${target}` : ""}${suffix}`);

/** Gives false if Deno's runtime for compiled programs could not be downloaded. */
async function compile(appDir: string, draft: string): Promise<boolean> {
  // scripts/launcher.sh gives the reasons for V8's flags.
  const runtime = [
    "--allow-all",
    "--no-prompt",
    "--v8-flags=--no-compilation-cache,--max-semi-space-size=4",
    "--config",
    "deno.json",
  ];
  const flags = [...runtime, "--no-check", "--include", ".", "--output", draft];
  const args = ["compile", ...flags, ...target ? ["--target", target] : [], "cli.js"];
  const { success, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd: appDir, env: { NO_COLOR: "1" } })
    .output();
  const message = new TextDecoder().decode(stderr);
  if (success || (!target && !suffix && message.includes("Setting up base binary"))) return success;
  throw new Error(`deno compile failed:\n${message}`);
}

async function writeExecutable(appDir: string, draft: string): Promise<void> {
  if (!await compile(appDir, draft)) {
    console.log("deno compile could not download its runtime; packing this Deno into a self-extracting file instead");
    await writeSelfExtracting(appDir, draft);
  }
  await Deno.rename(draft, output);
  console.log(`wrote ${output} (${Math.round((await Deno.stat(output)).size / 2 ** 20)} MB)`);
}

await Deno.mkdir(join(ROOT, "dist"), { recursive: true });
const work = await Deno.makeTempDir({ dir: join(ROOT, "dist"), prefix: ".build-" });
try {
  const appDir = join(work, "app");
  const licences = notices(await bundle(appDir));
  for (const folder of [appDir, join(ROOT, "dist")]) await Deno.writeTextFile(join(folder, "NOTICES.txt"), licences);
  if (npm) {
    await Deno.remove(join(ROOT, "dist/app"), { recursive: true }).catch(() => {});
    await Deno.rename(appDir, join(ROOT, "dist/app"));
  } else {
    await writeExecutable(appDir, join(work, `karate${suffix}`));
  }
} finally {
  await Deno.remove(work, { recursive: true });
}
