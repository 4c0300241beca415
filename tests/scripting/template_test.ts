import assert from "node:assert/strict";
import { assertErrors, assertPasses, runFiles } from "../support/karate.ts";

const BACKGROUND = `Feature:
Background:
* def users = [{ name: '<Ada>', admin: true }, { name: 'Bo', admin: false }]
* def title = 'R&"D'
`;

const PARTS = '<nav th:fragment="menu" th:text="title"></nav><footer id="end">bye</footer>';

const RENDERINGS = [
  ["<!DOCTYPE html><P ID=a>&nbsp;<br><!-- [[${x}]] --></P>", "<!DOCTYPE html><P ID=a>&nbsp;<br><!-- [[${x}]] --></P>"],
  ['<b th:text="users[0].name">x</b>', "<b>&lt;Ada&gt;</b>"],
  ['<b th:utext="${users[0].name}"/>', "<b><Ada></b>"],
  ["<b th:text=\"'n=' + ${users.length} + `${1}`\"></b>", "<b>n=21</b>"],
  ['<b th:text="|${users.length} users|"></b><i th:text="null">x</i>', "<b>2 users</b><i></i>"],
  ["[[${title}]] [(${title})] [[1]]", 'R&amp;&quot;D R&"D [[1]]'],
  [
    '<table><th:block th:each="u, at : ${users}"><tr th:if="u.admin"><td th:text="at.count"></tr></th:block></table>',
    "<table><tr><td>1</tr></table>",
  ],
  ['<ul><li th:each="users" th:unless="iter.first" th:text="_.name"><li>z</ul>', "<ul><li>Bo<li>z</ul>"],
  ['<i th:each="e: { a: 1 }" th:text="e.key + e.value"></i>', "<i>a1</i>"],
  ['<i th:if="\'\'">a</i><i th:if="\'no\'">b</i><i th:if="0">c</i>', "<i>a</i>"],
  ['<i th:with="a: Math.max(1, 2), b=${a + 1}" th:text="a * b"></i>', "<i>6</i>"],
  [
    "<a class=x th:classappend=\"'y'\" th:attr=\"'data-t': title, rel=null\" th:href=\"'/' + 1\"></a>",
    '<a class="x y" data-t="R&amp;&quot;D" href="/1"></a>',
  ],
  ['<input th:checked="true" disabled th:disabled="false"/>', '<input checked="checked"/>'],
  ['<p th:switch="2"><i th:case="1">a</i><i th:case="2">b</i><i th:case="*">c</i></p>', "<p><i>b</i></p>"],
  ['<div th:insert="~{parts :: menu}">x</div>', "<div><nav>R&amp;&quot;D</nav></div>"],
  ['<div th:replace="parts.html :: #end">x</div>', '<footer id="end">bye</footer>'],
  ['<script ka:scope="global">_.n = 1 < 2</script><i th:text="n"></i>', "<i>true</i>"],
];

Deno.test("templates render Thymeleaf's attributes and leave the rest as written", async () => {
  const scenarios = RENDERINGS.map((_, n) =>
    `Scenario: ${n}\n* match karate.render({ html: cases[${n}][0] }) == cases[${n}][1]\n`
  );
  await assertPasses({
    "parts.html": PARTS,
    "cases.json": JSON.stringify(RENDERINGS),
    "a.feature": `${BACKGROUND}* def cases = read('cases.json')\n${scenarios.join("")}`,
  });
});

Deno.test("doc embeds templates and notes, runs no fetched markup, and places a template's faults", async () => {
  const result = await runFiles({
    "views/page.html": '<div th:replace="parts :: footer"></div>',
    "views/parts.html": PARTS,
    "views/typo.html": '<p>\n<b th:text="titel"></b></p>',
    "views/loop.html": '<p th:insert="loop"></p>',
    "a.feature": `${BACKGROUND}
Scenario: embeds
* doc 'views/page.html'
* doc { read: 'views/page.html' }
* doc 'Creates a user.'
* doc '<i th:text="users.length"></i>'
* def fetched = '<i th:text="karate.fail()"></i>'
* doc fetched
* karate.doc(fetched)
Scenario: typo
* doc 'views/typo.html'
Scenario: loop
* karate.render('views/loop')
Scenario: missing
* doc 'views/pge.html'
`,
  });
  assertErrors(result, { typo: /titel is not defined/, loop: /callDepth/, missing: /did you mean "page.html"/ });
  assert.match(result.output, /views\/typo.html:2/);
  const steps: { embeds?: { mime_type: string; data: string }[] }[] = result.scenarios[0].stepResults;
  assert.deepEqual(
    steps.flatMap(({ embeds = [] }) => embeds.map(({ mime_type, data }) => `${mime_type} ${atob(data)}`)),
    [
      'text/html <footer id="end">bye</footer>',
      'text/html <footer id="end">bye</footer>',
      "text/plain Creates a user.",
      "text/html <i>2</i>",
      'text/html <i th:text="karate.fail()"></i>',
      'text/html <i th:text="karate.fail()"></i>',
    ],
  );
});
