// deno-lint-ignore no-unused-vars
function fn() {
  const { port } = karate.callSingle("classpath:start.feature");
  const options = { type: karate.properties.type || "chrome", headless: true };
  karate.configure("driver", options);
  return { options, site: `http://localhost:${port}`, otherSite: `http://127.0.0.1:${port}` };
}
