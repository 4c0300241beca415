// Runs in the page. See locate.js.
import { isShown, locateAll } from "./locate.js";

/** The element is there, but the action has to wait. */
class NotYet extends Error {}

const SET_NOT_TYPED = ["date", "time", "datetime-local", "month", "week", "color", "range"];

function fire(element, ...types) {
  for (const type of types) element.dispatchEvent(new Event(type, { bubbles: type !== "blur", composed: true }));
}

/** React watches the element's own `value` property, and ignores an event that follows a change made through it. */
function assignValue(element, value) {
  const setter = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(element), "value")?.set;
  if (setter) setter.call(element, value);
  else if (element.isContentEditable) element.textContent = value;
  else element.value = value;
}

function setValue(element, value) {
  assignValue(element, value);
  fire(element, "input", "change");
}

function focus(element) {
  if (element.getRootNode().activeElement === element) return void element.focus();
  element.focus();
  if (element.isContentEditable) {
    getSelection().selectAllChildren(element);
    getSelection().collapseToEnd();
  } else if (element.selectionEnd === 0) {
    element.setSelectionRange(element.value.length, element.value.length);
  } else if (["email", "number"].includes(element.type) && element.value) {
    // These have no selection to set, but a new value puts the caret at its end.
    for (const value of ["", element.value]) assignValue(element, value);
  }
}

/** A page may hand the focus on as soon as the field gets it, which counts. */
function tookFocus(field) {
  let took = false;
  const note = () => took = true;
  field.addEventListener("focus", note);
  focus(field);
  field.removeEventListener("focus", note);
  return took || field.getRootNode().activeElement === field;
}

function optionFor({ options }, wanted) {
  if (typeof wanted === "number") return options[wanted];
  const [, caret, text] = /^\{(\^?)\}([^]*)$/.exec(wanted) ?? [];
  const all = [...options];
  if (text !== undefined) return all.find((option) => caret ? option.text.includes(text) : option.text === text);
  return all.find((option) => option.value === wanted) ?? all.find((option) => option.text === wanted);
}

function highlight(element, ms) {
  element.animate({ outline: ["2px solid red", "2px solid red"], backgroundColor: ["yellow", "yellow"] }, ms);
}

function box(element, relative) {
  const { x, y, width, height } = element.getBoundingClientRect();
  return relative ? { x, y, width, height } : { x: x + scrollX, y: y + scrollY, width, height };
}

function scroll(element) {
  element.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
}

/** Operations on the first element that a query finds. */
const ON_ELEMENT = {
  exists: () => true,
  text: (element) => element.textContent,
  html: (element) => element.outerHTML,
  attribute: (element, name) => element.getAttribute(name),
  property: (element, name) => element[name],
  setProperty: (element, name, value) => void (element[name] = value),
  enabled: (element) => !element.disabled && !element.matches(":disabled"),
  matches: (element, selector) => element.matches(selector),
  position: box,
  setValue,
  focus,
  scroll,
  highlight,

  click(element) {
    if (element.click) element.click();
    else element.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true, composed: true }));
  },

  select(element, wanted) {
    if (!element.options) throw new Error(`it is a <${element.localName}>, not a <select>`);
    const option = optionFor(element, wanted);
    if (!option) {
      const shown = Array.from(element.options, ({ text }) => JSON.stringify(text)).slice(0, 20);
      throw new NotYet(`it has no option ${JSON.stringify(wanted)}, only [${shown.join(", ")}]`);
    }
    option.selected = true;
    // Some forms take the choice only when the field is left.
    fire(element, "input", "change", "blur", "focusout");
  },

  /** Gives what is left to do: to type the text, to upload it, or nothing. */
  beginInput(element, plainText) {
    const field = element.control ?? element;
    if (field.type === "file") return "upload";
    // The keys would go to whatever else has the focus.
    if (field.matches(":disabled")) throw new NotYet("it is disabled");
    if (!isShown(field)) throw new NotYet("it is hidden");
    if (!tookFocus(field) && field.matches("input, textarea, select, [contenteditable]:read-write")) {
      throw new NotYet("it cannot take the focus: it is inert, or behind a modal dialog");
    }
    if (plainText === null || !SET_NOT_TYPED.includes(field.type)) return "type";
    const before = field.value;
    assignValue(field, plainText);
    if (field.value === "") return assignValue(field, before), "type";
    fire(field, "input", "change");
    return "nothing";
  },

  /** Where the mouse must go, once the element is in view. */
  middle(element) {
    if (!isShown(element)) throw new NotYet("it is hidden");
    const middle = () => {
      const { x, y, width, height } = box(element, true);
      return { x: x + width / 2, y: y + height / 2 };
    };
    const { x, y } = middle();
    if (!element.getRootNode().elementsFromPoint(x, y).includes(element)) scroll(element);
    return middle();
  },

  requireFrame(element) {
    if (!element.contentWindow) throw new Error(`it is a <${element.localName}>, not a frame`);
  },
};

const ON_ALL = {
  count: (elements) => elements.length,
  highlightAll: (elements, ms) => elements.forEach((element) => highlight(element, ms)),
};

/** JSON text keeps the order of keys, and both protocols carry it alike. What JSON cannot hold becomes `{}`. */
function serialize(reply) {
  const path = [];
  return JSON.stringify(reply, function (_key, value) {
    if (typeof value === "bigint") return Number(value);
    if (typeof value !== "object" || value === null) return value;
    path.length = path.lastIndexOf(this) + 1;
    if (value.window === value || value instanceof Node || path.includes(value)) return {};
    path.push(value);
    return value;
  });
}

function outcomeOf({ steps, operation, args = [], all, flash }, userScript) {
  if (!steps) return { value: userScript() };
  const elements = locateAll(steps);
  if (Object.hasOwn(ON_ALL, operation)) return { value: ON_ALL[operation](elements, ...args) };
  if (elements.length === 0) return { missing: true };
  if (all) return { value: elements.map((element) => userScript(element)) };
  if (flash) highlight(elements[0], flash);
  return { value: (ON_ELEMENT[operation] ?? userScript)(elements[0], ...args) };
}

/** Carries out a `PageRequest`, and gives a `PageReply` as JSON. */
export function answer(request, userScript) {
  if (request.operation === "element") return locateAll(request.steps)[0] ?? null;
  const failure = (error) =>
    serialize(
      error instanceof NotYet ? { notYet: error.message } : {
        error: error?.name === "Error" ? error.message : String(error),
        syntax: error?.name === "SyntaxError",
      },
    );
  const success = (reply) => serialize(request.truthy ? { ...reply, value: Boolean(reply.value) } : reply);
  try {
    const reply = outcomeOf(request, userScript);
    if (!request.awaited || typeof reply.value?.then !== "function") return success(reply);
    return Promise.resolve(reply.value).then((value) => success({ value })).catch(failure);
  } catch (error) {
    return failure(error);
  }
}
