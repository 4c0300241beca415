import { decodeText } from "../values/decode.ts";
import { parseFileValue } from "../values/read_value.ts";
import { embedExpressions } from "./embed_expressions.ts";
import { FeatureReference, parseFeatureFile, splitSelector } from "./feature_reference.ts";
import { fileContextOf, readFileBytes, shownPath } from "./files.ts";
import type { Scenario } from "./scenario.ts";
import { compile, type Script } from "./script/compile.ts";

const HAS_EMBEDDED_EXPRESSIONS = /\.(json|xml|ya?ml)$/i;
const scripts = new Map<string, { text: string; script: Script }>();

/** `read(path)`: a file's value, by its extension. */
export function read(path: string, scenario: Scenario): unknown {
  const context = fileContextOf(scenario);
  const feature = typeof path === "string" ? splitSelector(path) : undefined;
  if (feature) {
    if (!feature.path) return new FeatureReference(scenario.featureRun.source, feature.selector);
    const file = readFileBytes(feature.path, context);
    return new FeatureReference(parseFeatureFile(file.path, file.bytes), feature.selector);
  }
  const file = readFileBytes(path, context);
  if (file.path.endsWith(".js")) return compileFile(file.path, file.bytes)(scenario.variables);
  const value = parseFileValue(file.bytes, shownPath(file.path), {
    namespaceAware: !!scenario.config.xmlNamespaceAware,
  });
  return HAS_EMBEDDED_EXPRESSIONS.test(file.path) && file.bytes.includes(0x23)
    ? embedExpressions(value, scenario)
    : value;
}

export function compileFile(path: string, bytes: Uint8Array): Script {
  const file = shownPath(path);
  const text = decodeText(bytes, { file });
  if (scripts.get(path)?.text !== text) scripts.set(path, { text, script: compile(text, { file }) });
  return scripts.get(path)!.script;
}
