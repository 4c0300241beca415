import { settings } from "../base/settings.ts";
import { httpConfig } from "../engine/http/config.ts";
import { reaches } from "../engine/log_levels.ts";
import type { Scenario } from "../engine/scenario.ts";
import { maskBody, maskText } from "../http/mask.ts";
import { toText } from "../values/text.ts";

const LONGEST_LOGGED = 16 * 1024;

/** Logs an event and its message, under the scenario's mask. Headers and metadata hold secrets, and are never logged. */
export function logTraffic(scenario: Scenario, event: string, ...content: [] | [unknown]): void {
  const onConsole = !scenario.confidential && reaches("debug", httpConfig(scenario).logConsole ?? settings.logConsole);
  if (!onConsole && !scenario.reports("debug")) return;
  const shown = content.map((message) => preview(scenario, message, LONGEST_LOGGED));
  scenario.log("debug", [masked(scenario, event), ...shown].join(" "));
}

export function masked(scenario: Scenario, text: string): string {
  const { logMask } = httpConfig(scenario);
  return logMask ? maskText(text, logMask) : text;
}

export function preview(scenario: Scenario, message: unknown, longest: number): string {
  if (message instanceof Uint8Array) return `(${message.length} bytes)`;
  const { logMask } = httpConfig(scenario);
  const text = logMask ? maskBody(toText(message), logMask) : toText(message);
  return text.length > longest ? `${text.slice(0, longest)}… (${text.length} characters)` : text;
}
