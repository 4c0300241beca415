const capacity = 2000;

/** Remembers the results of `compute`. It starts afresh when full, as paths built from data never repeat. */
export function boundedCache<Result>(compute: (key: string) => Result): (key: string) => Result {
  const cache = new Map<string, Result>();
  return (key) => {
    let result = cache.get(key);
    if (result === undefined) {
      if (cache.size >= capacity) cache.clear();
      cache.set(key, result = compute(key));
    }
    return result;
  };
}
