import { KarateError } from "../../base/errors.ts";
import { basename, extname } from "../../base/path.ts";
import { isContainer, isPlainObject, type JsonObject } from "../../values/kinds.ts";
import { speltMember } from "../../values/members.ts";
import { toText } from "../../values/text.ts";
import type { Keyword } from "../capability.ts";
import { fileContextOf, readFileBytes } from "../files.ts";
import type { Scenario } from "../scenario.ts";
import { optionalText } from "./config_values.ts";
import { httpState } from "./state.ts";
import { entriesOf, valueOf, withName, withNames } from "./step_values.ts";

/** The extensions that JVM Karate knows. Any other file is `application/octet-stream`. */
const typesByExtension: Record<string, string> = {
  ".css": "text/css",
  ".gif": "image/gif",
  ".htm": "text/html",
  ".html": "text/html",
  ".ico": "image/x-icon",
  ".jpeg": "image/jpeg",
  ".jpg": "image/jpeg",
  ".js": "text/javascript",
  ".json": "application/json",
  ".mp4": "video/mp4",
  ".pdf": "application/pdf",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
  ".xml": "application/xml",
};

const partOptions = ["read", "value", "name", "filename", "contentType", "charset", "transferEncoding"];

/** Whether an object says how to make a part, and is not itself the content. */
function describesPart(value: unknown): value is JsonObject {
  if (!isPlainObject(value) || !("read" in value || "value" in value)) return false;
  return Object.keys(value).every((key) => partOptions.includes(key));
}

function addPart(name: string | undefined, options: JsonObject, scenario: Scenario): void {
  const file = optionalText(options.read);
  const value = file === undefined ? options.value : readFileBytes(file, fileContextOf(scenario)).bytes;
  if (value === null || value === undefined) return;
  scenario.state(httpState).builder.parts.push({
    name: optionalText(options.name) ?? name,
    value,
    filename: optionalText(options.filename) ?? (file && basename(file.replace(/^(?:classpath|this|file):/, ""))),
    contentType: optionalText(options.contentType) ?? (file && typesByExtension[extname(file).toLowerCase()]),
    charset: optionalText(options.charset),
    transferEncoding: optionalText(options.transferEncoding),
  });
}

function addFile(name: string | undefined, value: unknown, scenario: Scenario): void {
  if (Array.isArray(value)) return value.forEach((item) => addFile(name, item, scenario));
  if (value instanceof Uint8Array) return addPart(name, { value, filename: name }, scenario);
  if (!isPlainObject(value) || (value.read ?? value.value ?? null) === null) {
    throw new KarateError(`a multipart file needs "read" or "value", but got ${toText(value).slice(0, 100)}`, {
      hint: "for example: multipart file report = { read: 'report.pdf', contentType: 'application/pdf' }",
    });
  }
  addPart(name, value, scenario);
}

function addField(name: string, value: unknown, scenario: Scenario): void {
  // `{ value: 1 }` alone is JSON to send; a file name shows that an upload is meant.
  if (describesPart(value) && "filename" in value) return addPart(name, value, scenario);
  const repeats = Array.isArray(value) && value.length > 0 && !value.some(isContainer);
  const items = repeats ? value.map((_item, index) => speltMember(value, index)) : [value];
  for (const item of items) addPart(name, { value: item }, scenario);
}

export const multipartSteps: Record<string, Keyword> = {
  "multipart field": withName("multipart field", addField),
  "multipart fields": withNames("multipart fields", (name, value, scenario) => {
    if (describesPart(value)) addPart(name, value, scenario);
    else addField(name, value, scenario);
  }),
  "multipart file": withName("multipart file", addFile),

  *"multipart files"(step, scenario) {
    const files = yield* valueOf(step, scenario, "multipart files { report: { read: 'report.pdf' } }");
    if (Array.isArray(files)) return addFile(undefined, files, scenario);
    for (const [name, file] of entriesOf("multipart files", files)) addFile(name, file, scenario);
  },

  *"multipart entity"(step, scenario) {
    const value = yield* valueOf(step, scenario, "multipart entity read('part.json')");
    addPart(undefined, describesPart(value) ? value : { value }, scenario);
  },
};
