import assert from "node:assert/strict";
import { assertErrors, assertPasses, runFiles } from "../support/karate.ts";

const ACCOUNT = `
import { type Cents, fee } from "./fees.js";
export enum Kind { Current, Savings }
export default class Account {
  static opened = 0;
  static Limits = class { static daily() { return 500; } };
  #balance: Cents = 0;
  nickname?: string;
  constructor(readonly owner: string, private kind: Kind = Kind.Savings) { Account.opened++; }
  static async open(owner: string) { await new Promise((done) => setTimeout(done, 1)); return new this(owner); }
  static ownerOf(account: Account) { return account instanceof Account && account.owner; }
  async deposit(amount: Cents) { this.#balance += amount - fee(); return this; }
  getBalance() { return this.#balance; }
  setBalance(amount: Cents) { this.#balance = amount; }
  *[Symbol.iterator]() { yield this.owner; }
  close() {
    throw new RangeError("the account is not empty");
  }
}`;

const CLASSES = {
  "com/acme/Account.ts": ACCOUNT,
  "com/acme/fees.ts": "export type Cents = number;\nexport const fee = (): Cents => 1;",
  "com/acme/Named.js": "export class Named { static hello() { return 'named' } }",
  "com/acme/Functions.js": "export const twice = (n) => n * 2;",
  "com/acme/Old.js": "module.exports = class Old { static half(n) { return n / 2 } };",
};

Deno.test("a module stands for a Java class, with instances, statics and bean properties", async () => {
  await assertPasses({
    ...CLASSES,
    "java/util/UUID.ts":
      "export default class { static nil() { return 'nil' } tail() { return String(this).slice(-2) } }",
    "a.feature": `Feature:
Background:
* def Account = Java.type('com.acme.Account')
Scenario: instances
* def account = new Account('Ada')
* assert account.deposit(11) === account
* match account.balance == 10
* account.balance = 3
* account.nickname = 'main'
* match account.getBalance() == 3
* match karate.toJson(account) == { owner: 'Ada', kind: 1, nickname: 'main' }
* assert account instanceof Account
* match Account.ownerOf(account) == 'Ada'
* match Array.from(account) == ['Ada']
* match Account.open('Bo').owner == 'Bo'
* def detached = account.getBalance
* match detached() == 3
* def other = call Account.open 'Cy'
* match other.owner == 'Cy'
Scenario: forms of export
* match Java.type('com.acme.Named').hello() == 'named'
* match Java.type('com.acme.Functions').twice(2) == 4
* match Java.type('com.acme.Old').half(2) == 1
* match Java.type('com.acme.Account$Limits').daily() == 500
* match com.acme.Functions.twice(3) == 6
* match new com.acme.Account('Di').owner == 'Di'
* match karate.import('com/acme/Account.ts').Kind.Savings == 1
* match karate.import('com/acme/Account.ts').open('Ed').owner == 'Ed'
* match karate.import('com/acme/Old.js').default.half(4) == 2
Scenario: members added to a JDK class
* match java.util.UUID.nil() == 'nil'
* match java.util.UUID.fromString('00000000-0000-0000-0000-0000000000ab').tail() == 'ab'
Scenario: beans
* def bean = karate.toBean({ balance: 7, nickname: 'n' }, 'com.acme.Account')
* match bean.balance == 7
* match bean.nickname == 'n'
`,
  });
});

Deno.test("data crosses to a helper and back unchanged", async () => {
  await assertPasses({
    "echo.ts": `export const echo = (value: unknown) => value;
export const kindOf = (value: object) => value.constructor.name;
export const made = () => ({ bytes: Buffer.from("hi"), big: 2n ** 70n, none: undefined, map: new Map([[1, new Set([2])]]) });
export const counter = () => ({ count: 0, next() { return ++this.count; } });
export const nextDay = (date: any) => date.plusDays(1);
export const uuid = () => Java.type("java.util.UUID").randomUUID();`,
    "a.feature": `Feature:
Scenario:
* def m = karate.import('echo.ts')
* def json = { price: 1.50, id: 12345678901234567890, "2": 1, "1": 2, "__proto__": { a: 1 } }
* string text = m.echo(json)
* assert text == '{"price":1.50,"id":12345678901234567890,"2":1,"1":2,"__proto__":{"a":1}}'
* def xml = <a b="1">c</a>
* match m.echo(xml) == <a b="1">c</a>
* match m.echo(new Date(5)).getTime() == 5
* match m.kindOf(karate.toBytes('a')) == 'Uint8Array'
* def made = m.made()
* match made.bytes == karate.toBytes('hi')
* assert made.big === 2n ** 70n && made.map.get(1).has(2)
* match m.nextDay(java.time.LocalDate.of(2024, 2, 28)).toString() == '2024-02-29'
* match m.uuid().toString() == '#uuid'
* def map = new java.util.HashMap({ a: [1] })
* match m.echo(map).get('a') == [1]
* def cycle = {}
* cycle.self = cycle
* def back = m.echo(cycle)
* assert back.self === back
* def fn = x => x
* assert m.echo(fn) === fn && m.echo(karate) === karate
* def counter = m.counter()
* counter.next()
* match counter.next() == 2
* match counter.count == 2
`,
  });
});

const CALLERS = `
const listeners = new Set<(value: unknown) => void>();
export const sorted = (list: number[], compare: any) => list.toSorted(compare);
export const kept = async (list: number[], keep: any) => (await list).filter(keep);
export const plain = (n: number) => n + 1;
export const slow = (n: number) => new Promise((done) => setTimeout(done, 1, n + 1));
export const transaction = async (work: any) => ["begin", await work({ query: slow }), "commit"];
export const later = (listener: any) => void setTimeout(listener, 1, "late");
export const on = (listener: any) => listeners.add(listener).size;
export const off = (listener: any) => listeners.delete(listener);
export const report = (k: any) => { k.log("given", k.get("name")); k.signal(k.info.scenarioName); };
export const ambient = async () => { await slow(0); console.log("said %d", 3); return karate.get("name"); };
export const each = (list: number[], action: any) => list.forEach((item) => action(item));`;

Deno.test("a feature's functions, and karate itself, work inside a helper", async () => {
  const result = await runFiles({
    "m.ts": CALLERS,
    "a.feature": `Feature:
Background:
* def m = karate.import('m.ts')
* def name = 'Ada'
Scenario: synchronous
* match m.sorted([1, 3, 2], (a, b) => b - a) == [3, 2, 1]
* match m.kept([1, 2, 3], n => n != 2) == [1, 3]
Scenario: calling back in
* match m.sorted([1, 3, 2], (a, b) => m.plain(b) - m.plain(a)) == [3, 2, 1]
* match m.transaction(tx => tx.query(1) + tx.query(2)) == ['begin', 5, 'commit']
* def seen = []
* m.each([1], function(n) { seen.push(m.slow(n)) })
* match seen == [2]
Scenario: later
* m.later(karate.toJava(value => karate.signal(value)))
* listen 60000
* match listenResult == 'late'
* def listener = () => {}
* m.on(listener)
* assert m.off(listener)
Scenario: karate
* m.report(karate)
* match karate.listen(0) == 'karate'
* match m.ambient() == 'Ada'
Scenario: throwing
* m.sorted([1, 2], () => karate.fail('no order'))
Scenario: a promise taken for a verdict
* m.kept([1], n => m.slow(n) == 0)
Scenario: a failure that nobody awaited
* m.each([1], n => { m.slow(n); karate.fail('unheard') })
Scenario: async
* m.kept([1], async n => false)
`,
  });
  assertErrors(result, {
    throwing: /no order/,
    "a promise taken for a verdict": /did not await/,
    "a failure that nobody awaited": /unheard/,
    async: /cannot be async/,
  });
  const logged = JSON.stringify(result.scenarios.find(({ name }) => name === "karate").stepResults);
  assert.match(logged, /given Ada.*said 3/);
});

Deno.test("a fault in a helper fails the step and names its place", async () => {
  const result = await runFiles({
    ...CLASSES,
    "types.ts": "\n\nconst a: = 1;",
    "syntax.js": "export const a = 1;\nlet = = 2;",
    "needs.ts": "\nimport pad from 'not-installed';\nexport default pad;",
    "script.js": "function fn() { return 1 }",
    "space.ts": "export namespace N {\n  export const a = 1;\n}",
    "m.js": `export const exit = () => process.exit(0);
export const stray = () => new Promise(() => void Promise.reject(new Error("adrift")));`,
    "a.feature": `Feature:
Background:
* def Account = Java.type('com.acme.Account')
Scenario: thrown
* new Account('a').close()
Scenario: misspelt
* def x = Account.openned
Scenario: not static
* Account.deposit(1)
Scenario: misspelt assignment
* new Account('a').nicname = 1
Scenario: types
* karate.import('types.ts')
Scenario: syntax
* karate.import('syntax.js')
Scenario: package
* karate.import('needs.ts')
Scenario: file
* karate.import('tipes.ts')
Scenario: no exports
* karate.import('script.js')
Scenario: namespace
* karate.import('space.ts')
Scenario: exit
* karate.import('m.js').exit()
Scenario: stray
* karate.import('m.js').stray()
Scenario: not a package
* def x = org
Scenario: caught
* def error = (() => { try { new Account('a').close() } catch (e) { return [e.name, e.message] } })()
* match error == ['RangeError', 'the account is not empty']
`,
  });
  assertErrors(result, {
    thrown: /the account is not empty/,
    misspelt: /com.acme.Account has no member "openned"; did you mean "opened"/,
    "not static": /has no member "deposit"/,
    "misspelt assignment": /has no member "nicname"/,
    types: /syntax error/,
    syntax: /syntax error/,
    package: /cannot find the package "not-installed"/,
    file: /file not found: tipes.ts; did you mean "types.ts"/,
    "no exports": /script.js exports nothing/,
    namespace: /namespace with values/,
    exit: /a script called .*exit/,
    stray: /adrift/,
    "not a package": /org is not defined/,
  });
  for (const place of ["com/acme/Account.ts:17", "types.ts:3", "syntax.js:2", "needs.ts:2", "m.js:2"]) {
    assert.ok(result.output.includes(place), `${place} is not in:\n${result.output}`);
  }
});

Deno.test("static state and shared instances are one for all threads", async () => {
  const rows = Array.from({ length: 12 }, (_, n) => `| ${n} |`).join("\n");
  const { output } = await assertPasses({
    ...CLASSES,
    "once.js": `function() {
      const Account = Java.type('com.acme.Account'), account = new Account('shared');
      return { Account, account, deposit: account.deposit };
    }`,
    "karate-config.js": "function fn() { return karate.callSingle('classpath:once.js') }",
    "a.feature": `Feature:
Scenario Outline:
* new Account('<n>')
* deposit(2)
* print 'seen', Account.opened, account.balance
Examples:
| n |
${rows}`,
  }, ["--threads", "3"]);
  assert.match(output, /seen 13 \d+/);
  assert.match(output, /seen \d+ 12/);
});

Deno.test("a helper that is stuck costs only the scenario that called it", async () => {
  const result = await runFiles({
    "m.js": `let calls = 0;
export const count = () => ++calls;
export const hang = () => new Promise(() => {});
export const spin = async () => { await 0; while (true); };
export const run = (fn) => fn();`,
    "karate-config.js": "function fn() { return karate.callSingle('classpath:once.js') }",
    "once.js": "function() { return { m: karate.import('classpath:m.js') } }",
    "a.feature": `Feature:
Scenario: first
* m.count()
@timeout=1000
Scenario: waits for ever
* m.hang()
Scenario: between
* m.run(() => 1)
@timeout=1000
Scenario: loops in a callback
* m.run(() => { while (true); })
Scenario: state is kept
* match m.count() == 2
@timeout=2000
Scenario: loops
* m.spin()
Scenario: state starts again
* match m.count() == 1
`,
  });
  assertErrors(result, { "waits for ever": /time/, "loops in a callback": /time/, loops: /time/ });
});

Deno.test("a bare class name in a package that is not on the classpath shows how to supply it", async () => {
  const result = await runFiles({ "a.feature": "Feature:\nScenario: bare\n* def tool = org.acme.Tool.make()" });
  assertErrors(result, { bare: /org is not defined.*on the classpath: org\// });
});
