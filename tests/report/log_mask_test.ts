import assert from "node:assert/strict";
import { filesUnder } from "../../scripts/bundle.ts";
import { createMasker } from "../../src/report/log_mask.ts";
import { Project } from "../support/karate.ts";

const CASES = {
  PASSWORDS: [
    ['{"user":"ada","newPassword":"a \\"b\\" c","n":1}', '{"user":"ada","newPassword":"***","n":1}'],
    ['"{\\"password\\":\\"abc\\",\\"n\\":1}"', '"{\\"password\\":\\"***\\",\\"n\\":1}"'],
    ['{ "pwd": 1234 }', '{ "pwd": *** }'],
    ["def password = 'abc'", "def password = '***'"],
    ["/login?client_secret=abc&next=1", "/login?client_secret=***&next=1"],
    ['<w:Password Type="text">abc</w:Password>', '<w:Password Type="text">***</w:Password>'],
    [
      'name="password"\r\nContent-Type: text/plain\r\n\r\nabc\r\n--',
      'name="password"\r\nContent-Type: text/plain\r\n\r\n***\r\n--',
    ],
    ['$.password  expected "a"  got "b"', "$.password  ***"],
    ['{"password":"cut of', '{"password":"***'],
    ["the password is wrong", "the password is wrong"],
  ],
  CREDIT_CARDS: [
    ["4111111111111111 and 5555-5555-5555-4444 and 3782 822463 10005", "***1111 and ***4444 and ***0005"],
    ["4111111111111112 1700000000004 0.4111111111111111", "4111111111111112 1700000000004 0.4111111111111111"],
  ],
  SSN: [["123-45-6789 on 2024-01-15", "*** on 2024-01-15"]],
  EMAILS: [["ada@example.com, a%40b.example.org, @smoke", "***, ***, @smoke"]],
  API_KEYS: [["X-Api-Key: abc\nAccept: */*", "X-Api-Key: ***\nAccept: */*"]],
  BEARER_TOKENS: [['Bearer a.b-c= {"access_token":"abc"}', 'Bearer *** {"access_token":"***"}']],
  BASIC_AUTH: [["Basic YWRhOnB3 in a basic test", "Basic *** in a basic test"]],
};

Deno.test("each preset hides its own kind of value and leaves the text around it", () => {
  for (const [preset, cases] of Object.entries(CASES)) {
    for (const presets of [[preset], ["all_sensitive"]]) {
      for (const [text, masked] of cases) assert.equal(createMasker({ presets }).hideIn(text), masked);
    }
  }
  assert.equal(createMasker({ presets: ["SSN"] }).hideIn("password=abc"), "password=abc");
});

Deno.test("a preset or a pattern that is wrong is refused", () => {
  assert.throws(() => createMasker({ presets: ["PASSWORD"] }), /did you mean "PASSWORDS"/);
  assert.throws(() => createMasker({ patterns: [{ regex: "(" }] }), /pattern of the log mask is wrong/);
});

Deno.test("--log-mask and the project file's logMask hold on the console and in every report", async () => {
  using project = new Project({
    "karate-pom.json": JSON.stringify({ logMask: { headers: ["X-Own"], patterns: [{ regex: "hidden-\\d+" }] } }),
    "mock.feature": "@ignore\nFeature:\nScenario:\n* print request\n* def response = request",
    "a.feature": `Feature:
      Scenario: login
        * url karate.start('mock.feature').url
        * header X-Own = 'hid' + 'denHeader'
        * request { password: 'hiddenWord', card: 4111111111111111, note: 'hidden-7', user: 'visible' }
        * method post
        * match response contains { password: 'hiddenOther' }`,
  });
  const formats = "junit:xml,cucumber:json,karate:jsonl,github";
  const { code, output } = await project.karate(
    ["run", "--log-mask", "PASSWORDS,CREDIT_CARDS", "--log-console", "trace", "-f", formats],
  );
  assert.equal(code, 1, output);
  assert.match(output, /visible/);
  for (const text of [output, ...filesUnder(project.path("target")).map((path) => Deno.readTextFileSync(path))]) {
    assert.equal(/.{0,80}(hidden(Word|Other|Header|-7)|4111111111111111)/.exec(text)?.[0], undefined);
  }
});
