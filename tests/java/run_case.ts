import { installJavaMethods } from "../../src/java/builtin_methods.ts";
import { createJavaGlobal, javaPackage } from "../../src/java/java_type.ts";
import { prelude, printable } from "./case_file.ts";

installJavaMethods();

const scope = { Java: createJavaGlobal(), java: javaPackage("java"), javax: javaPackage("javax") };

/** Evaluates an expression that may use the prelude's names, and `it`. */
export const evaluate: (expression: string, it?: unknown) => unknown = new Function(
  "global",
  `with (global) { ${prelude}; return (expression, it) => eval(expression); }`,
)(scope);

export const runCase = (expression: string) => printable(String(evaluate(`outcome(() => (${expression}))`)));

// Where the JDK throws a subclass that we do not have, we throw its parent.
const parents: [RegExp, string][] = [
  [/!(?:String|Array)IndexOutOfBoundsException/g, "!IndexOutOfBoundsException"],
  [/!(?:IllegalFormat\w+|MissingFormat\w+|UnknownFormat\w+|FormatFlags\w+)Exception/g, "!IllegalFormatException"],
  [/!(?:AEADBadTag|IllegalBlockSize)Exception/g, "!BadPaddingException"],
  [/!DirectoryNotEmptyException/g, "!IOException"],
];

export function withOurExceptions(outcome: string): string {
  return parents.reduce((text, [subclass, parent]) => text.replace(subclass, parent), outcome);
}
