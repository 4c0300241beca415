import { basename, dirname, join } from "../src/base/path.ts";
import { ROOT } from "./bundle.ts";

/** Offsets are padded to this width, so that the script's length does not depend on them. */
const OFFSET_WIDTH = 12;

async function archive(folder: string, name: string): Promise<Uint8Array<ArrayBuffer>> {
  const { success, stdout } = await new Deno.Command("tar", {
    args: ["-czhf", "-", "-C", folder, name],
    stderr: "inherit",
  }).output();
  if (!success) throw new Error(`tar could not pack ${join(folder, name)}`);
  return stdout;
}

async function digestOf(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)).toHex().slice(0, 16);
}

/** Compressing Deno is most of a build, so the result is kept for the next one. */
async function runtimeArchive(keepIn: string): Promise<Uint8Array<ArrayBuffer>> {
  const kept = join(keepIn, `deno-${Deno.version.deno}-${Deno.build.target}.tgz`);
  const known = await Deno.readFile(kept).catch(() => undefined);
  if (known) return known;
  if (basename(Deno.execPath()) !== "deno") {
    throw new Error(`the running Deno must be named "deno": ${Deno.execPath()}`);
  }
  const bytes = await archive(dirname(Deno.execPath()), "deno");
  await Deno.mkdir(keepIn, { recursive: true });
  await Deno.writeFile(`${kept}.${Deno.pid}`, bytes);
  await Deno.rename(`${kept}.${Deno.pid}`, kept);
  return bytes;
}

/** Writes launcher.sh, the bundle and the running Deno as one executable file. */
export async function writeSelfExtracting(appDir: string, output: string): Promise<void> {
  const [app, runtime] = await Promise.all([
    archive(appDir, "."),
    runtimeArchive(join(ROOT, "node_modules/.cache/karate")),
  ]);
  const names = { APP: `app-${await digestOf(app)}`, RUNTIME: `deno-${Deno.version.deno}-${Deno.build.target}` };
  const template = await Deno.readTextFile(join(ROOT, "scripts/launcher.sh"));
  const launcher = (start: number) => {
    const numbers = {
      APP_START: start,
      APP_SIZE: app.length,
      RUNTIME_START: start + app.length,
      RUNTIME_SIZE: runtime.length,
    };
    const padded = Object.entries(numbers).map(([name, value]) => [name, String(value).padEnd(OFFSET_WIDTH)]);
    const values: Record<string, string> = { ...names, ...Object.fromEntries(padded) };
    return new TextEncoder().encode(template.replace(/@(\w+)@/g, (_all, name) => values[name]));
  };
  await Deno.writeFile(output, new Blob([launcher(launcher(0).length + 1), app, runtime]).stream(), { mode: 0o755 });
}
