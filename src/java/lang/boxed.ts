import { constructorArguments } from "../transfer.ts";

/** `new` must give an object, so `new String(…)` and `new Integer(…)` give JavaScript's box for the value. */
export function boxed(className: string, value: unknown): object {
  const box = Object.defineProperty(Object(value), "toJSON", { value: () => value });
  constructorArguments.set(box, () => ({ className, args: [value] }));
  return box;
}
