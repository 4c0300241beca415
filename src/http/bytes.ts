const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export const noBytes: Uint8Array = new Uint8Array();

export function utf8(text: string): Uint8Array {
  return encoder.encode(text);
}

export function concat(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** One character for each byte. (`TextDecoder`'s "latin1" is Windows-1252.) */
export function latin1Text(bytes: Uint8Array): string {
  const text = decoder.decode(bytes);
  if (text.length === bytes.length && !text.includes("\ufffd")) return text;
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

/** One byte for each character of `text`, and then `rest`. */
export function latin1Bytes(text: string, rest = noBytes): Uint8Array {
  const bytes = new Uint8Array(text.length + rest.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  bytes.set(rest, text.length);
  return bytes;
}
