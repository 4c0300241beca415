import { codeBlock, indented } from "./code.js";
import { fill, formatSize, h, verdictMark } from "./page.js";

/** What `karate.embed`, `doc` and `screenshot` attach to a step. */
export function embedView({ mime_type, data, name }) {
  const type = /^[\w.+-]+\/[\w.+-]+/.exec(mime_type)?.[0].toLowerCase() ?? "application/octet-stream";
  const bytes = Uint8Array.from(atob(data), (character) => character.charCodeAt(0));
  const extension = { plain: "txt", "octet-stream": "bin" }[type.split("/")[1]] ?? type.split(/[/+]/)[1];
  return h(
    ".embed.panel",
    h(
      ".panel-head",
      h("span.url", name ?? type),
      h("span.time", formatSize(bytes.length)),
      saveLink("Save", data, name ?? `embed.${extension}`),
    ),
    embedContent(type, data, bytes, name),
  );
}

function embedContent(type, data, bytes, name = "Embedded content") {
  const src = `data:${type};base64,${data}`;
  if (type.startsWith("image/")) return zoomable(h("img", { src, alt: name }));
  if (/^(video|audio)\//.test(type)) return h(type.split("/")[0], { src, controls: true });
  if (!/^text\/|json|xml|javascript|yaml/.test(type)) return undefined;
  const text = new TextDecoder().decode(bytes);
  // An empty sandbox runs no script and has no access to this page.
  return /html/.test(type) ? h("iframe", { sandbox: "", srcdoc: text, title: name }) : codeBlock(indented(text));
}

/** The type is opaque, so that a browser that opens the link cannot run what is in it. */
function saveLink(label, base64, download) {
  return h("a.button.small", { href: `data:application/octet-stream;base64,${base64}`, download }, label);
}

function zoomable(image) {
  const frame = h("button.picture", { title: "Switch between fitted and full size" }, image);
  frame.onclick = () => frame.classList.toggle("full");
  return frame;
}

/** The outcome of `compareImage`. */
export function comparisonView({ baseline, latest, difference, baselinePath, passed, summary }) {
  const figure = (caption, src) =>
    src && h("figure", h("figcaption", caption), zoomable(h("img", { src, alt: caption })));
  const views = {
    "Side by side": () =>
      h(".figures", figure("Baseline", baseline), figure("Latest", latest), figure("Difference", difference)),
    ...baseline && { "Slider": () => sliderView(baseline, latest) },
  };
  const stage = h(".stage");
  const buttons = Object.keys(views).map((name) => h("button", { onclick: () => choose(name) }, name));
  function choose(name) {
    for (const button of buttons) button.setAttribute("aria-pressed", button.textContent === name);
    fill(stage, views[name]());
  }
  choose("Side by side");

  const file = baselinePath?.split(/[\\/:]/).at(-1) ||
    (latest.startsWith("data:image/jpeg") ? "baseline.jpg" : "baseline.png");
  return h(
    ".comparison.panel",
    h(
      ".panel-head",
      verdictMark(passed ? "passed" : "failed"),
      h("span.url", summary),
      buttons.length > 1 && h(".segments", buttons),
      saveLink("Save as new baseline", latest.slice(latest.indexOf(",") + 1), file),
    ),
    stage,
    baselinePath && !passed &&
      h(
        "p.muted",
        "To accept it, save it as ",
        h("code", baselinePath),
        " or run with ",
        h("code", "--update-baselines"),
      ),
  );
}

function sliderView(baseline, latest) {
  const oninput = (event) => slider.style.setProperty("--split", `${event.target.value}%`);
  const slider = h(
    ".slider",
    h("img", { src: latest, alt: "Latest" }),
    h(".over", h("img", { src: baseline, alt: "Baseline" })),
    h("input", { type: "range", value: 50, "aria-label": "Baseline on the left, latest on the right", oninput }),
  );
  return h("figure.sliding", h("figcaption", h("span", "← Baseline"), h("span", "Latest →")), slider);
}
