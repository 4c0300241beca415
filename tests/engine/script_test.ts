import assert from "node:assert/strict";
import * as fc from "fast-check";
import { newScope } from "../../src/engine/scope.ts";
import { compile, userSourceOf } from "../../src/engine/script/compile.ts";

function run(source, variables = {}, reading = "statements") {
  const scope = Object.assign(newScope(), variables);
  return { value: compile(source, { reading })(scope), variables: { ...scope } };
}

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { depthSize: "small" },
    fc.constantFrom("a", "b", "s", "1", "2.5", "'x'", "null", "list.length", "list[0]", "typeof nothing", "`${a}`"),
    fc.tuple(
      tie("expression"),
      fc.constantFrom("+", "- ", "*", " /", "%", " /* + */ + ", "<", "==", "&&"),
      tie("expression"),
    )
      .map((parts) => parts.join("")),
    tie("expression").chain((inner) =>
      fc.constantFrom(
        `(${inner})`,
        `(a => ${inner})(7)`,
        `(function(b){ var s = 3; return ${inner} })(a)`,
        `({ a, k: ${inner} }).k`,
        `(({ a = 5 }) => ${inner})({})`,
        `list.map(x=>x+(${inner}))`,
        `(typeof(${inner}))`,
      )
    ),
  ),
}));

Deno.test("a rewritten script gives what plain JavaScript gives", async () => {
  const variables = { a: 2, b: -3, s: "4", list: [1, 2] };
  await fc.assert(
    fc.property(expression, (source) => {
      const plain = new Function(...Object.keys(variables), `return ${source}`)(...Object.values(variables));
      assert.deepEqual(run(source, variables, "expression").value, plain);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

Deno.test("a function's source is what the user wrote", async () => {
  const functions = expression.chain((body) =>
    fc.constantFrom(`x => ${body}`, `function(x){return ${body}}`, `(x, y = a) => {${body}}`)
  );
  await fc.assert(
    fc.property(functions, (source) => assert.equal(userSourceOf(run(source, {}, "expression").value), source)),
    { seed: 2, numRuns: 500 },
  );
});

Deno.test("top-level declarations become variables, and local ones do not", () => {
  const { variables } = run(`
    var a = 1, { b, c = 3 } = { b: 2 }, unset
    let d = 4
    for (var i = 0; i < 2; i++) { let inner = i; var last = inner }
    for (const key in { k: 1 }) found = key
    function twice(x) { var local = 2; return x * local }
    const e = twice(d)`);
  assert.deepEqual({ ...variables, twice: 0 }, {
    a: 1,
    b: 2,
    c: 3,
    unset: undefined,
    d: 4,
    i: 2,
    last: 1,
    found: "k",
    twice: 0,
    e: 8,
  });
  assert.equal("found" in globalThis, false);
});

Deno.test("a script's value is that of its last statement", () => {
  assert.equal(run("var n = 2; if (n > 1) { 'many' } else 'one'").value, "many");
  assert.equal(run("function fn() { return helper() }\nfunction helper() { return 5 }").value(), 5);
});

Deno.test("a worker's globals do not pass for variables", () => {
  assert.equal(run("typeof self").value, "undefined");
  assert.throws(() => run("navigator"), /navigator is not defined/);
});

Deno.test("large integers stay exact in arithmetic, and mix with numbers", () => {
  assert.equal(run("9007199254740993 + 2").value, 9007199254740995n);
  assert.equal(run("id - 9007199254740990", { id: 9007199254740993n }).value, 3);
  assert.equal(run("s + id", { id: 9007199254740993n, s: "n" }).value, "n9007199254740993");
  assert.equal(run("typeof id", { id: 9007199254740993n }).value, "number");
  assert.equal(typeof run("0.5 * 9999999999999999").value, "number");
});

Deno.test("a syntax error says where, and shows the right form for a keyword in a block", () => {
  assert.throws(() => compile("a +\n* b", { file: "f.js" }), { file: "f.js", line: 2, message: /at "\* b"/ });
  assert.throws(() => compile("if (a) {\n def b = 1\n}"), { hint: /if \(condition\) keyword/ });
});
