import { KarateError } from "../../base/errors.ts";
import { fileContextOf } from "../../engine/files.ts";
import type { Scenario } from "../../engine/scenario.ts";
import { isPlainObject, isXml, typeOf } from "../../values/kinds.ts";
import { toText } from "../../values/text.ts";
import { parseTemplate } from "./parse_template.ts";
import { readTemplate, renderTemplate } from "./render_template.ts";

const MARKUP = /<[a-z!][^]*>/i;
const PATH = /^(?:(?:classpath|this|file):.+|\S+\.html?)$/i;

/** `karate.render`: a path, a template's text, `{ read: path }` or `{ html: text }`. */
export function render(given: unknown, scenario: Scenario): string {
  const text = typeof given === "string" || isXml(given) ? toText(given) : undefined;
  const { read, html } = isPlainObject(given) ? given : MARKUP.test(text ?? "") ? { read: null, html: text } : {
    read: text,
    html: null,
  };
  const files = fileContextOf(scenario);
  if (typeof read === "string") return renderTemplate(readTemplate(read, files), scenario.variables);
  if (typeof html === "string") return renderTemplate({ nodes: parseTemplate(html), files }, scenario.variables);
  throw new KarateError(`a template must be a path, { read: path } or { html: text }, but got this ${typeOf(given)}`);
}

/**
 * Adds a rendered template, markup or a plain note to the report. A string of markup may be a response's, so it is
 * taken for a template, whose expressions run, only if it is `authored`.
 */
export function doc(given: unknown, scenario: Scenario, authored = false): string {
  const text = typeof given === "string" || isXml(given) ? toText(given) : undefined;
  const isMarkup = text !== undefined && MARKUP.test(text);
  const isTemplate = text === undefined || (isMarkup ? authored : PATH.test(text));
  const content = isTemplate ? render(given, scenario) : text;
  scenario.embed(content, isTemplate || isMarkup ? "text/html" : "text/plain");
  return content;
}
