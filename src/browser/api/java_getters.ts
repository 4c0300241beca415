/** JVM Karate's objects are Java's, so suites also write `getTitle()` for `title`. */
export function addJavaGetters(prototype: object, properties: string, prefix = "get"): void {
  for (const name of properties.split(" ")) {
    Object.defineProperty(prototype, prefix + name[0].toUpperCase() + name.slice(1), {
      value(this: object) {
        return Reflect.get(this, name);
      },
    });
  }
}
