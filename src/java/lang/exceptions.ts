import { classNameOf, defineClass, describeClass } from "../class_registry.ts";
import { javaHost } from "../host.ts";
import { type ExceptionName, exceptionParents } from "./exception_names.ts";

/** A real `Error`, so that `throw` and `catch` treat it as any other. Its `name` is the Java class. */
export class Throwable extends Error {
  static {
    defineClass(this, "java.lang.Throwable", "new");
  }
  constructor(message?: unknown, cause: unknown = message instanceof Error ? message : undefined) {
    super(message === undefined || message === null ? "" : String(message), cause ? { cause } : undefined);
  }
  override get name(): string {
    return classNameOf(this) ?? "java.lang.Throwable";
  }
  get localizedMessage(): string | null {
    return this.getMessage();
  }
  getMessage(): string | null {
    return this.message || null;
  }
  getLocalizedMessage(): string | null {
    return this.getMessage();
  }
  getCause(): unknown {
    return this.cause ?? null;
  }
  getClass(): object {
    return describeClass(this.name);
  }
  printStackTrace(): void {
    javaHost.print(String(this));
  }
  toJSON(): string {
    return String(this);
  }
}

const bySimpleName: Record<string, typeof Throwable> = { Throwable };

/** Defines the exception classes. Most runs throw none, so this waits until one is wanted. */
export function defineExceptions(): void {
  if (bySimpleName.Exception) return;
  for (const [name, parent] of Object.entries(exceptionParents)) {
    const type = class extends bySimpleName[parent] {};
    bySimpleName[name.slice(name.lastIndexOf(".") + 1)] = type;
    defineClass(type, name, "new");
  }
}

export function javaException(name: ExceptionName, message?: string): Throwable {
  defineExceptions();
  return new bySimpleName[name](message);
}

export function illegalArgument(message: string): Throwable {
  return javaException("IllegalArgumentException", message);
}
