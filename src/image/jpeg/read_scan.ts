// Huffman decoding of sequential and progressive scans, as in annexes F and G of ITU-T T.81.
import { UnreadableImage } from "../raster.ts";
import type { BitReader, HuffmanTable } from "./bit_reader.ts";
import { type Component, type Frame, ZIGZAG } from "./frame.ts";

/** What the segments before a scan have defined. */
export interface Tables {
  /** By class (0 for DC, 1 for AC) shifted left by 4, and number. */
  huffman: Map<number, HuffmanTable>;
  quantizers: Map<number, Uint16Array>;
  restartInterval: number;
}

interface Channel {
  component: Component;
  dc: HuffmanTable;
  ac: HuffmanTable;
  lastDc: number;
}

/** The coefficients that a scan holds, from `first` to `last`, and which of their bits. */
interface Scan {
  reader: BitReader;
  first: number;
  last: number;
  shift: number;
  refining: boolean;
  /** How many more blocks have nothing new. */
  emptyBlocks: number;
}

/** Adds a scan's coefficients to the frame's components. */
export function readScan(header: Uint8Array, reader: BitReader, frame: Frame, tables: Tables): void {
  const count = header[0];
  const [first, last, bits] = frame.progressive ? header.subarray(1 + 2 * count) : [0, 63, 0];
  if (header.length !== 4 + 2 * count || count === 0 || first > last || last > 63) {
    throw new UnreadableImage("the header of a scan is damaged");
  }
  const scan: Scan = { reader, first, last, shift: bits & 15, refining: bits > 15, emptyBlocks: 0 };
  const channels = Array.from({ length: count }, (_, index): Channel => {
    const [id, selectors] = header.subarray(1 + 2 * index);
    const component = frame.components.find((each) => each.id === id);
    const [dc, ac] = [tables.huffman.get(selectors >> 4), tables.huffman.get(16 | selectors & 15)];
    if (component) component.quantizer ??= tables.quantizers.get(component.quantizerId);
    if (!component?.quantizer || !dc && first === 0 && !scan.refining || !ac && last > 0) {
      throw new UnreadableImage("a scan refers to a table or a channel that it does not have");
    }
    return { component, dc: dc!, ac: ac!, lastDc: 0 };
  });

  // A scan of one channel goes block by block, and one of several unit by unit.
  const alone = count === 1 && channels[0].component;
  const columns = alone ? Math.ceil(alone.width / 8) : frame.unitsPerRow;
  const rows = alone ? Math.ceil(alone.height / 8) : frame.unitRows;
  for (let unit = 0; unit < columns * rows; unit++) {
    if (unit > 0 && tables.restartInterval > 0 && unit % tables.restartInterval === 0) {
      reader.restart(unit / tables.restartInterval - 1);
      scan.emptyBlocks = 0;
      for (const channel of channels) channel.lastDc = 0;
    }
    const column = unit % columns, row = (unit - column) / columns;
    for (const channel of channels) {
      const across = alone ? 1 : channel.component.across, down = alone ? 1 : channel.component.down;
      for (let y = row * down; y < (row + 1) * down; y++) {
        for (let x = column * across; x < (column + 1) * across; x++) {
          readBlock(scan, channel, (y * channel.component.blocksPerRow + x) * 64);
        }
      }
    }
  }
}

function readBlock(scan: Scan, channel: Channel, block: number): void {
  const { reader, shift, refining } = scan;
  const { coefficients } = channel.component;
  if (scan.first === 0) {
    if (!refining) channel.lastDc += reader.signed(reader.symbol(channel.dc) & 15);
    coefficients[block] |= (refining ? reader.read(1) : channel.lastDc) << shift;
  }
  if (scan.last > 0) (refining ? refineAc : readAc)(scan, channel.ac, coefficients, block);
}

function readAc(scan: Scan, table: HuffmanTable, coefficients: Int16Array, block: number): void {
  const { reader } = scan;
  for (let k = Math.max(scan.first, 1); k <= scan.last && scan.emptyBlocks === 0; k++) {
    const symbol = reader.symbol(table), zeros = symbol >> 4, length = symbol & 15;
    if (length === 0 && zeros < 15) scan.emptyBlocks = (1 << zeros) + reader.read(zeros);
    else if ((k += zeros) > scan.last) throw new UnreadableImage("its pixel data is damaged");
    else coefficients[block + ZIGZAG[k]] = reader.signed(length) << scan.shift;
  }
  if (scan.emptyBlocks > 0) scan.emptyBlocks--;
}

/** One more bit of each coefficient that is known, and the places of those that this bit makes other than zero. */
function refineAc(scan: Scan, table: HuffmanTable, coefficients: Int16Array, block: number): void {
  const { reader, last } = scan;
  const bit = 1 << scan.shift;
  for (let k = scan.first; k <= last; k++) {
    let zeros = 64, value = 0;
    if (scan.emptyBlocks === 0) {
      const symbol = reader.symbol(table), run = symbol >> 4;
      if (symbol & 15) value = reader.read(1) ? bit : -bit;
      if (value === 0 && run < 15) scan.emptyBlocks = (1 << run) + reader.read(run);
      else zeros = run;
    }
    for (; k <= last; k++) {
      const at = block + ZIGZAG[k], known = coefficients[at];
      if (known !== 0) {
        if (reader.read(1)) coefficients[at] += known > 0 ? bit : -bit;
      } else if (zeros-- === 0) {
        coefficients[at] = value;
        break;
      }
    }
  }
  if (scan.emptyBlocks > 0) scan.emptyBlocks--;
}
