import { codeBlock, indented } from "./code.js";
import { formatSize, h } from "./page.js";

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
export function saveLink(label, base64, download) {
  return h("a.button.small", { href: `data:application/octet-stream;base64,${base64}`, download }, label);
}

export function zoomable(image) {
  const frame = h("button.picture", { title: "Switch between fitted and full size" }, image);
  frame.onclick = () => frame.classList.toggle("full");
  return frame;
}
