import { encodePng } from "../../scripts/compare_images/encode_png.ts";
import { paint } from "../../scripts/compare_images/pictures.ts";

/** A white PNG with a black box of this size in its top left corner. */
export function withBox(boxWidth: number, boxHeight: number, size = { width: 40, height: 30 }): Uint8Array {
  return encodePng(paint(size, (x, y) => x < boxWidth && y < boxHeight ? [0, 0, 0] : [255, 255, 255]));
}

export const WHITE = withBox(0, 0);
/** A tenth of it differs from `WHITE`. */
export const BOXED = withBox(10, 12);
export const LARGE = withBox(0, 0, { width: 80, height: 60 });

/** A feature of scenarios by name, each a list of steps. */
export function featureOf(scenarios: Record<string, string[]>): string {
  const written = Object.entries(scenarios).map(([name, steps]) => [`Scenario: ${name}`, ...steps].join("\n* "));
  return `Feature: images\n${written.join("\n")}\n`;
}
