import {
  accessor,
  classNameOf,
  defineClass,
  describeClass,
  isProbe,
  missingMember,
  readAbsentMember,
} from "./class_registry.ts";
import { illegalArgument } from "./lang/exceptions.ts";
import { stringHash } from "./semantics.ts";

/**
 * The base of JDK instances. State lives in fields whose names start with `_` and holds only data and other Java
 * values, so that any instance can cross threads.
 */
export class JavaObject {
  static {
    defineClass(this, "java.lang.Object", "new");
  }
  getClass(): object {
    return describeClass(nameOf(this));
  }
  equals(other: unknown): boolean {
    return this === other;
  }
  hashCode(): number {
    return stringHash(nameOf(this));
  }
  toString(): string {
    return `${nameOf(this)}@${(this.hashCode() >>> 0).toString(16)}`;
  }
  toJSON(): unknown {
    return this.toString();
  }
  [Symbol.toPrimitive](_hint: string): string | number | bigint {
    return this.toString();
  }
  [Symbol.for("Deno.customInspect")](): string {
    return this.toString();
  }
}

function nameOf(instance: object): string {
  return classNameOf(instance) ?? "java.lang.Object";
}

// Only a name that no class in the chain has gets this far, so ordinary calls pay nothing for the check.
Object.setPrototypeOf(
  JavaObject.prototype,
  new Proxy({}, {
    get: (base, key, instance) =>
      key in base ? Reflect.get(base, key, instance) : readAbsentMember(nameOf(instance), instance, key),
    set(base, key, value, instance) {
      if (isProbe(key) || !classNameOf(instance)) return Reflect.set(base, key, value, instance);
      const setter = accessor(instance, "set", key);
      if (!setter) throw missingMember(nameOf(instance), key, instance);
      setter(value);
      return true;
    },
  }),
);

/** An instance that equals any other of its class with the same text. */
export class JavaValue extends JavaObject {
  override equals(other: unknown): boolean {
    return other instanceof this.constructor && String(other) === this.toString();
  }
  override hashCode(): number {
    return stringHash(this.toString());
  }
}

export class JavaEnum extends JavaObject {
  _name = "";
  _ordinal = 0;

  name(): string {
    return this._name;
  }
  ordinal(): number {
    return this._ordinal;
  }
  compareTo(other: JavaEnum): number {
    return this._ordinal - other._ordinal;
  }
  override toString(): string {
    return this._name;
  }
}

/** Defines an enum with `values()` and `valueOf()`, and returns its constants in order. */
export function defineEnum<T extends JavaEnum>(
  type: (new () => T) & { prototype: T },
  name: string,
  names: string[],
): T[] {
  const constants = names.map((_name, _ordinal) => Object.assign(new type(), { _name, _ordinal }));
  Object.assign(type, Object.fromEntries(constants.map((constant) => [constant._name, constant])), {
    values: () => [...constants],
    valueOf(wanted: unknown) {
      const constant = constants.find(({ _name }) => _name === String(wanted));
      if (!constant) throw illegalArgument(`No enum constant ${name}.${wanted}`);
      return constant;
    },
  });
  defineClass(type, name);
  return constants;
}
