import { codeBlock, indented } from "./code.js";
import { copyButton, formatDuration, formatSize, h } from "./page.js";

export function statusPill({ response }) {
  const tone = !response || response.status >= 500 ? "failed" : response.status >= 400 ? "flaky" : "passed";
  return h(`span.pill.${tone}`, response ? String(response.status) : "no response");
}

/** One request and its response, side by side. */
export function exchangeView(exchange) {
  const { method, url, request, response, error, millis, pretty = true } = exchange;
  return h(
    ".exchange.panel",
    h(
      ".panel-head",
      h("strong", method),
      h("span.url", url),
      statusPill(exchange),
      h("span.time", formatDuration(millis)),
      copyButton("Copy as curl", () => curlCommand(exchange)),
    ),
    h(
      ".sides",
      messageView("Request", request, pretty),
      response ? messageView("Response", response, pretty) : h(".side", h("h4", "Response"), h("pre.cause", error)),
    ),
  );
}

function messageView(title, { headers, body, size, truncated }, pretty) {
  return h(
    ".side",
    h("h4", title, size > 0 && h("span.muted", formatSize(size))),
    h(".headers", headers.map(([name, value]) => h("div", h("span.muted", `${name}: `), value))),
    body !== undefined && codeBlock(pretty ? indented(body) : body),
    body === undefined && size > 0 && h("p.muted", "The body is not text."),
    truncated && h("p.muted", `Only the start of its ${formatSize(size)} is shown.`),
  );
}

/** For a POSIX shell. */
function curlCommand({ method, url, request: { headers, body, size, truncated } }) {
  const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const verb = method === "HEAD" ? "--head" : `-X ${/^\w+$/.test(method) ? method : quote(method)}`;
  const parts = [`curl ${verb} ${/[[\]{}]/.test(url) ? "--globoff " : ""}${quote(url)}`];
  for (const [name, value] of headers) {
    if (/^(content-length|transfer-encoding|connection)$/i.test(name)) continue;
    if (/^host$/i.test(name) && value === URL.parse(url)?.host) continue;
    if (/^accept-encoding$/i.test(name)) parts.push("--compressed");
    // To curl, "Name:" means that the header is to be left out.
    else parts.push(`-H ${quote(value === "" ? `${name};` : `${name}: ${value}`)}`);
  }
  if (size > 0 && (body === undefined || truncated)) {
    parts.push("--data-binary @body # the report lacks the whole body");
  } else if (body) parts.push(`--data-raw ${quote(body)}`);
  return parts.join(" \\\n  ");
}
