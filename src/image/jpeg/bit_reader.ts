import { UnreadableImage } from "../raster.ts";

/** For each run of 16 bits, the length of the Huffman code that it starts with, shifted left by 8, and its symbol. */
export type HuffmanTable = Uint16Array;

/** `counts` says how many codes there are of each length from 1 to 16. */
export function huffmanTable(counts: Uint8Array, symbols: Uint8Array): HuffmanTable {
  const table = new Uint16Array(1 << 16);
  let at = 0, next = 0;
  counts.forEach((count, index) => {
    for (let i = 0; i < count; i++) table.fill((index + 1) << 8 | symbols[next++], at, at += 1 << 15 - index);
  });
  if (at > table.length || next > symbols.length) throw new UnreadableImage("a Huffman table is damaged");
  return table;
}

/** Reads the coded data of a scan, which runs up to the next marker. */
export class BitReader {
  #bits = 0;
  #count = 0;
  /** How many of the last bits are zeros that stand in for what lies past the end. */
  #padding = 0;

  constructor(private readonly bytes: Uint8Array, public at: number) {}

  read(length: number): number {
    const value = this.#peek() >> 16 - length;
    this.#skip(length);
    return value;
  }

  /** A number whose first bit is 0 is negative. */
  signed(length: number): number {
    if (length === 0) return 0;
    const value = this.read(length);
    return value >> length - 1 ? value : value - (1 << length) + 1;
  }

  symbol(table: HuffmanTable): number {
    const entry = table[this.#peek()];
    if (entry === 0) throw new UnreadableImage("its pixel data is damaged");
    this.#skip(entry >> 8);
    return entry & 255;
  }

  /** Steps over the restart marker with this number. */
  restart(number: number): void {
    this.#count = this.#padding = 0;
    while (this.bytes[this.at] === 0xff && this.bytes[this.at + 1] === 0xff) this.at++;
    if (this.bytes[this.at] !== 0xff || this.bytes[this.at + 1] !== 0xd0 + number % 8) {
      throw new UnreadableImage("its pixel data is damaged");
    }
    this.at += 2;
  }

  #peek(): number {
    while (this.#count < 16) {
      let byte = this.bytes[this.at];
      if (byte < 0xff) this.at++;
      else if (byte === 0xff && this.bytes[this.at + 1] === 0) this.at += 2;
      else {
        byte = 0;
        this.#padding += 8;
      }
      this.#bits = this.#bits << 8 | byte;
      this.#count += 8;
    }
    return this.#bits >> this.#count - 16 & 0xffff;
  }

  #skip(length: number): void {
    this.#count -= length;
    if (this.#count < this.#padding) throw new UnreadableImage("it ends too early");
  }
}
