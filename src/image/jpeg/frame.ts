import { checkSize, type Size, UnreadableImage } from "../raster.ts";

/** One channel of a JPEG. Its size is in samples, of which it may have fewer than the image has pixels. */
export interface Component extends Size {
  id: number;
  /** Its blocks across and down in each unit of the image. */
  across: number;
  down: number;
  quantizerId: number;
  /** Fixed by the first scan that has the component. In natural order. */
  quantizer?: Uint16Array;
  blocksPerRow: number;
  /** 64 for each block, in natural order. */
  coefficients: Int16Array;
}

export interface Frame extends Size {
  progressive: boolean;
  components: Component[];
  /** The most blocks that any component has across and down a unit. */
  across: number;
  down: number;
  unitsPerRow: number;
  unitRows: number;
}

/** Where in a block each coefficient of the stream belongs: the diagonals, walked in turn up and down. */
export const ZIGZAG = Uint8Array.from({ length: 64 }, (_, index) => index).sort((a, b) => {
  const [diagonalA, diagonalB] = [(a >> 3) + (a & 7), (b >> 3) + (b & 7)];
  return diagonalA - diagonalB || (diagonalA % 2 ? a - b : b - a);
});

export function readFrame(body: Uint8Array, progressive: boolean, name: string): Frame {
  const [precision, count] = [body[0], body[5]];
  if (body.length !== 6 + 3 * count) throw new UnreadableImage("its header is damaged");
  const size = { height: body[1] << 8 | body[2], width: body[3] << 8 | body[4] };
  checkSize(size, name);
  if (precision !== 8) throw new UnreadableImage(`it has ${precision} bits a sample, and only 8 are supported`);
  if (count !== 1 && count !== 3) {
    throw new UnreadableImage(`it has ${count} channels, and only greyscale and RGB are supported, not CMYK`);
  }
  const declared = Array.from({ length: count }, (_, index) => {
    const [id, sampling, quantizerId] = body.subarray(6 + 3 * index);
    return { id, across: sampling >> 4, down: sampling & 15, quantizerId };
  });
  const across = Math.max(...declared.map((each) => each.across));
  const down = Math.max(...declared.map((each) => each.down));
  if (across > 4 || down > 4 || declared.some((each) => across % each.across !== 0 || down % each.down !== 0)) {
    throw new UnreadableImage("its header gives an impossible subsampling");
  }
  const [unitsPerRow, unitRows] = [Math.ceil(size.width / 8 / across), Math.ceil(size.height / 8 / down)];
  const components = declared.map((each) => ({
    ...each,
    width: Math.ceil(size.width * each.across / across),
    height: Math.ceil(size.height * each.down / down),
    blocksPerRow: unitsPerRow * each.across,
    coefficients: new Int16Array(unitsPerRow * each.across * unitRows * each.down * 64),
  }));
  return { ...size, progressive, components, across, down, unitsPerRow, unitRows };
}
