import { join } from "../src/base/path.ts";

const LICENCE_FILE = /^(licen[cs]e|copying|notice)\b/i;

function noticeOf(folder: string): string {
  const { name, version, license, licenses, author } = JSON.parse(Deno.readTextFileSync(join(folder, "package.json")));
  const files = [...Deno.readDirSync(folder)].filter(({ name, isFile }) => isFile && LICENCE_FILE.test(name));
  const texts = files.map(({ name }) => Deno.readTextFileSync(join(folder, name)).trim()).sort();
  const credit = `The package has no licence file.${author ? ` Its author is ${author.name ?? author}.` : ""}`;
  const kind = license?.type ?? license ?? licenses?.[0].type ?? "see below";
  return `${name} ${version} (${kind})\n\n${texts.join("\n\n").replaceAll("\r\n", "\n") || credit}`;
}

/** The licences of the packages in the bundle, which must travel with it. */
export function notices(packageFolders: string[]): string {
  const intro = "karate runs on Deno (MIT licence, copyright the Deno authors), and contains the packages below.";
  return `${[intro, ...new Set(packageFolders.map(noticeOf).sort())].join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
