import { KarateError } from "../base/errors.ts";
import { parseCsv } from "./csv.ts";
import { decodeText } from "./decode.ts";
import { parseJson } from "./json.ts";
import { parseLenientJson } from "./lenient_json.ts";
import { parseXml, type ParseXmlOptions } from "./xml.ts";
import { parseYaml } from "./yaml.ts";

const asText = (text: string) => text;

const parsers = new Map<string, (text: string, options: ParseXmlOptions) => unknown>([
  ["json", parseJsonFile],
  ["xml", parseXml],
  ["yaml", parseYaml],
  ["yml", parseYaml],
  ["csv", parseCsv],
  ["txt", asText],
  ["graphql", asText],
  ["gql", asText],
]);

/**
 * A data file's value, by its extension: JSON, XML, YAML and CSV parsed, text kinds as a string, and any other as its
 * bytes. Embedded expressions are left as they are.
 */
export function parseFileValue(bytes: Uint8Array, fileName: string, options: ParseXmlOptions = {}): unknown {
  const parse = parsers.get(/\.(\w+)$/.exec(fileName)?.[1].toLowerCase() ?? "");
  if (!parse) return bytes;
  try {
    return parse(decodeText(bytes, { file: fileName }), options);
  } catch (error) {
    if (error instanceof KarateError) error.file ??= fileName;
    throw error;
  }
}

function parseJsonFile(text: string): unknown {
  if (!/\S/.test(text)) return null;
  try {
    return parseJson(text);
  } catch (error) {
    if (!/^\s*[{[']/.test(text)) throw error;
    return parseLenientJson(text.replace(/\r\n?/g, "\n"));
  }
}
