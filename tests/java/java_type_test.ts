// deno-lint-ignore-file no-explicit-any
import assert from "node:assert/strict";
import { KarateError } from "../../src/base/errors.ts";
import { catalog } from "../../src/java/catalog.ts";
import { definedClasses } from "../../src/java/class_registry.ts";
import { javaHost } from "../../src/java/host.ts";
import { createJavaGlobal, isJdkClass, javaPackage, javaType } from "../../src/java/java_type.ts";
import { isPlainObject } from "../../src/values/kinds.ts";

const java: any = javaPackage("java");

function withHost(members: Partial<typeof javaHost>, run: () => void): void {
  const before = { ...javaHost };
  Object.assign(javaHost, members);
  try {
    run();
  } finally {
    Object.assign(javaHost, before);
  }
}

Deno.test("a family of classes loads only when one of them is used", () => {
  assert.ok(isJdkClass("java.time.LocalDate") && isJdkClass("java.util.Map.Entry") && !isJdkClass("com.acme.Db"));
  assert.match(String(java.util.UUID.randomUUID()), /^[\da-f]{8}-/);
  assert.ok(!definedClasses.has("java.time.LocalDate") && !definedClasses.has("javax.crypto.Mac"));
  javaType("java.time.LocalDate");
  assert.ok(definedClasses.has("java.time.LocalDate") && !definedClasses.has("javax.crypto.Mac"));
});

Deno.test("the catalog lists exactly the classes that are defined", () => {
  for (const name of catalog.keys()) assert.equal(String(javaType(name)), `class ${name}`);
  assert.deepEqual([...definedClasses.keys()].sort(), [...catalog.keys()].sort());
});

Deno.test("the manual names every class", () => {
  const words = new Set(Deno.readTextFileSync(new URL("../../docs/compatibility.md", import.meta.url)).split(/\W+/));
  const names = [...catalog.keys()].filter((name) => !/\$|Exception$|Parsed$/.test(name));
  assert.deepEqual(names.filter((name) => !words.has(name.split(".").at(-1)!)), []);
});

Deno.test("a class that we lack is named, with the file that would supply it", () => {
  const refusal = (pattern: RegExp) => (error: unknown) => error instanceof KarateError && pattern.test(error.message);
  assert.throws(() => javaType("com.acme.DbUtils"), refusal(/com\.acme\.DbUtils.*com\/acme\/DbUtils\.ts/));
  assert.throws(() => java.util.BitSet, refusal(/java\.util\.BitSet.*java\/util\/BitSet\.ts/));
  assert.throws(() => java.util.Instant, refusal(/did you mean "java\.time\.Instant"/));
  assert.throws(() => java.util.uuid(), refusal(/did you mean "UUID"/));
  assert.throws(() => new java.time.LocalDate(), refusal(/no public constructor/));
});

Deno.test("a member that we lack is an error, never undefined", () => {
  const id = java.util.UUID.randomUUID();
  assert.throws(() => java.util.UUID.randomUuid, /java\.util\.UUID has no member "randomUuid".*"randomUUID"/);
  assert.throws(() => id.clockSequence, /"clockSequence".*java\/util\/UUID\.ts/);
  assert.throws(() => id.colour = "red", /"colour"/);
  assert.throws(() => java.time.LocalDate.now().getHour(), /java\.time\.LocalDate has no member "getHour"/);
});

Deno.test("promises and serialisers can probe classes and instances", async () => {
  const id = java.util.UUID.randomUUID();
  assert.equal(await id, id);
  assert.equal(await java.util.UUID, java.util.UUID);
  assert.equal(JSON.stringify([id, java.util.UUID]), `["${id}","class java.util.UUID"]`);
});

Deno.test("a user's module supplies a class, or the members that ours lacks", () => {
  class Extras {
    static nil = () => "0-0-0-0-0";
    shortForm() {
      return String(this).slice(0, 8);
    }
  }
  withHost({ loadHelper: (name) => ["java.util.UUID", "java.util.BitSet"].includes(name) ? Extras : undefined }, () => {
    assert.equal(java.util.BitSet, Extras);
    assert.equal(java.util.UUID.fromString(java.util.UUID.nil()).shortForm(), "00000000");
  });
});

Deno.test("an argument of the wrong type is refused", () => {
  assert.throws(() => java.time.LocalDate.now().plusDays("5"), /expected a number but got "5"/);
  assert.throws(() => java.util.Base64.encoder.encodeToString("text"), /expected bytes/);
  assert.throws(() => java.math.BigDecimal.ONE.add(1), /expected a java\.math\.BigDecimal/);
  assert.throws(() => java.lang.Thread.sleep(), /expected a number but got nothing/);
});

Deno.test("sleeping, printing, properties and paths go through the host", () => {
  const calls: unknown[] = [], properties = { given: "1" }, folder = Deno.makeTempDirSync();
  const record = (value: unknown) => void calls.push(value);
  withHost({ sleep: record, print: record, properties, resolvePath: (path) => `${folder}/${path}` }, () => {
    java.lang.Thread.sleep(5);
    java.lang.Thread.sleep(java.time.Duration.ofSeconds(1));
    java.util.concurrent.TimeUnit.SECONDS.sleep(2);
    java.lang.System.out.printf("%03d%n", 7);
    java.lang.System.setProperty("__proto__", java.lang.System.getProperty("given"));
    java.nio.file.Files.writeString(java.nio.file.Paths.get("note.txt"), "kept");
  });
  assert.deepEqual(calls, [5, 1000, 2000, "007"]);
  assert.deepEqual(Object.entries(properties), [["given", "1"], ["__proto__", "1"]]);
  assert.equal(Deno.readTextFileSync(`${folder}/note.txt`), "kept");
  Deno.removeSync(folder, { recursive: true });
});

Deno.test("collections are JSON, and their methods are not keys", () => {
  const map = new java.util.LinkedHashMap();
  map.put("__proto__", new java.util.HashSet(["b", "a"]));
  map.size_ = 1;
  map.put("values", new java.util.ArrayList([1]));
  assert.ok(isPlainObject(map) && Array.isArray(map.values) && !("put" in map));
  assert.equal(JSON.stringify(map), '{"__proto__":["a","b"],"size_":1,"values":[1]}');
  delete map.values;
  assert.equal(`${map} ${(map as any).size()} ${map.absent}`, "{__proto__=[a, b], size_=1} 2 undefined");
});

Deno.test("a change that Java would pass on through a view is refused rather than lost", () => {
  const map = new java.util.HashMap({ a: 1 });
  assert.throws(() => map.keySet().remove("a"), /cannot be changed/);
  assert.throws(() => map.entrySet().iterator().remove(), /cannot be changed/);
  assert.throws(() => new java.util.ArrayList([1, 2]).subList(0, 1).clear(), /cannot be changed/);
});

Deno.test("big numbers keep their digits in JSON, and longs are numbers while that is exact", () => {
  const { BigDecimal, BigInteger } = java.math;
  const numbers = [
    new BigDecimal("1.50"),
    new BigDecimal("0.12345678901234567890"),
    new BigInteger("9007199254740993"),
  ];
  assert.equal(JSON.stringify(numbers), "[1.50,0.12345678901234567890,9007199254740993]");
  assert.deepEqual(["9007199254740991", "9007199254740993"].map((text) => java.lang.Long.parseLong(text)), [
    9007199254740991,
    9007199254740993n,
  ]);
  const [first, second] = [java.lang.System.nanoTime(), java.lang.System.nanoTime()];
  assert.ok(Number.isSafeInteger(first) && second > first);
});

Deno.test("Java.from and Java.to convert between signed numbers and bytes", () => {
  const Java = createJavaGlobal();
  assert.deepEqual(Java.to([-1, 2], "byte[]"), Uint8Array.of(255, 2));
  assert.deepEqual(Java.from(Uint8Array.of(255, 2)), [-1, 2]);
  assert.deepEqual(new (Java.type("byte[]") as any)(2), Uint8Array.of(0, 0));
});

Deno.test("operators take Java's numbers for numbers, and joining text loses no digit", () => {
  const { BigDecimal, BigInteger } = java.math;
  const { AtomicInteger, AtomicLong } = java.util.concurrent.atomic;
  for (
    const make of [
      (n: number) => new AtomicInteger(n),
      (n: number) => new AtomicLong(n),
      BigDecimal.valueOf,
      BigInteger.valueOf,
    ]
  ) {
    assert.deepEqual([make(10) > make(9), make(10) < make(9), make(10) + 1], [true, false, 11]);
  }
  assert.equal(new BigDecimal("1.5") + 1, 2.5);
  assert.ok(new BigDecimal("10.00") > new BigDecimal("9.50"));
  assert.equal("" + new BigDecimal("1.50"), "1.50");
  assert.equal("" + new BigDecimal("0.12345678901234567891"), "0.12345678901234567891");
  assert.equal("" + new BigInteger("9007199254740993"), "9007199254740993");
  assert.ok(new BigInteger("9007199254740993") > new BigInteger("9007199254740992"));
});

Deno.test("lists and exceptions have their getters as properties", () => {
  assert.deepEqual([new java.util.ArrayList().empty, new java.util.HashSet([1]).empty], [true, false]);
  assert.equal(new java.lang.RuntimeException("why").localizedMessage, "why");
});
