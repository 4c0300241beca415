export function readData() {
  return JSON.parse(document.getElementById("data").textContent);
}

/**
 * Makes an element: `h("a.button", { href }, "Open")`. Text only ever becomes a text node, never markup.
 * Attributes and children that are `undefined`, `null` or `false` are left out.
 */
export function h(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag || "div");
  if (classes.length > 0) element.className = classes.join(" ");
  if (children[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(children.shift())) {
      if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
      else if (isPresent(value)) element.setAttribute(name, value === true ? "" : value);
    }
  }
  return fill(element, children);
}

/** Replaces an element's children. */
export function fill(element, ...children) {
  element.replaceChildren();
  for (const child of children.flat(Infinity)) if (isPresent(child)) element.append(child);
  return element;
}

function isPresent(value) {
  return value !== undefined && value !== null && value !== false;
}

/** A `<details>` whose content is made when it is first opened. */
export function disclosure(selector, summary, makeContent, open = false) {
  const content = h(".content");
  const details = h(`details${selector}`, { open }, h("summary", summary), content);
  let made = false;
  const make = () => {
    if (details.open && !made) fill(content, makeContent());
    made ||= details.open;
  };
  details.addEventListener("toggle", make);
  make();
  return details;
}

/** Draws a long list a batch at a time. */
export function inBatches(items, size, draw) {
  const list = h(".list");
  let shown = 0;
  const more = h("button.more", { onclick: () => addBatch()?.querySelector("a, summary")?.focus() });
  function addBatch() {
    const batch = items.slice(shown, shown + size).map((item, index) => draw(item, shown + index));
    shown += batch.length;
    more.textContent = `Show more (${formatCount(items.length - shown)} left)`;
    more.remove();
    list.append(...batch, ...shown < items.length ? [more] : []);
    return batch[0];
  }
  addBatch();
  return list;
}

export function formatCount(count, noun) {
  const number = count.toLocaleString("en");
  return noun ? `${number} ${noun}${count === 1 ? "" : "s"}` : number;
}

export function formatDuration(millis) {
  if (millis < 0.95) return "<1 ms";
  if (millis < 999.5) return `${Math.round(millis)} ms`;
  if (millis < 59_950) return `${(millis / 1000).toFixed(millis < 9995 ? 2 : 1)} s`;
  const seconds = Math.round(millis / 1000);
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

export function formatSize(bytes) {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 1024 ** 2 ? `${(bytes / 1024).toFixed(1)} KB` : `${(bytes / 1024 ** 2).toFixed(1)} MB`;
}

/** Each verdict has a shape as well as a colour. */
export function verdictMark(verdict) {
  return h(`span.mark.${verdict}`, { role: "img", "aria-label": verdict, title: verdict });
}

/** A large figure with its label, for a `.tiles` row. */
export function tile(label, value, tone = "plain") {
  return h(`.tile.${tone}`, h(".value", value), h(".label", label));
}

export function copyButton(label, makeText) {
  async function copy() {
    const text = makeText();
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // Pages served over plain HTTP have no clipboard API.
      const area = h("textarea.offscreen", text);
      button.after(area);
      area.select();
      const copied = document.execCommand("copy");
      area.remove();
      button.focus();
      if (!copied) return prompt("Copy this:", text);
    }
    button.textContent = "Copied";
    setTimeout(() => button.textContent = label, 1200);
  }
  const button = h("button.small", { onclick: copy, "aria-live": "polite" }, label);
  return button;
}

/** Puts the page on the screen, under the bar that all pages share. `links` are `{ label, href, current }`. */
export function showPage(links, ...content) {
  const nav = links.map(({ label, href, current }) => h("a", { href, "aria-current": current && "page" }, label));
  const main = h("main", { tabindex: -1 }, content);
  restoreTheme();
  fill(
    document.body,
    h("button.skip", { onclick: () => main.focus() }, "Skip to the content"),
    h(
      "header.top",
      h("span.brand", "karate"),
      h("nav", { "aria-label": "Report" }, nav),
      h("button.theme", { onclick: switchTheme, title: "Light or dark (t)", "aria-label": "Switch light and dark" }),
    ),
    main,
  );
  document.addEventListener("keydown", handleShortcut);
}

function restoreTheme() {
  try {
    document.documentElement.dataset.theme = localStorage.getItem("karate-theme") ?? "";
  } catch {
    // Storage is off; the system's choice applies.
  }
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const dark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = dark ? "light" : "dark";
  dispatchEvent(new Event("themechange"));
  try {
    localStorage.setItem("karate-theme", dataset.theme);
  } catch {
    // The choice then lasts as long as the page.
  }
}

function handleShortcut(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("[type=search], select, textarea")) return;
  if (event.key === "/") document.querySelector("[type=search]")?.focus();
  else if (event.key === "t") switchTheme();
  else if (event.key === "j" || event.key === "k") moveFocus(event.key === "j" ? 1 : -1);
  else return;
  event.preventDefault();
}

function moveFocus(step) {
  const stops = [...document.querySelectorAll("main summary, main a.stop")].filter((stop) => stop.checkVisibility());
  stops[Math.max(0, stops.indexOf(document.activeElement) + step)]?.focus();
}
