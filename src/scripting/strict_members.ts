import { KarateError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import { isProbe } from "../java/class_registry.ts";

/** Makes a misspelt member an error rather than `undefined`. As on a Java object, `getX()` and `isX()` read `x`. */
export function strictMembers<T extends object>(target: T, label: string): T {
  return new Proxy(target, {
    get(target, key, receiver) {
      if (key in target || isProbe(key) || key === "equals") return Reflect.get(target, key, receiver);
      const property = key.replace(/^(?:get|is)([A-Z])/, (_all, first: string) => first.toLowerCase());
      if (property in target) return () => Reflect.get(target, property, receiver);
      const names = [target, Object.getPrototypeOf(target)].flatMap(Object.getOwnPropertyNames);
      throw new KarateError(`${label} has no member "${key}"${didYouMean(key, names)}`);
    },
  });
}
