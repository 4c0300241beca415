import { KarateError } from "../../base/errors.ts";
import { limitExceeded, limits } from "../../base/limits.ts";
import { dirname, extname } from "../../base/path.ts";
import { describeError } from "../../engine/failure.ts";
import { type FileContext, readFileBytes, shownPath } from "../../engine/files.ts";
import type { Scope } from "../../engine/scope.ts";
import { compileStatements } from "../../engine/script/compile.ts";
import { decodeText } from "../../values/decode.ts";
import { toText } from "../../values/text.ts";
import { assignmentsIn, evaluate, isTrue, itemsOf } from "./expressions.ts";
import { type Element, isVoid, parseTemplate, type TemplateNode } from "./parse_template.ts";

export interface Template {
  nodes: TemplateNode[];
  /** Absent for a template given as text. */
  file?: string;
  files: FileContext;
}

interface Context {
  template: Template;
  scope: Scope;
  /** How many fragments deep this is. */
  depth: number;
  choice?: { value: unknown; made: boolean };
}

/** Every other `th:name` sets the attribute `name`. */
const DIRECTIVES = new Set(
  "each switch case if unless with attr classappend styleappend text utext insert replace include fragment inline remove"
    .split(" "),
);
const UNSUPPORTED = new Set(["object", "field", "errors", "attrappend", "attrprepend", "assert"]);
const FLAGS = new Set("autofocus checked disabled hidden multiple open readonly required selected".split(" "));
const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

export function readTemplate(path: string, files: FileContext): Template {
  const found = readFileBytes(extname(path) ? path : `${path}.html`, files);
  const file = shownPath(found.path);
  const nodes = parseTemplate(decodeText(found.bytes, { file }));
  return { nodes, file, files: { folder: dirname(found.path), rootFolder: files.folder } };
}

export function renderTemplate(template: Template, variables: Scope): string {
  const scope = Object.create(variables);
  // A template's scripts define its variables as `_.name = …`.
  scope._ = scope;
  return renderNodes(template.nodes, { template, scope, depth: 0 });
}

function shown(value: unknown): string {
  return toText(value ?? "");
}

function escaped(value: unknown): string {
  return shown(value).replace(/[&<>"']/g, (char) => ESCAPES[char]);
}

function renderNodes(nodes: TemplateNode[], context: Context): string {
  return nodes.map((node) => {
    try {
      return "text" in node ? renderText(node.text, context.scope) : renderEach(node, context);
    } catch (error) {
      if (error instanceof KarateError && error.file) throw error;
      const { file = "the template" } = context.template;
      throw new KarateError(describeError(error), { file, line: node.line, hint: (error as KarateError).hint });
    }
  }).join("");
}

/** Only the forms with `${…}`, since `[[1, 2]]` is likely to be a script's or a sample's own text. */
function renderText(text: string, scope: Scope): string {
  return text.replace(
    /<!--[^]*?-->|\[\[(\$\{[^]*?\})\]\]|\[\((\$\{[^]*?\})\)\]/g,
    (all, safe?: string, raw?: string) =>
      safe ? escaped(evaluate(safe, scope)) : raw ? shown(evaluate(raw, scope)) : all,
  );
}

function thymeleafName(attribute: string): string | undefined {
  return /^(?:th:|data-th-)(.+)/.exec(attribute)?.[1];
}

function directive({ attributes }: Element, wanted: string): string | undefined {
  return attributes.find(({ name }) => thymeleafName(name) === wanted)?.value;
}

function renderEach(element: Element, context: Context): string {
  const each = directive(element, "each");
  if (each === undefined) return renderOnce(element, context);
  const [, name = "_", statusName, source] = /^\s*(?:([\w$]+)\s*(?:,\s*([\w$]+)\s*)?:)?([^]*)$/.exec(each)!;
  return itemsOf(evaluate(source, context.scope)).map((current, index, { length: size }) => {
    const [count, first, last] = [index + 1, index === 0, index === size - 1];
    const status = { index, count, size, current, first, last, odd: count % 2 === 1, even: count % 2 === 0 };
    const locals = { [statusName ?? "iter"]: status, [`${name}Stat`]: status, [name]: current };
    return renderOnce(element, { ...context, scope: Object.assign(Object.create(context.scope), locals) });
  }).join("");
}

function renderOnce(element: Element, outer: Context): string {
  if (!isShown(element, outer)) return "";
  if (element.attributes.some(({ name }) => name === "ka:scope")) return runScript(element, outer.scope);
  const context = { ...outer, scope: Object.create(outer.scope) };
  for (const [name, expression] of assignmentsIn(directive(element, "with") ?? "")) {
    context.scope[name] = evaluate(expression, context.scope);
  }
  const replacement = directive(element, "replace");
  if (replacement !== undefined) return renderFragment(replacement, context);
  const subject = directive(element, "switch");
  if (subject !== undefined) context.choice = { value: evaluate(subject, context.scope), made: false };

  const { name, selfClosing, endTag } = element;
  const removed = directive(element, "remove");
  if (removed === "all") return "";
  const content = removed === "body" ? "" : contentOf(element, context, removed === "all-but-first");
  if (removed === "tag" || /^th[:-]block$/i.test(name)) return content;
  const start = `<${name}${renderAttributes(element, context.scope)}`;
  if (isVoid(element) || (selfClosing && !content)) return `${start}${selfClosing ? "/>" : ">"}`;
  return `${start}>${content}${selfClosing ? `</${name}>` : endTag}`;
}

function isShown(element: Element, { scope, choice }: Context): boolean {
  const [option, condition, exception] = ["case", "if", "unless"].map((name) => directive(element, name));
  if (option !== undefined) {
    if (!choice) throw new KarateError("th:case needs a th:switch around it");
    if (choice.made || (option.trim() !== "*" && evaluate(option, scope) != choice.value)) return false;
    choice.made = true;
  }
  return (condition === undefined || isTrue(evaluate(condition, scope))) &&
    (exception === undefined || !isTrue(evaluate(exception, scope)));
}

function runScript({ children }: Element, scope: Scope): string {
  compileStatements(children.map((child) => "text" in child ? child.text : "").join(""))(scope);
  return "";
}

function contentOf(element: Element, context: Context, firstOnly: boolean): string {
  const [text, markup, inserted, included] = ["text", "utext", "insert", "include"].map((name) =>
    directive(element, name)
  );
  if (text !== undefined) return escaped(evaluate(text, context.scope));
  if (markup !== undefined) return shown(evaluate(markup, context.scope));
  if (inserted !== undefined) return renderFragment(inserted, context);
  if (included !== undefined) return renderFragment(included, context, true);
  const first = element.children.find((child) => "name" in child);
  return renderNodes(element.children.filter((child) => !firstOnly || child === first || "text" in child), context);
}

function renderAttributes(element: Element, scope: Scope): string {
  const plain = element.attributes.filter(({ name }) => !thymeleafName(name) && name !== "xmlns:th");
  const values = new Map(plain.map(({ name, value }) => [name, value]));
  const written = new Map(plain.map(({ name, source }) => [name, source]));
  const set = (name: string, value: unknown) => {
    values.set(name, FLAGS.has(name) ? isTrue(value) ? name : "" : shown(value));
    if (values.get(name) === "") written.delete(name);
    else written.set(name, `${name}="${escaped(values.get(name))}"`);
  };
  for (const { name: attribute, value } of element.attributes) {
    const name = thymeleafName(attribute);
    if (name && UNSUPPORTED.has(name)) throw new KarateError(`th:${name} is not supported`);
    if (name === "attr") { for (const [each, source] of assignmentsIn(value)) set(each, evaluate(source, scope)); }
    if (name && !DIRECTIVES.has(name)) set(name, evaluate(value, scope));
  }
  for (const name of ["class", "style"]) {
    const addition = directive(element, `${name}append`);
    if (addition) set(name, `${values.get(name) ?? ""} ${shown(evaluate(addition, scope))}`.trim());
  }
  return [...written.values()].map((source) => ` ${source}`).join("");
}

/** `header`, `~{header}`, `header :: nav` or `:: nav`, where `nav` is a th:fragment, a tag or an `#id`. */
function renderFragment(reference: string, context: Context, contentOnly = false): string {
  if (context.depth >= limits.callDepth) throw limitExceeded("callDepth", "the nesting of template fragments");
  const [file, selector] = reference.trim().replace(/^~\{([^]*)\}$/, "$1").split("::").map((part) => part.trim());
  const path = file.startsWith("${") ? shown(evaluate(file, context.scope)) : file;
  const template = path === "" || path === "this" ? context.template : readTemplate(path, context.template.files);
  const inner = { template, scope: context.scope, depth: context.depth + 1 };
  if (!selector) return renderNodes(template.nodes, inner);
  const found = select(template.nodes, selector);
  if (found.length === 0) throw new KarateError(`${template.file ?? "the template"} has no fragment "${selector}"`);
  return renderNodes(contentOnly ? found.flatMap(({ children }) => children) : found, inner);
}

function select(nodes: TemplateNode[], selector: string): Element[] {
  return nodes.flatMap((node) => {
    if ("text" in node) return [];
    const id = node.attributes.find(({ name }) => name === "id")?.value;
    const names = [directive(node, "fragment")?.trim(), node.name, id && `#${id}`];
    return names.includes(selector) ? [node] : select(node.children, selector);
  });
}
