import { parse } from "acorn";
import { transform } from "sucrase";

/** A namespace that holds values. Sucrase would drop it without a word. */
const VALUE_NAMESPACE =
  /^(?:export\s+)?namespace\s+[\w.]+\s*\{(?:(?!^\})[^])*?\bexport\s+(?:const|let|var|function|async|class|enum)\b/m;

export function stripTypes(text: string): string {
  const namespace = VALUE_NAMESPACE.exec(text);
  if (namespace) {
    const error = new SyntaxError("a namespace with values is not supported; use a class with static members");
    throw Object.assign(error, { loc: { line: text.slice(0, namespace.index).split("\n").length } });
  }
  return transform(text, { transforms: ["typescript"], disableESTransforms: true }).code;
}

export function syntaxErrorIn(source: string): unknown {
  try {
    parse(source, { ecmaVersion: "latest", sourceType: "module", allowReturnOutsideFunction: true });
  } catch (error) {
    return error;
  }
}
