import { Buffer } from "node:buffer";
import { KarateError } from "../base/errors.ts";
import { settings } from "../base/settings.ts";
import { fileContextOf, shownPath } from "../engine/files.ts";
import type { ImageComparison } from "../engine/results.ts";
import type { Scenario } from "../engine/scenario.ts";
import { isPlainObject, type JsonObject } from "../values/kinds.ts";
import { toPrettyText } from "../values/text.ts";
import { BadImageError, decodeImage, formatOf } from "./decode_image.ts";
import { type ImageInput, imageInput, saveBaseline } from "./image_input.ts";
import { judge, type Verdict } from "./judge.ts";
import { shownValue } from "./option_reader.ts";
import { type Options, readOptions } from "./options.ts";

/** What the HTML report needs for its buttons, beyond the pictures. */
interface ReportedComparison extends ImageComparison {
  /** The options in force, as JSON. */
  config: string;
  /** Whether the slider stretches the latest image to the baseline's size. */
  scaled: boolean;
  /** The source of the user's callbacks. */
  onShowRebase?: string;
  onShowConfig?: string;
}

const IMAGE_FILE = /\.(png|jpe?g)$/i;

/** `compareImage { baseline, latest, options }`. */
export function compareImageStep(argument: unknown, scenario: Scenario): void {
  if (!isPlainObject(argument)) {
    throw new KarateError(`compareImage needs { baseline, latest, options }, but got ${shownValue(argument)}`);
  }
  for (const key of Object.keys(argument).filter((key) => !["baseline", "latest", "options"].includes(key))) {
    scenario.log("warn", `compareImage: ${key} has no effect; the keys are baseline, latest and options`);
  }
  compareImage(argument.baseline, argument.latest, argument.options, scenario);
}

/** `karate.compareImage`. A mismatch throws, unless `mismatchShouldPass` is set or the baseline is updated. */
export function compareImage(
  baselineValue: unknown,
  latestValue: unknown,
  own: unknown,
  scenario: Scenario,
): JsonObject {
  const given = own ?? {};
  if (!isPlainObject(given)) throw new KarateError(`image options must be an object, but are ${shownValue(given)}`);
  const configured = scenario.config.imageComparison as JsonObject ?? {};
  const options = readOptions(configured, given, (text) => scenario.log("warn", `compareImage: ${text}`));
  const latest = imageInput(latestValue, "latest image", fileContextOf(scenario));
  if (latest.notFound) {
    throw new KarateError(notFoundText("latest image", latest.notFound), { hint: latest.notFound.hint });
  }
  const baseline = imageInput(baselineValue, "baseline", fileContextOf(scenario));

  let verdict = examine(baseline, latest, options);
  const isBaselineUpdated = verdict.fault !== undefined && isUpdatable(baseline);
  if (isBaselineUpdated) {
    saveBaseline(baseline.path!, latest.bytes);
    const summary = `${baseline.notFound ? "created" : "updated"} ${baseline.name}`;
    verdict = { summary, percentages: { mismatchPercentage: 0 }, draw: verdict.draw };
    scenario.log("info", summary);
  }
  const { fault, summary, percentages } = verdict;
  if (scenario.stepResult && (fault || isBaselineUpdated || !options.hideUiOnSuccess)) {
    (scenario.stepResult.images ??= []).push(reported(baseline, latest, verdict, options, { ...configured, ...given }));
  }
  if (fault && !options.mismatchShouldPass) throw new KarateError(summary, { hint: hintFor(verdict, baseline) });
  if (fault) scenario.log("warn", `${summary}; passed by mismatchShouldPass`);

  const { engine, failureThreshold, defaultEngine, defaultFailureThreshold } = options;
  return {
    baseline: baseline.bytes.length > 0 ? baseline.bytes : null,
    latest: latest.bytes,
    ...percentages,
    engine,
    failureThreshold,
    defaultEngine,
    defaultFailureThreshold,
    isMismatch: false,
    isBaselineMissing: false,
    isScaleMismatch: false,
    isBaselineUpdated,
    ...fault && { [fault]: true, error: summary },
  };
}

function examine(baseline: ImageInput, latest: ImageInput, options: Options): Verdict {
  const after = decodeImage(latest.bytes, latest.name);
  if (baseline.notFound) {
    const { hint } = baseline.notFound;
    return { fault: "isBaselineMissing", summary: notFoundText("baseline", baseline.notFound), hint };
  }
  if (baseline.bytes.length === 0) {
    return { fault: "isBaselineMissing", summary: `${baseline.name} is missing or empty` };
  }
  try {
    const before = isSame(baseline.bytes, latest.bytes) ? after : decodeImage(baseline.bytes, baseline.name);
    return judge(before, after, baseline.name, options);
  } catch (error) {
    // A file of another kind is more likely a wrong path than a damaged baseline, and is not to be overwritten.
    if (!(error instanceof BadImageError && isUpdatable(baseline) && IMAGE_FILE.test(baseline.path!))) throw error;
    return { fault: "isMismatch", summary: error.message };
  }
}

function isSame(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0;
}

function isUpdatable({ path }: ImageInput): boolean {
  return settings.updateBaselines && path !== undefined;
}

function notFoundText(role: string, { message }: KarateError): string {
  return message.replace("file not found", `the ${role} was not found`);
}

function hintFor({ hint }: Verdict, { path }: ImageInput): string | undefined {
  const update = path
    ? "to accept the latest image, run with --update-baselines"
    : settings.updateBaselines && "--update-baselines needs the baseline's path, but it was given as bytes";
  return [hint, update].filter(Boolean).join("; ") || undefined;
}

function reported(
  baseline: ImageInput,
  latest: ImageInput,
  { fault, summary, draw }: Verdict,
  { engine, failureThreshold, allowScaling, onShowRebase, onShowConfig }: Options,
  written: JsonObject,
): ReportedComparison {
  const config = { ...written, engine, failureThreshold } as JsonObject;
  delete config.onShowRebase;
  delete config.onShowConfig;
  return {
    baseline: dataUrl(baseline.bytes),
    latest: dataUrl(latest.bytes)!,
    difference: draw && dataUrl(draw()),
    baselinePath: baseline.path && shownPath(baseline.path),
    passed: !fault,
    summary,
    config: toPrettyText(config),
    scaled: allowScaling,
    onShowRebase,
    onShowConfig,
  };
}

function dataUrl(bytes: Uint8Array): string | undefined {
  const format = formatOf(bytes);
  return format && `data:image/${format};base64,${bytes.toBase64()}`;
}
