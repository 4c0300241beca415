import { codeBlock } from "./code.js";
import { saveLink, zoomable } from "./media.js";
import { fill, h, verdictMark } from "./page.js";

/** The outcome of `compareImage`. */
export function comparisonView(comparison) {
  const { baseline, latest, difference, baselinePath, passed, summary, config, onShowRebase, onShowConfig } =
    comparison;
  const figure = (caption, src) =>
    src && h("figure", h("figcaption", caption), zoomable(h("img", { src, alt: caption })));
  const views = {
    "Side by side": () =>
      h(".figures", figure("Baseline", baseline), figure("Latest", latest), figure("Difference", difference)),
    ...baseline && { "Slider": () => sliderView(baseline, latest, comparison.scaled) },
  };
  const stage = h(".stage");
  const buttons = Object.keys(views).map((name) => h("button", { onclick: () => choose(name) }, name));
  function choose(name) {
    for (const button of buttons) button.setAttribute("aria-pressed", button.textContent === name);
    fill(stage, views[name]());
  }
  choose("Side by side");

  const note = h(".note", { "aria-live": "polite" });
  const file = baselinePath?.split(/[\\/:]/).at(-1) ||
    (latest.startsWith("data:image/jpeg") ? "baseline.jpg" : "baseline.png");
  const linkToLatest = (name) => saveLink("Save as new baseline", latest.slice(latest.indexOf(",") + 1), name);
  const showCallback = (source, isRebase) =>
    fill(
      note,
      callbackFrame(source, isRebase, config, ({ download, text, error }) => {
        if (download !== undefined) linkToLatest(download || file).click();
        if (text) note.append(codeBlock(text));
        if (error) note.append(h("pre.notice.failed", `${isRebase ? "onShowRebase" : "onShowConfig"}: ${error}`));
      }),
    );
  function toggleConfig() {
    const opening = configButton.getAttribute("aria-expanded") !== "true";
    configButton.setAttribute("aria-expanded", opening);
    if (opening && onShowConfig) showCallback(onShowConfig, false);
    else fill(note, opening && codeBlock(config));
  }
  const configButton = h("button.small", { onclick: toggleConfig, "aria-expanded": "false" }, "Show config");

  return h(
    ".comparison.panel",
    h(
      ".panel-head",
      verdictMark(passed ? "passed" : "failed"),
      h("span.outcome", summary),
      buttons.length > 1 && h(".segments", buttons),
      config && configButton,
      onShowRebase
        ? h("button.small", { onclick: () => showCallback(onShowRebase, true) }, "Save as new baseline")
        : linkToLatest(file),
    ),
    note,
    stage,
    baselinePath && !passed && h("p.muted", "The baseline belongs at ", h("code", baselinePath)),
  );
}

function sliderView(baseline, latest, scaled) {
  const oninput = (event) => slider.style.setProperty("--split", `${event.target.value}%`);
  const slider = h(
    scaled ? ".slider.scaled" : ".slider",
    h("img", { src: latest, alt: "Latest" }),
    h(".over", h("img", { src: baseline, alt: "Baseline" })),
    h("input", { type: "range", value: 50, "aria-label": "Baseline on the left, latest on the right", oninput }),
  );
  return h("figure.sliding", h("figcaption", h("span", "← Baseline"), h("span", "Latest →")), slider);
}

/** Runs a user's callback where it has no access to this page. It answers only with text and a file's name. */
function callbackFrame(source, isRebase, config, onAnswer) {
  const frame = h("iframe", {
    sandbox: "allow-scripts",
    hidden: true,
    srcdoc: `\x3cscript>(${callbackHost})()<\/script>`,
  });
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data }) => onAnswer(data);
  frame.onload = () => frame.contentWindow.postMessage({ source, isRebase, config }, "*", [port2]);
  return frame;
}

/** The script of that frame. The page's policy forbids `eval`, so the source becomes a script element. */
function callbackHost() {
  globalThis.onmessage = ({ data: { source, isRebase, config }, ports: [port] }) => {
    globalThis.onerror = (message) => (port.postMessage({ error: String(message) }), true);
    globalThis.run = (callback) => {
      const download = (name) => port.postMessage({ download: String(name ?? "") });
      const text = isRebase ? callback(JSON.parse(config), download) : callback(config, JSON.parse(config));
      port.postMessage({ text: String(text ?? "") });
    };
    const textContent = `run(${source.trim().replace(/;$/, "")}\n)`;
    document.head.append(Object.assign(document.createElement("script"), { textContent }));
  };
}
