import { checkProject, type CheckResult } from "../check/check_project.ts";
import { forConsole } from "../report/paint.ts";
import { createRedactor } from "../report/redact.ts";
import { readPom } from "./pom.ts";
import { type ProjectFlags, projectOptionsOf, withDefaults } from "./project_flags.ts";

const FORMAT_VERSION = 1;

export async function checkCommand(paths: string[], flags: ProjectFlags & { json?: boolean }): Promise<number> {
  const options = withDefaults(readPom(undefined, flags.workdir), await projectOptionsOf(flags));
  const redact = createRedactor(options.secrets ?? []);
  const result = redact(checkProject(paths.length > 0 ? paths : options.paths ?? [], options));
  const errors = result.findings.filter(({ severity }) => severity === "error").length;
  const counts = { errors, warnings: result.findings.length - errors };
  console.log(
    flags.json
      ? JSON.stringify({ version: FORMAT_VERSION, ...counts, ...result }, null, 2)
      : forConsole(describe(result, counts)),
  );
  return errors > 0 ? 1 : 0;
}

function describe(
  { files, findings }: CheckResult,
  { errors, warnings }: { errors: number; warnings: number },
): string {
  const lines = findings.map(({ file, line, severity, message, hint }) =>
    `${file}:${line}  ${severity === "warning" ? "warning: " : ""}${message}${hint ? `\n    ${hint}` : ""}\n`
  );
  const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? "" : "s"}`;
  return `${lines.join("")}${lines.length > 0 ? "\n" : ""}${count(errors, "error")}, ${count(warnings, "warning")} in ${
    count(files, "file")
  }`;
}
