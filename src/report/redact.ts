import { createMasker, type LogMask, MASK } from "./log_mask.ts";

export type Redactor = <T>(data: T) => T;

/** A piece of a secret that is shorter gives nothing away, and would be found everywhere. */
const SHORTEST_CUT = 4;
const SHORTEST_FRAGMENT = 6;
const SHORTEST_MIDDLE = 12;

/** Fields in which these values steer the reports. A secret that happens to be "passed" must not change a verdict. */
const STRUCTURE = new Map([
  ["type", /^(LOG|[A-Z]+_(ENTER|EXIT))$/],
  ["status", /^(passed|failed|skipped)$/],
  ["severity", /^(error|warning)$/],
  ["level", /^(trace|debug|info|warn|error)$/],
  ...["baseline", "latest", "difference"].map((key) => [key, /^data:image\/(png|jpeg);base64,[^,]*$/] as const),
]);

const XML_ENTITIES = new Map([["&", "amp"], ["<", "lt"], [">", "gt"], ['"', "quot"], ["'", "apos"]]);

/**
 * Returns a function that copies plain data with each secret replaced by `***` in every string: as it is, escaped for
 * JSON, XML or a URL, inside base64, in an embed, and where a text was cut off in the middle of it. It also
 * hides what the log mask describes.
 */
export function createRedactor(secrets: string[], logMask?: LogMask): Redactor {
  const values = [...new Set(secrets.flatMap(partsOf))];
  const masker = createMasker(logMask);
  if (values.length === 0 && !masker) return (data) => data;
  const hideSecrets = values.length > 0 ? createTextRedactor(values) : (text: string) => text;
  const hide: ReturnType<typeof createTextRedactor> = masker
    ? (text, endsCut) => masker.hideIn(hideSecrets(text, endsCut))
    : hideSecrets;

  /** A header, and a difference in a match, keep the name apart from the value. */
  function hideNamedValues(fields: Record<string, unknown>): void {
    const { headers, path } = fields;
    if (Array.isArray(headers)) {
      fields.headers = headers.map(([name, value]) => [name, masker!.hidesValueOf(name) ? MASK : value]);
    }
    if (typeof path === "string" && "actual" in fields && masker!.hidesValueOf(path)) {
      Object.assign(fields, { expected: MASK, actual: MASK, hint: undefined });
    }
  }

  function hideInEmbed(data: string, mimeType: string): string {
    // A short secret occurs by chance in any large picture.
    if (/^(image|video|audio)\/(?!svg)/i.test(mimeType)) return data;
    let text: string;
    try {
      text = new TextDecoder().decode(Uint8Array.fromBase64(data));
    } catch {
      return hide(data); // Not base64 after all.
    }
    const hidden = hide(text);
    return hidden === text ? data : new TextEncoder().encode(hidden).toBase64();
  }

  function redact(value: unknown): unknown {
    if (typeof value === "string") return hide(value);
    if (Array.isArray(value)) return value.map(redact);
    if (typeof value !== "object" || value === null) return value;
    if (![Object.prototype, null].includes(Object.getPrototypeOf(value))) return value;
    // A spread makes `__proto__` an own field, which an assignment then treats like any other.
    const copy: Record<string, unknown> = { ...value };
    if (masker) hideNamedValues(copy);
    for (const key in copy) {
      const field = copy[key];
      if (typeof field !== "string") copy[key] = redact(field);
      else if (key === "data" && "mime_type" in copy) copy[key] = hideInEmbed(field, String(copy.mime_type));
      else if (!STRUCTURE.get(key)?.test(field)) copy[key] = hide(field, key === "body" && copy.truncated === true);
    }
    return copy;
  }
  return redact as Redactor;
}

/** A key of several lines is often printed a line at a time, and a header's value loses the spaces around it. */
function partsOf(secret: string): string[] {
  if (secret.trim() === "") return [];
  const lines = secret.split(/[\r\n]+/).map((line) => line.trim()).filter((line) => line.length >= SHORTEST_FRAGMENT);
  return [secret, secret.trim(), ...lines].map((part) => part.toWellFormed());
}

type Range = [start: number, end: number];

function createTextRedactor(secrets: string[]): (text: string, endsCut?: boolean) => string {
  const encoded = secrets.flatMap(base64Forms);
  const patterns = [...secrets, ...encoded].map((secret) => new RegExp([...secret].map(spellingsOf).join(""), "g"));
  const escaped = secrets.flatMap((
    secret,
  ) => [secret, JSON.stringify(secret).slice(1, -1), encodeURIComponent(secret)]);
  const forms = [...new Set([...escaped, ...encoded])];
  const suspect = new RegExp([...patterns.map(({ source }) => source), "…", "\\.\\.\\."].join("|"));

  /** Where the text has the start of a secret just before a cut, or the end of one just after it. */
  function piecesAround(text: string, before: number, after: number, ranges: Range[]) {
    for (const form of forms) {
      // Text that was cut at both ends may be from the middle of a secret.
      let end = after;
      while (end < text.length && form.includes(text.slice(after, end + 1))) end++;
      if (end - after >= SHORTEST_MIDDLE) ranges.push([after, end]);
      for (let length = form.length - 1; length >= SHORTEST_CUT; length--) {
        if (text[before - length] === form[0] && text.endsWith(form.slice(0, length), before)) {
          ranges.push([before - length, before]);
        }
        if (text[after] === form.at(-length) && text.startsWith(form.slice(-length), after)) {
          ranges.push([after, after + length]);
        }
      }
    }
  }

  return (text, endsCut = false) => {
    if (!endsCut && !suspect.test(text)) return text;
    const ranges: Range[] = [];
    for (const pattern of patterns) {
      for (let found; (found = pattern.exec(text)); pattern.lastIndex = found.index + 1) {
        ranges.push([found.index, found.index + found[0].length]);
      }
    }
    for (const { index, 0: mark } of text.matchAll(/["']?\s?(…|\.\.\.)/g)) {
      piecesAround(text, index, index + mark.length, ranges);
    }
    if (endsCut) piecesAround(text, text.length, text.length, ranges);
    return mask(text, ranges);
  };
}

/** Overlapping ranges become one mask, so that hiding one secret does not leave the rest of another. */
function mask(text: string, ranges: Range[]): string {
  let masked = "";
  let done = 0;
  for (const [start, end] of ranges.sort((a, b) => a[0] - b[0])) {
    if (start >= done) masked += text.slice(done, start) + MASK;
    done = Math.max(done, end);
  }
  return masked + text.slice(done);
}

/** A pattern for a character however it is escaped. Encoders differ in which characters they escape. */
function spellingsOf(character: string): string {
  if (/[a-z0-9]/i.test(character)) return character;
  const hex = (code: number, digits: number) =>
    code.toString(16).padStart(digits, "0").replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
  const code = character.codePointAt(0)!;
  const json = JSON.stringify(character).slice(1, -1);
  const literals = new Set([JSON.stringify(json).slice(1, -1), json, character]);
  if (character === " ") literals.add("+");
  if ("/'".includes(character)) literals.add(`\\${character}`);
  if (XML_ENTITIES.has(character)) literals.add(`&${XML_ENTITIES.get(character)};`);
  const spellings = [
    [...new TextEncoder().encode(character)].map((byte) => `%(?:25)?${hex(byte, 2)}`).join(""),
    character.split("").map((unit) => `\\\\u${hex(unit.charCodeAt(0), 4)}`).join(""),
    `&#(?:${code}|x0*${hex(code, 1)});`,
    ...[...literals].sort((a, b) => b.length - a.length).map(RegExp.escape),
  ];
  return `(?:${spellings.join("|")})`;
}

/** Inside longer data, `user:secret` say, a secret has one of three encodings, by where it starts. */
function base64Forms(secret: string): string[] {
  const bytes = new TextEncoder().encode(secret);
  const forms = [bytes.toBase64()];
  for (const offset of [0, 1, 2]) {
    const shifted = new Uint8Array([...new Uint8Array(offset), ...bytes]);
    // The characters at each end also hold bits of the neighbouring bytes.
    const own = shifted.toBase64().slice(Math.ceil(offset * 4 / 3), Math.floor(shifted.length * 4 / 3));
    if (own.length >= SHORTEST_FRAGMENT) forms.push(own);
  }
  return [...new Set(forms.flatMap((form) => [form, form.replaceAll("+", "-").replaceAll("/", "_")]))];
}
