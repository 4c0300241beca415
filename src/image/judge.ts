import { KarateError } from "../base/errors.ts";
import { boundsOf, type Difference, drawDifference } from "./difference.ts";
import type { Options } from "./options.ts";
import type { Raster, Size } from "./raster.ts";
import { scaleImage } from "./scale_image.ts";

/** How a comparison came out. */
export interface Verdict {
  /** Absent if the images match. The names are those of the result's flags. */
  fault?: "isMismatch" | "isScaleMismatch" | "isBaselineMissing";
  summary: string;
  hint?: string;
  /** `mismatchPercentage`, and that of each engine that ran. */
  percentages?: Record<string, number>;
  /** Gives a PNG. Absent where there is no difference to show. */
  draw?(): Uint8Array;
}

/** `name` is the baseline's, for messages. */
export function judge(baseline: Raster, latest: Raster, name: string, options: Options): Verdict {
  const resized = baseline.width !== latest.width || baseline.height !== latest.height;
  if (resized && !options.allowScaling) {
    return {
      fault: "isScaleMismatch",
      summary: `the sizes differ: the latest image is ${shownSize(latest)}, but ${name} is ${shownSize(baseline)}`,
      hint: "give the window a fixed size, or set allowScaling: true",
    };
  }
  const compared = resized ? scaleImage(latest, baseline) : latest;
  const { failureThreshold } = options;
  const passes = ({ percentage }: Difference) => percentage <= 0 || percentage < failureThreshold;
  const found: (Difference & { engine: string })[] = [];
  for (const { name: engine, compare } of options.engines) {
    if (options.fallback && found.some(passes)) break;
    found.push({ engine, ...compare(baseline, compared) });
    if (Number.isNaN(found.at(-1)!.percentage)) {
      throw new KarateError(`${engine} gives no percentage for these images: k1 and k2 must not be 0`);
    }
  }

  const lowest = found.reduce((a, b) => b.percentage < a.percentage ? b : a);
  const percentages = {
    mismatchPercentage: lowest.percentage,
    ...Object.fromEntries(found.map(({ engine, percentage }) => [`${engine}MismatchPercentage`, percentage])),
  };
  const engines = found.map(({ engine, percentage }) => found.length > 1 ? `${engine} ${shown(percentage)}` : engine);
  const how = `(${[...engines, ...resized ? [`scaled from ${shownSize(latest)}`] : []].join(", ")})`;
  if (lowest.percentage <= 0) return { summary: `the latest image matches ${name} ${how}`, percentages };

  const differs = `the latest image differs from ${name} by ${shown(lowest.percentage)} ${how}`;
  const draw = () => drawDifference(compared, lowest.marks());
  if (passes(lowest)) return { summary: `${differs}, under the threshold of ${failureThreshold}%`, percentages, draw };
  const box = boundsOf(lowest.marks(), baseline);
  return {
    fault: "isMismatch",
    summary: `${differs}, but ${failureThreshold > 0 ? `must be under ${failureThreshold}%` : "failureThreshold is 0"}`,
    hint: box &&
      `the differences lie within { top: ${box.top}, left: ${box.left}, bottom: ${box.bottom}, right: ${box.right} }`,
    percentages,
    draw,
  };
}

function shownSize({ width, height }: Size): string {
  return `${width}×${height}`;
}

/** A difference, however small, never reads as 0%. */
function shown(percentage: number): string {
  return `${Number(percentage < 1 ? percentage.toPrecision(2) : percentage.toFixed(2))}%`;
}
