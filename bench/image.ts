// deno run -A bench/image.ts [EXECUTABLE]
import { Buffer } from "node:buffer";
// @ts-types="@types/pngjs"
import { PNG } from "pngjs";
import { Random } from "../scripts/compare/random.ts";
import { CHANGES, paint, PICTURES } from "../scripts/compare_images/pictures.ts";
import { join, resolve } from "../src/base/path.ts";
import { inFolder, measure, type Measurement, median, medianOf, printTable, show } from "./measure.ts";

const SIZE = { width: 1920, height: 1080 };
const RUNS = 5;
const ENGINES = ["resemble", "ssim", "resemble,ssim"];

// The images differ, so each step also draws the difference for the report.
const feature = (engine: string) =>
  `Feature: Two large images
  Scenario: compare
    * configure imageComparison = { engine: '${engine}', failureThreshold: 100 }
    * def start = Date.now()
    * compareImage { baseline: 'baseline.png', latest: 'latest.png' }
    * print 'step', (Date.now() - start) / 1000
`;

/** Times one `compareImage` of two 1920×1080 PNGs in a new process, with the HTML report on. */
export async function benchImage(executable: string): Promise<void> {
  const random = new Random(1);
  const page = PICTURES.page(SIZE, random);
  const photo = paint(SIZE, CHANGES.grain(PICTURES.photo(SIZE, random), random));
  const features = Object.fromEntries(ENGINES.map((engine, at) => [`${at}.feature`, feature(engine)]));
  const rows: string[][] = [];
  for (const [name, baseline] of Object.entries({ "A page of text": page, "A grainy picture": photo })) {
    await inFolder(features, async (folder) => {
      const [before, after] = [baseline, paint(SIZE, CHANGES.patch(baseline, random))].map(({ data }) =>
        PNG.sync.write(Object.assign(new PNG({ ...SIZE }), { data: Buffer.from(data) }), {
          deflateLevel: 6,
          deflateStrategy: 0,
        })
      );
      await Deno.writeFile(join(folder, "baseline.png"), before);
      await Deno.writeFile(join(folder, "latest.png"), after);
      for (const [at, engine] of ENGINES.entries()) {
        const { step, whole } = await timeFeature(executable, `${at}.feature`, folder);
        rows.push([`${name}, ${Math.round(before.length / 1024)} KB`, engine, `${step.toFixed(2)} s`, show(whole)]);
      }
    });
  }
  printTable(["Two 1920×1080 PNGs", "Engine", "The step", "The whole run"], rows);
}

async function timeFeature(executable: string, file: string, folder: string) {
  const steps: number[] = [], runs: Measurement[] = [];
  for (let round = 0; round < RUNS; round++) {
    const run = await measure([executable, "run", file], folder);
    const [, seconds] = /^step ([\d.]+)$/m.exec(run.output) ?? [];
    if (run.code !== 0 || !seconds) throw new Error(`the comparison did not pass:\n${run.output}`);
    steps.push(Number(seconds));
    runs.push(run);
  }
  return { step: median(steps), whole: medianOf(runs) };
}

if (import.meta.main) await benchImage(resolve(Deno.args[0] ?? "dist/karate"));
