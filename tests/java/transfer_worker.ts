import { packJava, unpackJava } from "../../src/java/transfer.ts";
import { isPlainObject } from "../../src/values/kinds.ts";
import { evaluate } from "./run_case.ts";

export { evaluate };

function mapMembers(value: unknown, change: (member: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map(change);
  return isPlainObject(value)
    ? Object.fromEntries(Object.entries(value).map(([key, member]) => [key, change(member)]))
    : value;
}

export function pack(value: unknown): unknown {
  const java = packJava(value);
  return java ? { javaClass: java.className, state: pack(java.state) } : mapMembers(value, pack);
}

function unpack(value: unknown): unknown {
  if (!isPlainObject(value) || !value.javaClass) return mapMembers(value, unpack);
  return unpackJava({ className: String(value.javaClass), state: unpack(value.state) });
}

if ("postMessage" in self) {
  self.addEventListener("message", (event) => {
    const journeys: [unknown, string][] = (event as MessageEvent).data;
    (self as unknown as Worker).postMessage(journeys.map(([packed, use]) => String(evaluate(use, unpack(packed)))));
  });
}
