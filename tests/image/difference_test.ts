import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { PNG } from "pngjs";
import { colorOf, paint } from "../../scripts/compare_images/pictures.ts";
import { boundsOf, drawDifference } from "../../src/image/difference.ts";
import { readOptions } from "../../src/image/options.ts";

Deno.test("each engine's picture is magenta where the images differ, blue where ignored, and grey elsewhere", () => {
  const size = { width: 600, height: 400 };
  const white = paint(size, () => [255, 255, 255]);
  const spotted = paint(size, (x, y) => x >= 400 && x < 440 && y >= 100 && y < 130 ? [0, 0, 0] : [255, 255, 255]);
  const ignoredBoxes = [{ top: 300, left: 0, bottom: 399, right: 99 }];
  for (const { name, compare } of readOptions({}, { engine: "resemble,ssim", ignoredBoxes }, assert.fail).engines) {
    const marks = compare(white, spotted).marks();
    const picture = PNG.sync.read(Buffer.from(drawDifference(spotted, marks)));
    assert.deepEqual(colorOf(picture, 420, 115), [255, 0, 255, 255], name);
    assert.deepEqual(colorOf(picture, 50, 350), [190, 217, 255, 255], name);
    assert.deepEqual(colorOf(picture, 200, 200), [255, 255, 255, 255], name);
    // A window of ssim sees a difference from half its width away.
    const margin = name === "ssim" ? 12 : 0;
    for (const [edge, exact] of Object.entries({ top: 100, left: 400, bottom: 129, right: 439 })) {
      assert.ok(Math.abs(boundsOf(marks, size)![edge as "top"] - exact) <= margin, `${name} ${edge}`);
    }
  }
});
