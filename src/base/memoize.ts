/**
 * Remembers a function's results for the texts it was last given. Outlines make new texts without end, so the memory
 * is bounded: when it fills, what was not used since it last filled is dropped.
 */
export function memoize<T extends object | string>(compute: (text: string) => T, capacity = 2000): (text: string) => T {
  let recent = new Map<string, T>();
  let older = new Map<string, T>();
  return (text) => {
    let value = recent.get(text);
    if (value === undefined) {
      value = older.get(text) ?? compute(text);
      if (recent.size >= capacity) [older, recent] = [recent, new Map()];
      recent.set(text, value);
    }
    return value;
  };
}
