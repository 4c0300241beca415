// Writes dist/karate. With `--target TRIPLE`, writes dist/karate-TRIPLE, and only by `deno compile`.
import { parseArgs } from "node:util";
import { join } from "../src/base/path.ts";
import { bundle, ROOT } from "./bundle.ts";
import { writeSelfExtracting } from "./self_extracting.ts";

const { values: { target } } = parseArgs({ options: { target: { type: "string" } } });
const suffix = (target ?? Deno.build.target).includes("windows") ? ".exe" : "";
const output = join(ROOT, "dist", `karate${target ? `-${target}` : ""}${suffix}`);

/** Gives false if Deno's runtime for compiled programs could not be downloaded. */
async function compile(appDir: string, draft: string): Promise<boolean> {
  const flags = [
    "--allow-all",
    "--no-prompt",
    "--no-check",
    "--config",
    "deno.json",
    "--include",
    ".",
    "--output",
    draft,
  ];
  const args = ["compile", ...flags, ...target ? ["--target", target] : [], "cli.js"];
  const { success, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd: appDir, env: { NO_COLOR: "1" } })
    .output();
  const message = new TextDecoder().decode(stderr);
  if (success || (!target && !suffix && message.includes("Setting up base binary"))) return success;
  throw new Error(`deno compile failed:\n${message}`);
}

await Deno.mkdir(join(ROOT, "dist"), { recursive: true });
const work = await Deno.makeTempDir({ dir: join(ROOT, "dist"), prefix: ".build-" });
try {
  const [appDir, draft] = [join(work, "app"), join(work, `karate${suffix}`)];
  await bundle(appDir);
  if (!await compile(appDir, draft)) {
    console.log("deno compile could not download its runtime; packing this Deno into a self-extracting file instead");
    await writeSelfExtracting(appDir, draft);
  }
  await Deno.rename(draft, output);
  console.log(`wrote ${output} (${Math.round((await Deno.stat(output)).size / 2 ** 20)} MB)`);
} finally {
  await Deno.remove(work, { recursive: true });
}
