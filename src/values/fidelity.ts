// What JSON text says that a JavaScript value cannot: how a number was written, and where integer-like keys stood.
// It is kept beside the values, so that scripts see ordinary numbers and objects.

/** One container's side table, as plain data that can be posted to another thread. */
export interface Fidelity {
  numbers?: Map<string, string>;
  order?: Set<string>;
}

type Key = string | number;

const table = new WeakMap<object, Fidelity>();

function entryOf(container: object): Fidelity {
  let entry = table.get(container);
  if (!entry) table.set(container, entry = {});
  return entry;
}

export function hasFidelity(container: object): boolean {
  return table.has(container);
}

/** How the number at `container[key]` was written, if that is not how it prints and it has not changed since. */
export function numberText(container: object, key: Key): string | undefined {
  const text = table.get(container)?.numbers?.get(String(key));
  return text !== undefined && Object.is(Number(text), (container as Record<Key, unknown>)[key]) ? text : undefined;
}

/** Records how the number at `container[key]` was written; `undefined` forgets it. */
export function setNumberText(container: object, key: Key, text: string | undefined): void {
  if (text === undefined) table.get(container)?.numbers?.delete(String(key));
  else (entryOf(container).numbers ??= new Map()).set(String(key), text);
}

/** Notes a key that is about to be added. JavaScript would move an integer-like one to the front. */
export function noteNewKey(object: object, key: string): void {
  const order = table.get(object)?.order;
  if (order) {
    order.delete(key);
    order.add(key);
  } else if (key.charCodeAt(0) <= 57 && /^(?:0|[1-9]\d{0,9})$/.test(key)) {
    entryOf(object).order = new Set(Object.keys(object)).add(key);
  }
}

/** An object's keys in the order they were added. */
export function orderedKeys(object: object): string[] {
  const keys = Object.keys(object);
  const order = table.get(object)?.order;
  if (!order) return keys;
  // Scripts add and delete keys without telling us.
  return [...order].filter((key) => Object.hasOwn(object, key)).concat(keys.filter((key) => !order.has(key)));
}

export function exportFidelity(container: object): Fidelity | undefined {
  return table.get(container);
}

export function importFidelity(container: object, data: Fidelity | undefined): void {
  if (!data) return;
  table.set(container, { numbers: data.numbers && new Map(data.numbers), order: data.order && new Set(data.order) });
}

/** Gives `to`, a copy of the container `from`, the same number texts and key order. */
export function copyFidelity(from: object, to: object): void {
  importFidelity(to, table.get(from));
}
