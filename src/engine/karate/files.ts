import { dirname, resolve } from "../../base/path.ts";
import { settings } from "../../base/settings.ts";
import { javaType } from "../../java/java_type.ts";
import { decodeText } from "../../values/decode.ts";
import { isPlainObject } from "../../values/kinds.ts";
import { toBytes } from "../../values/text.ts";
import { currentScenario } from "../current.ts";
import { candidatesFor, fileContextOf, locate, readFileBytes, shownPath } from "../files.ts";
import { read } from "../read.ts";

function newJava(className: string, argument: unknown): unknown {
  return Reflect.construct(javaType(className) as CallableFunction, [argument]);
}

function readFile(path: string): { path: string; bytes: Uint8Array } {
  return readFileBytes(path, fileContextOf(currentScenario()));
}

/** The file need not exist yet. */
function toAbsolutePath(path: string): string {
  const context = fileContextOf(currentScenario());
  try {
    return locate(path, context);
  } catch {
    return candidatesFor(path, context)[0];
  }
}

export const fileMembers = {
  read(path: string, arg?: unknown): unknown {
    if (isPlainObject(arg)) {
      currentScenario().warn(`read ignores its second argument; write: call read('${path}') { … }`);
    }
    return read(path, currentScenario());
  },
  readAsBytes: (path: string) => readFile(path).bytes,
  readAsStream: (path: string) => newJava("java.io.ByteArrayInputStream", readFile(path).bytes),
  toAbsolutePath,
  toJavaFile: (path: string) => newJava("java.io.File", toAbsolutePath(path)),

  readAsString(path: string): string {
    const file = readFile(path);
    return decodeText(file.bytes, { file: shownPath(file.path) });
  },

  /** Writes into the build folder, and gives a `java.io.File`. */
  write(value: unknown, path: string): unknown {
    const target = resolve(settings.buildDir, path);
    Deno.mkdirSync(dirname(target), { recursive: true });
    Deno.writeFileSync(target, toBytes(value));
    return newJava("java.io.File", target);
  },
};
