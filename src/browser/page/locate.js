// Runs in the page. page_call.ts joins the files of this folder into one function, so they share their names.

const ROLES = new Map([
  ["button", 'button, [role="button"], input[type="submit"], input[type="button"]'],
  ["a", 'a, [role="link"]'],
  ["select", 'select, [role="combobox"], [role="listbox"]'],
  ["input", 'input:not([type="hidden"]), textarea, [role="textbox"]'],
]);

const squeezed = (text) => text.replace(/\s+/g, " ").trim();
const parentOf = (node) => node.parentElement ?? node.getRootNode().host ?? null;

function encloses(outer, inner) {
  for (let node = inner; node; node = node.assignedSlot ?? parentOf(node)) if (node === outer) return true;
  return false;
}

/** Those in the light DOM come first, then those in open shadow roots. */
function selectDeep(root, selector) {
  const hosts = [root, ...root.querySelectorAll("*")].filter((element) => element.shadowRoot);
  return [...root.querySelectorAll(selector), ...hosts.flatMap((host) => selectDeep(host.shadowRoot, selector))];
}

function selectXPath(root, path) {
  const relative = root === document ? path : path.replace(/^(\(*)\//, "$1./");
  const found = document.evaluate(relative, root, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE, null);
  return Array.from({ length: found.snapshotLength }, (_, at) => found.snapshotItem(at));
}

export function isShown(element) {
  // The options of a closed list have no box of their own.
  const boxed = element.closest("select") ?? element;
  const { visibility, display } = getComputedStyle(boxed);
  if (display === "contents") return isShown(parentOf(boxed));
  return boxed.getClientRects().length > 0 && visibility === "visible";
}

function shownText(node) {
  if (node.nodeType === Node.TEXT_NODE) return node.data;
  if (node.nodeType !== Node.ELEMENT_NODE) return "";
  if (node.localName === "br") return " ";
  if (getComputedStyle(node).display === "none") return "";
  const slotted = node.localName === "slot" ? node.assignedNodes() : [];
  return Array.from(slotted.length > 0 ? slotted : (node.shadowRoot ?? node).childNodes, shownText).join("");
}

/** Karate 1 compares an element's own text, and Karate 2 all the text that it shows. */
function hasText(element, { text, contains }) {
  const wanted = squeezed(text);
  const fits = (actual) => contains ? squeezed(actual).includes(wanted) : squeezed(actual) === wanted;
  if (element.matches('input[type="submit"], input[type="button"], input[type="reset"]')) return fits(element.value);
  const own = [...element.childNodes].find((node) => node.nodeType === Node.TEXT_NODE && node.data.trim());
  return fits(own?.data ?? "") || fits(element.innerText ?? "") || fits(shownText(element));
}

/** What lies over the middle of an element. Nothing is known of one that is scrolled out of sight. */
function coversOf(element) {
  const { x, y, width, height } = element.getBoundingClientRect();
  const stack = element.getRootNode().elementsFromPoint(x + width / 2, y + height / 2);
  const depth = stack.findIndex((each) => encloses(element, each));
  if (depth >= 0) return stack.slice(0, depth).filter((each) => !encloses(each, element));
  return [];
}

function isBackdrop(element) {
  const { width, height } = element.getBoundingClientRect();
  return width * height > 0.8 * innerWidth * innerHeight;
}

function isBehindModal(element) {
  const modals = [...document.querySelectorAll("dialog[open]")].filter((dialog) => dialog.matches(":modal"));
  return (modals.length > 0 && !modals.some((modal) => encloses(modal, element))) || coversOf(element).some(isBackdrop);
}

function isInReach(element) {
  return isShown(element) && getComputedStyle(element).pointerEvents !== "none" &&
    !element.closest('[aria-hidden="true"], [inert]') && !isBehindModal(element);
}

function selectWildcard(root, locator) {
  const { tag, position, text } = locator;
  const candidates = /[/@]/.test(tag) ? selectXPath(root, `//${tag}`) : selectDeep(root, ROLES.get(tag) ?? tag);
  const matches = candidates.filter((element) => isShown(element) && hasText(element, locator) && isInReach(element));
  const innermost = matches.filter((outer) =>
    text === "" || !matches.some((inner) => inner !== outer && encloses(outer, inner))
  );
  if (position) return innermost.slice(position - 1, position);
  // One under a menu or a sticky header counts only if there is no other.
  const uncovered = innermost.filter((element) => coversOf(element).length === 0);
  return uncovered.length > 0 ? [...uncovered, ...innermost.filter((each) => !uncovered.includes(each))] : innermost;
}

function select(root, locator) {
  if (locator.kind === "wildcard") return selectWildcard(root, locator);
  if (locator.kind === "xpath") return selectXPath(root, locator.text);
  if (locator.kind === "script") {
    const found = (0, eval)(locator.text) ?? [];
    return found instanceof Node ? [found] : Array.from(found);
  }
  const light = [...root.querySelectorAll(locator.text)];
  return light.length > 0 ? light : selectDeep(root, locator.text);
}

/** Nearest first. Those in line with the anchor come before those off to a side. */
function selectBeside(anchor, { side, find, within = Infinity }) {
  const from = anchor.getBoundingClientRect();
  const placed = select(document, find).filter((each) => each !== anchor && isShown(each)).map((element) => {
    const to = element.getBoundingClientRect();
    const gapX = Math.max(0, to.left - from.right, from.left - to.right);
    const gapY = Math.max(0, to.top - from.bottom, from.top - to.bottom);
    const [x, y] = [to.x + to.width / 2, to.y + to.height / 2];
    const [onSide, offLine] = {
      // A label may hold its field, and a block may be much wider than its text.
      rightOf: [x > from.right || (encloses(anchor, element) && x > textBox(anchor).right), gapY],
      leftOf: [x < from.left || (encloses(anchor, element) && x < textBox(anchor).left), gapY],
      above: [y < from.top, gapX],
      below: [y > from.bottom, gapX],
      near: [true, 0],
    }[side];
    const between = Math.hypot(x - from.x - from.width / 2, y - from.y - from.height / 2);
    return { element, onSide, offLine, gap: Math.hypot(gapX, gapY), between };
  });
  return placed
    .filter(({ element, onSide, offLine, gap }) =>
      onSide && offLine <= 50 && gap <= within && !encloses(element, anchor)
    )
    .sort((a, b) => Math.sign(a.offLine) - Math.sign(b.offLine) || a.gap - b.gap || a.between - b.between)
    .map(({ element }) => element);
}

function textBox(element) {
  const range = document.createRange();
  const own = [...element.childNodes].find((node) => node.nodeType === Node.TEXT_NODE && node.data.trim());
  range.selectNodeContents(own ?? element);
  return range.getBoundingClientRect();
}

function relativesOf(element, relative) {
  if (relative === "children") return [...element.children];
  return [
    {
      parent: parentOf(element),
      firstChild: element.firstElementChild,
      lastChild: element.lastElementChild,
      previousSibling: element.previousElementSibling,
      nextSibling: element.nextElementSibling,
    }[relative],
  ];
}

/** Follows the steps of a `Query`. */
export function locateAll(steps) {
  return steps.reduce((found, step) => {
    if (found.length === 0) return found;
    if ("index" in step) return found.slice(step.index, step.index + 1);
    if (step.side) return selectBeside(found[0], step);
    if (step.find) return select(found[0], step.find);
    return (step.closest ? [found[0].closest(step.closest)] : relativesOf(found[0], step.relative)).filter(Boolean);
  }, [document]);
}
