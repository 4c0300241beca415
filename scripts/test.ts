// Builds dist/karate, which the end-to-end tests run, and then runs the tests. Arguments go to `deno test`.
import { ROOT } from "./bundle.ts";

async function deno(...args: string[]): Promise<void> {
  const { code } = await new Deno.Command(Deno.execPath(), { args, cwd: ROOT }).spawn().status;
  if (code !== 0) Deno.exit(code);
}

await deno("run", "--allow-all", "scripts/build.ts");
const hasPath = Deno.args.some((arg) => /^(\.\/)?(tests|examples)\b/.test(arg));
await deno("test", "--allow-all", "--no-check", "--parallel", ...Deno.args, ...hasPath ? [] : ["tests", "examples"]);
