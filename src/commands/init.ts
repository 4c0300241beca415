import { UsageError } from "../base/errors.ts";
import { dirname, join } from "../base/path.ts";
import { shellWord } from "../base/shell_word.ts";
import { statOf } from "../base/stat_of.ts";

const FILES = {
  "karate-config.js": `// Runs before each scenario. What it returns becomes variables.
function fn() {
  // To test a real server: karate run -DbaseUrl=https://api.example.com
  const baseUrl = karate.properties.baseUrl || karate.callSingle("classpath:mock/start.js");
  return { baseUrl };
}
`,
  "features/users.feature": `Feature: Users

  Background:
    * url baseUrl

  Scenario: A new user can be read back
    Given path 'users'
    And request { name: 'Ada' }
    When method post
    Then status 201
    And match response == { id: '#uuid', name: 'Ada' }

    Given path 'users', response.id
    When method get
    Then status 200
    And match response.name == 'Ada'

  Scenario: An unknown user is not found
    Given path 'users', 'nobody'
    When method get
    Then status 404
`,
  "mock/start.js": `function fn() {
  return "http://localhost:" + karate.start("classpath:mock/users.feature").port;
}
`,
  "mock/users.feature": `@ignore
Feature: A stand-in for the users API

  Background:
    * def users = {}

  Scenario: pathMatches('/users') && methodIs('post')
    * def response = { id: '#(karate.uuid())', name: '#(request.name)' }
    * users[response.id] = response
    * def responseStatus = 201

  Scenario: pathMatches('/users/{id}') && methodIs('get')
    * def response = users[pathParams.id]
    * def responseStatus = response ? 200 : 404
`,
};

export function initCommand(dir = "."): number {
  const taken = Object.keys(FILES).map((name) => join(dir, name)).filter(statOf);
  if (taken.length > 0) throw new UsageError(`nothing was written, so as not to replace ${taken.join(", ")}`);
  const files = statOf(join(dir, ".gitignore")) ? FILES : { ...FILES, ".gitignore": "target/\n" };
  for (const [name, text] of Object.entries(files)) {
    try {
      Deno.mkdirSync(dirname(join(dir, name)), { recursive: true });
      Deno.writeTextFileSync(join(dir, name), text);
    } catch (error) {
      throw new UsageError(`cannot write ${join(dir, name)}: ${(error as Error).message}`);
    }
    console.log(`wrote ${join(dir, name)}`);
  }
  console.log(`\nnext: ${dir === "." ? "" : `cd ${shellWord(dir)} && `}karate run`);
  return 0;
}
