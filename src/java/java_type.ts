import { KarateError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import { asBytes, asItems, asText } from "./arguments.ts";
import { catalog } from "./catalog.ts";
import { classNames, definedClasses, helperFile, isProbe } from "./class_registry.ts";
import { javaHost } from "./host.ts";

/** `java.util.Map.Entry` is also written `java.util.Map$Entry`, the form that the catalog has. */
function binaryName(name: string): string {
  return name.replace(/(\.[A-Z]\w*)\.(?=[A-Z])/, "$1$");
}

/** Whether `name` is a JDK class that we have. Loads nothing. */
export function isJdkClass(name: string): boolean {
  return catalog.has(binaryName(name));
}

/** Our own implementation of a JDK class, if there is one. */
export function jdkClass(name: string): unknown {
  const known = binaryName(name);
  if (!definedClasses.has(known)) catalog.get(known)?.();
  return definedClasses.get(known);
}

export function missingClass(name: string): KarateError {
  const remedy = `write ${helperFile(name)}, with the class as its default export`;
  if (!/^javax?\./.test(name)) {
    return new KarateError(
      `the class ${name} was not found, and Java code cannot run here. To supply it, ${remedy}`,
    );
  }
  const prefix = name.slice(0, name.lastIndexOf(".") + 1), simpleName = name.slice(prefix.length);
  const known = [...catalog.keys()];
  const elsewhere = known.find((other) => other.endsWith(`.${simpleName}`));
  const siblings = known.filter((other) => other.startsWith(prefix)).map((other) => other.slice(prefix.length));
  const suggestion = elsewhere ? `; did you mean "${elsewhere}"?` : didYouMean(simpleName, siblings);
  return new KarateError(
    `the JDK class ${name} is not built in${suggestion || "."} To supply it, ${remedy}`,
  );
}

const primitiveArrays = /^(?:byte|char|short|int|long|float|double|boolean)\[\]$/;

/** `new (Java.type('byte[]'))(16)`. */
function arrayType(name: string): unknown {
  const blank = name === "boolean[]" ? false : name === "char[]" ? "\0" : primitiveArrays.test(name) ? 0 : null;
  return name === "byte[]" ? Uint8Array : function (length: number) {
    return new Array(length).fill(blank);
  };
}

/** `Java.type(name)`: a JDK class of ours, or else the user's module of that name. */
export function javaType(name: string): unknown {
  if (asText(name).endsWith("[]")) return arrayType(name);
  const type = jdkClass(name) ?? javaHost.loadHelper(name);
  if (type === undefined) throw missingClass(name);
  return type;
}

/** The value of a bare `java` or `javax`. By Java's convention, a name that starts with a capital is a class. */
export function javaPackage(root: string): unknown {
  const children = new Map<string, unknown>();
  // A function, so that `java.util.uuid()` can say what is wrong.
  return new Proxy(function () {}, {
    get(target, key) {
      if (key === "prototype") return target.prototype;
      if (key === Symbol.toPrimitive || key === "toString" || key === "toJSON") return () => `package ${root}`;
      if (isProbe(key)) return undefined;
      if (/^[A-Z]/.test(key)) return javaType(`${root}.${key}`);
      if (!children.has(key)) children.set(key, javaPackage(`${root}.${key}`));
      return children.get(key);
    },
    apply() {
      throw missingClass(root);
    },
    construct() {
      throw missingClass(root);
    },
  });
}

/** The `Java` object of scripts. */
export function createJavaGlobal() {
  return {
    type: javaType,
    from: (items: unknown): unknown[] => items instanceof Uint8Array ? [...new Int8Array(items)] : asItems(items),
    to(items: unknown, type?: unknown): unknown {
      if (type === "byte[]" || type === Uint8Array) return asBytes(items);
      return typeof items === "object" && items && !(Symbol.iterator in items) ? items : asItems(items);
    },
    isType: (value: unknown): boolean => typeof value === "function" && classNames.has(value),
    typeName: (value: object): string | undefined => classNames.get(value),
  };
}
