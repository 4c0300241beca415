export interface Generated {
  files: Record<string, string>;
  scenarios: number;
  requests?: number;
}

export interface Workload {
  id: string;
  title: string;
  size: number;
  args?: string[];
  /** With `wrong`, every scenario must fail: proof that the checks being timed can. */
  generate(size: number, url: string, wrong: boolean): Generated;
}

const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));
const feature = (...lines: string[]) => `Feature:\n${lines.join("\n")}\n`;
const scenario = (...steps: string[]) => `Scenario:\n${steps.map((step) => `* ${step}`).join("\n")}`;
const single = (steps: string[], files = {}): Generated => ({
  files: { ...files, "tests/a.feature": feature(scenario(...steps)) },
  scenarios: 1,
});

const userSchema = (wrong: boolean) =>
  `{ id: '#number', name: '#string', email: '#regex .+@.+', active: '${
    wrong ? "#string" : "#boolean"
  }', roles: '#[] #string' }`;

export const ONE: Workload = {
  id: "one",
  title: "One scenario, whole process",
  size: 1,
  generate: (_size, url, wrong) => ({
    ...single([`url '${url}/next/1'`, "method get", "status 200", `match response == { next: ${wrong ? 3 : 2} }`]),
    requests: 1,
  }),
};

export const SUITE: Workload = {
  id: "suite",
  title: "2,000 scenarios in 100 features, two requests and a schema match each, -T 2",
  size: 2000,
  args: ["-T", "2"],
  generate(size, url, wrong) {
    const background = [
      "Background:",
      "* url baseUrl",
      "* def auth = callonce read('classpath:login.feature')",
      `* configure headers = { Authorization: '#("Bearer " + auth.token)' }`,
      `* def schema = ${userSchema(wrong)}`,
    ];
    const crud = (n: number) =>
      scenario(
        "path 'users'",
        `request { name: 'user ${n}' }`,
        "method post",
        "status 201",
        "path 'users', response.id",
        "method get",
        "status 200",
        "match response == schema",
      );
    const features = Math.ceil(size / 20);
    return {
      files: {
        "karate-config.js": `function fn() { return { baseUrl: '${url}' } }`,
        "login.feature": feature(
          scenario(
            "url baseUrl",
            "path 'login'",
            "request { user: 'u' }",
            "method post",
            "status 200",
            "def token = response.token",
          ),
        ),
        ...Object.fromEntries(
          times(
            features,
            (f) => [`tests/f${f}.feature`, feature(...background, ...times(20, (n) => crud(f * 20 + n)))],
          ),
        ),
      },
      scenarios: features * 20,
      requests: features * 41,
    };
  },
};

export const COMPARED: Workload[] = [ONE, SUITE, {
  id: "json",
  title: "A 10 MB JSON array of 100,000 items: match each, == with itself, a JsonPath filter",
  size: 100_000,
  generate: (size, _url, wrong) =>
    single([
      "def items = read('items.json')",
      "def again = read('items.json')",
      `match each items == ${userSchema(wrong)}`,
      "match items == again",
      "def found = karate.jsonPath(items, '$[?(@.active == true)].id')",
      `match found == '#[${size / 10}]'`,
    ], {
      "tests/items.json": JSON.stringify(
        times(
          size,
          (id) => ({
            id,
            name: `user ${id}`,
            email: `user${id}@example.com`,
            active: id % 10 === 0,
            roles: ["read", "write"],
          }),
        ),
      ),
    }),
}, {
  id: "chain",
  title: "A chain of 5,000 requests on one thread",
  size: 5000,
  generate: (size, url, wrong) => ({
    ...single([
      `url '${url}'`,
      "def response = { next: 0 }",
      ...times(size, () => ["path 'next', response.next", "method get"]).flat(),
      `match response.next == ${wrong ? 0 : size}`,
    ]),
    requests: size,
  }),
}, {
  id: "xpath",
  title: "An XPath predicate on 50,000 elements",
  size: 50_000,
  generate: (size, _url, wrong) =>
    single([
      "def doc = read('items.xml')",
      `match doc //item[@id='${size - 1}']/name == 'item ${wrong ? 0 : size - 1}'`,
    ], {
      "tests/items.xml": `<items>${
        times(size, (id) => `<item id="${id}"><name>item ${id}</name></item>`).join("")
      }</items>`,
    }),
}, {
  id: "contains",
  title: "contains only on 20,000 shuffled objects",
  size: 20_000,
  generate(size, _url, wrong) {
    const item = (id: number) => ({ id, name: `item ${id}`, tags: ["x", id % 7] });
    // Stepping by a prime that does not divide the size visits every index once, out of order.
    const shuffled = times(size, (at) => item(wrong && at === 1 ? -1 : at * 7919 % size));
    return single(["def a = read('a.json')", "def b = read('b.json')", "match a contains only b"], {
      "tests/a.json": JSON.stringify(times(size, item)),
      "tests/b.json": JSON.stringify(shuffled),
    });
  },
}, {
  id: "config",
  title: "A config of 50 functions before each of 5,000 scenarios",
  size: 5000,
  generate(size, _url, wrong) {
    const functions = times(50, (n) => `  config.add${n} = function(x) { return x + ${n} };`);
    const features = Math.ceil(size / 50);
    const scenarios = (f: number) => times(50, (n) => scenario(`match add${n}(${f}) == ${wrong ? -1 : n + f}`));
    return {
      files: {
        "karate-config.js": `function fn() {\n  var config = {};\n${functions.join("\n")}\n  return config;\n}`,
        ...Object.fromEntries(times(features, (f) => [`tests/f${f}.feature`, feature(...scenarios(f))])),
      },
      scenarios: features * 50,
    };
  },
}];

export const GENERATOR: Workload = {
  id: "generator",
  title: "A generator outline",
  size: 100_000,
  generate: (size, _url, wrong) => ({
    files: {
      "tests/a.feature": feature(
        "@setup",
        scenario(`def rows = function(i) { return i < ${size} ? { n: i, twice: 2 * i } : null }`),
        `Scenario Outline: row <n>\n* match <twice> == n * 2 + ${Number(wrong)}\nExamples:\n| karate.setup().rows |`,
      ),
    },
    scenarios: size,
  }),
};

export const WAITING: Workload = {
  id: "waiting",
  title: "Scenarios that wait on a slow server",
  size: 640,
  generate: (size, url, wrong) => ({
    files: {
      "tests/a.feature": feature(
        ...times(size, () => scenario(`url '${url}/slow'`, "method get", `status ${wrong ? 404 : 200}`)),
      ),
    },
    scenarios: size,
    requests: size,
  }),
};
