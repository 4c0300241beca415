import protobuf from "protobufjs";
import api from "protobufjs/google/protobuf/api.json" with { type: "json" };
import descriptor from "protobufjs/google/protobuf/descriptor.json" with { type: "json" };
import sourceContext from "protobufjs/google/protobuf/source_context.json" with { type: "json" };
import type from "protobufjs/google/protobuf/type.json" with { type: "json" };
import { KarateError, messageOf } from "../../base/errors.ts";
import { dirname, join } from "../../base/path.ts";
import { shownPath } from "../../engine/files.ts";
import { decodeText } from "../../values/decode.ts";

export interface ProtoSource {
  file: string;
  /** Where imports are looked for, before the importing file's folder. */
  roots: string[];
}

/** Files that come with `protoc`, and that the library does not find by itself. */
const BUNDLED: Record<string, unknown> = {
  "google/protobuf/api.proto": api,
  "google/protobuf/descriptor.proto": descriptor,
  "google/protobuf/source_context.proto": sourceContext,
  "google/protobuf/type.proto": type,
};

/** Nearly every service with a REST gateway imports these for its options, which a client does not need. */
const OPTIONS_ONLY = /^google\/api\/(?:annotations|http|client|field_behavior|resource)\.proto$/;

const roots = new Map<string, protobuf.Root>();

/** The types and services of a .proto file and of all that it imports. */
export function loadProto(source: ProtoSource): protobuf.Root {
  const key = JSON.stringify(source);
  if (!roots.has(key)) {
    const root = new protobuf.Root();
    addFile(root, source.file, source, new Set());
    try {
      root.resolveAll();
    } catch (error) {
      throw new KarateError(`${shownPath(source.file)}: ${messageOf(error)}`);
    }
    roots.set(key, root);
  }
  return roots.get(key)!;
}

function addFile(root: protobuf.Root, file: string, source: ProtoSource, loaded: Set<string>): void {
  if (loaded.has(file)) return;
  loaded.add(file);
  const { imports = [], weakImports = [] } = parseInto(root, file);
  for (const name of [...imports, ...weakImports]) {
    const bundled =
      (protobuf.common.get(name) ?? (Object.hasOwn(BUNDLED, name) && BUNDLED[name])) as protobuf.INamespace;
    if (bundled) {
      if (!loaded.has(name)) root.addJSON(bundled.nested!);
      loaded.add(name);
      continue;
    }
    const folders = [...new Set([...source.roots, dirname(file), dirname(source.file)])];
    const found = folders.map((folder) => join(folder, name)).find(isFile);
    if (found) addFile(root, found, source, loaded);
    else if (!weakImports.includes(name) && !OPTIONS_ONLY.test(name)) {
      throw new KarateError(`${shownPath(file)} imports "${name}", which was not found`, {
        hint: `looked in ${folders.map(shownPath).join(", ")}; add its root folder to protoRoots`,
      });
    }
  }
}

function parseInto(root: protobuf.Root, file: string): protobuf.IParserResult {
  const text = decodeText(Deno.readFileSync(file));
  try {
    return protobuf.parse(text, root, { keepCase: true });
  } catch (error) {
    const [, reason = messageOf(error), line] = /^(.*) \(line (\d+)\)$/.exec(messageOf(error)) ?? [];
    throw new KarateError(`${shownPath(file)}${line ? `:${line}` : ""}: ${reason}`);
  }
}

function isFile(path: string): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    return false;
  }
}
