import { KarateError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import type { JsonObject } from "../values/kinds.ts";
import type { Difference } from "./difference.ts";
import { PRESETS, resemble, type ResembleOptions } from "./engines/resemble.ts";
import { ssim, type SsimOptions } from "./engines/ssim.ts";
import { OptionReader, shownValue, type Warn } from "./option_reader.ts";
import type { Box, Raster } from "./raster.ts";

export interface Engine {
  name: string;
  compare(baseline: Raster, latest: Raster): Difference;
}

export interface Options {
  /** As results show it: `resemble|ssim`. */
  engine: string;
  engines: Engine[];
  /** Whether an engine runs only if those before it found a mismatch. */
  fallback: boolean;
  failureThreshold: number;
  defaultEngine: string;
  defaultFailureThreshold: number;
  allowScaling: boolean;
  hideUiOnSuccess: boolean;
  mismatchShouldPass: boolean;
  onShowRebase?: string;
  onShowConfig?: string;
}

/** What `configure imageComparison` sets, and a comparison may override. */
const SETTINGS = [
  ...["engine", "failureThreshold", "allowScaling", "hideUiOnSuccess", "mismatchShouldPass"],
  ...["onShowRebase", "onShowConfig"],
];
const ENGINE_OPTIONS = [
  ...["ignoredBoxes", "ignore", "ignoreColors", "ignoreAntialiasing", "ignoreAreasColoredWith", "tolerances"],
  ...["ssim", "rgb2grayVersion", "k1", "k2", "windowSize", "bitDepth", "maxSize"],
];
const TOLERANCES = ["red", "green", "blue", "alpha", "minBrightness", "maxBrightness"] as const;
const EDGES = ["top", "left", "bottom", "right"];

const ENGINES = new Map<string, (reader: OptionReader, ignoredBoxes: Box[]) => Engine["compare"]>([
  ["resemble", (reader, ignoredBoxes) => {
    const options = resembleOptions(reader, ignoredBoxes);
    return (baseline, latest) => resemble(baseline, latest, options);
  }],
  ["ssim", (reader, ignoredBoxes) => {
    const options = ssimOptions(reader, ignoredBoxes);
    return (baseline, latest) => ssim(baseline, latest, options);
  }],
]);

/** Joins what was configured and what one comparison was given. */
export function readOptions(configured: JsonObject, given: JsonObject, warn: Warn): Options {
  for (const key of ENGINE_OPTIONS.filter((key) => key in configured && !(key in given))) {
    warn(`${key} has no effect in configure imageComparison; give it in the options of each comparison`);
  }
  const defaults = new OptionReader(configured, warn).warnOfMisspellings(SETTINGS);
  const own = new OptionReader(given, warn).warnOfMisspellings([...SETTINGS, ...ENGINE_OPTIONS]);
  const flag = (key: string) => own.flag(key) ?? defaults.flag(key) ?? false;
  const defaultEngine = defaults.text("engine") ?? "resemble";
  const defaultFailureThreshold = defaults.number("failureThreshold") ?? 0;
  const engine = (own.text("engine") ?? defaultEngine).toLowerCase().replace(/\s/g, "");
  return {
    engine,
    engines: enginesOf(engine, own, warn),
    fallback: engine.includes("|"),
    failureThreshold: own.number("failureThreshold") ?? defaultFailureThreshold,
    defaultEngine,
    defaultFailureThreshold,
    allowScaling: flag("allowScaling"),
    hideUiOnSuccess: flag("hideUiOnSuccess"),
    mismatchShouldPass: flag("mismatchShouldPass"),
    onShowRebase: own.source("onShowRebase") ?? defaults.source("onShowRebase"),
    onShowConfig: own.source("onShowConfig") ?? defaults.source("onShowConfig"),
  };
}

function enginesOf(list: string, reader: OptionReader, warn: Warn): Engine[] {
  const names = list.split(/[,|]/);
  const unknown = names.find((name) => !ENGINES.has(name));
  if (unknown !== undefined) {
    const problem = `unknown image engine ${shownValue(unknown)}${didYouMean(unknown, ENGINES.keys())}`;
    if (names.some((name) => ENGINES.has(name))) warn(problem);
    else throw new KarateError(problem, { hint: "the engines are resemble and ssim; join them with , or |" });
  }
  const ignoredBoxes = reader.objects("ignoredBoxes", EDGES).map((box) =>
    Object.fromEntries(EDGES.map((edge) => [edge, box.integer(edge) ?? 0])) as unknown as Box
  );
  return names.filter((name) => ENGINES.has(name)).map((name) => ({
    name,
    compare: ENGINES.get(name)!(reader, ignoredBoxes),
  }));
}

function resembleOptions(reader: OptionReader, ignoredBoxes: Box[]): ResembleOptions {
  const preset = PRESETS[reader.choice("ignore", Object.keys(PRESETS) as (keyof typeof PRESETS)[]) ?? "less"];
  const tolerances = reader.object("tolerances", [...TOLERANCES]);
  const color = reader.object("ignoreAreasColoredWith", ["r", "g", "b", "a"]);
  const options = {
    ...preset,
    ignoreColors: reader.flag("ignoreColors") ?? preset.ignoreColors,
    ignoreAntialiasing: reader.flag("ignoreAntialiasing") ?? preset.ignoreAntialiasing,
    ignoredBoxes,
    ignoredColor: color && ["r", "g", "b"].map((channel) => color.integer(channel) ?? 0),
  };
  for (const key of TOLERANCES) options[key] = tolerances?.number(key) ?? preset[key];
  return options;
}

function ssimOptions(reader: OptionReader, ignoredBoxes: Box[]): SsimOptions {
  return {
    ssim: reader.choice("ssim", ["WEBER", "FAST"]) ?? "WEBER",
    rgb2grayVersion: reader.choice("rgb2grayVersion", ["INTEGER", "ORIGINAL"]) ?? "INTEGER",
    k1: reader.number("k1") ?? 0.01,
    k2: reader.number("k2") ?? 0.03,
    windowSize: reader.integer("windowSize", 1) ?? 11,
    bitDepth: reader.integer("bitDepth", 1) ?? 8,
    // 0 turns shrinking off.
    maxSize: (reader.integer("maxSize", 0) ?? 256) || Infinity,
    ignoredBoxes,
  };
}
