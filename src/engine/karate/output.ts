import { KarateError } from "../../base/errors.ts";
import { isContainer, isPlainObject, isXml } from "../../values/kinds.ts";
import { active, currentScenario } from "../current.ts";
import { logToConsole } from "../log.ts";
import type { LogLevel } from "../results.ts";
import { logText } from "../steps/script.ts";
import { fileMembers } from "./files.ts";

/** A timer of a script can still log when its scenario has ended. */
export function logAt(level: LogLevel): (...values: unknown[]) => void {
  return (...values) => active ? active.log(level, logText(values)) : logToConsole(level, logText(values));
}

export const logger = {
  trace: logAt("trace"),
  debug: logAt("debug"),
  info: logAt("info"),
  warn: logAt("warn"),
  error: logAt("error"),
};

function mimeTypeOf(content: unknown): string {
  if (content instanceof Uint8Array) return "application/octet-stream";
  return isXml(content) ? "application/xml" : isContainer(content) ? "application/json" : "text/plain";
}

function embedParts(name: unknown, parts: unknown[]): void {
  for (const [index, part] of parts.entries()) {
    if (!isPlainObject(part) || !part.role) throw new KarateError(`part ${index} of karate.embed needs a role`);
    const { role, data, path, url, mime } = part;
    const bytes = Array.isArray(data) && data.every(Number.isInteger) ? Uint8Array.from(data) : data;
    const content = typeof path === "string" ? fileMembers.readAsBytes(path) : bytes ?? url;
    if (content === undefined) throw new KarateError(`the part "${role}" of karate.embed needs data, a path or a url`);
    const type = content === url ? "text/uri-list" : String(mime ?? mimeTypeOf(content));
    currentScenario().embed(content, type, name ? `${name}: ${role}` : String(role));
  }
}

export const outputMembers = {
  logger,

  log(...values: unknown[]): void {
    if (active?.config.printEnabled !== false) logger.info(...values);
  },

  /** `embed(content, mimeType, name)`, or `embed({ name, parts: [{ role, mime, data }] })`. */
  embed(content: unknown, mimeType?: string, name?: string): void {
    if (!mimeType && isPlainObject(content) && Array.isArray(content.parts)) {
      return embedParts(content.name, content.parts);
    }
    currentScenario().embed(content, mimeType ?? mimeTypeOf(content), name);
  },
};
