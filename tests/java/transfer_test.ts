import assert from "node:assert/strict";
import { packJava } from "../../src/java/transfer.ts";
import { evaluate, pack } from "./transfer_worker.ts";

/** Each value is made here, and the expression after it is run on another thread, with that value as `it`. */
const journeys = [
  ["UUID", "it.fromString('1-2-3-4-5').version()", "0"],
  ["new UUID(1, 2)", "it.getLeastSignificantBits()", "2"],
  ["Base64.urlEncoder.withoutPadding()", "it.encodeToString('?'.bytes)", "Pw"],
  ["new Str('é'.bytes)", "it + it.length", "é1"],
  ["new StringBuilder('a')", "it.append('b')", "ab"],
  ["fill(new TreeMap(Str.CASE_INSENSITIVE_ORDER), 'b A')", "it.put('B', list('x')) + ' ' + it", "0 {A=1, b=[x]}"],
  [
    "after(new HashMap(), (m) => m.put(1, new HashSet(list('b'))))",
    "[it.keySet()[0] + 1, it.get(1).add('a'), it]",
    "2,true,{1=[a, b]}",
  ],
  ["after(new Properties(), (p) => p.setProperty('a', '1'))", "it.getProperty('a')", "1"],
  ["List.of('a')", "outcome(() => it.add('b'))", "!UnsupportedOperationException"],
  ["dec('1.50')", "it.add(it)", "3.00"],
  ["new Random(42)", "it.nextInt()", "-1170105035"],
  ["DayOfWeek.MONDAY", "it === DayOfWeek.MONDAY", "true"],
  ["zoned('2024-03-31T01:30+01:00[Europe/Berlin]')", "it.plusHours(1)", "2024-03-31T03:30+02:00[Europe/Berlin]"],
  ["pattern('MMMM').withLocale(Locale.FRENCH)", "it.format(day('2024-08-01'))", "août"],
  ["new SimpleDateFormat('yyyy z')", "it.format(new JDate(0))", "1969 EST"],
  ["after(calendar('2024-01-31T12:00:00Z'), (c) => c.set(Calendar.DATE, 1))", "it.toInstant()", "2024-01-01T12:00:00Z"],
  ["new DecimalFormat('0.0')", "it.format(2)", "2.0"],
  ["after(Pattern.compile('\\\\d').matcher('1 2'), (m) => m.find())", "it.group() + it.find() + it.group()", "1true2"],
  [
    "after(MessageDigest.getInstance('MD5'), (d) => d.update('a'.bytes))",
    "hex(it.digest('bc'.bytes))",
    "900150983cd24fb0d6963f7d28e17f72",
  ],
  ["Paths.get('a')", "it.resolve('b').getFileName()", "b"],
  ["new java.io.IOException('lost')", "[it, it instanceof java.lang.Exception]", "java.io.IOException: lost,true"],
];

async function onAnotherThread(values: unknown[], expressions: string[]): Promise<string[]> {
  const worker = new Worker(import.meta.resolve("./transfer_worker.ts"), { type: "module" });
  try {
    worker.postMessage(values.map((value, i) => [pack(value), expressions[i]]));
    return await new Promise((resolve, reject) =>
      Object.assign(worker, { onmessage: ({ data }: MessageEvent) => resolve(data), onerror: reject })
    );
  } finally {
    worker.terminate();
  }
}

Deno.test("classes and instances work on another thread", async () => {
  const outcomes = await onAnotherThread(journeys.map(([make]) => evaluate(make)), journeys.map(([, use]) => use));
  assert.deepEqual(outcomes, journeys.map(([, , expected]) => expected));
});

Deno.test("an atomic counter is one counter on every thread", async () => {
  const counter = evaluate("new AtomicInteger(1)");
  assert.deepEqual(await onAnotherThread([counter], ["it.incrementAndGet()"]), ["2"]);
  assert.equal(String(counter), "2");
});

Deno.test("values that are not Java's are left to the caller", () => {
  for (
    const value of [null, 1, "a", [], {}, Object.create(null), new Date(), new Error("x"), () => {}, new Uint8Array()]
  ) {
    assert.equal(packJava(value), undefined);
  }
});
