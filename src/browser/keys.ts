import { KarateError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import type { KeyStroke } from "./backend.ts";

const numbered = (count: number, row: (at: number) => Row) => Array.from({ length: count }, (_, at) => row(at));

/** Karate's name, WebDriver's code point, and the DOM's name. */
type Row = [constant: string, code: number, name: string];

const ROWS: Row[] = [
  ["NULL", 0xe000, "Unidentified"],
  ["CANCEL", 0xe001, "Cancel"],
  ["HELP", 0xe002, "Help"],
  ["BACK_SPACE", 0xe003, "Backspace"],
  ["BACKSPACE", 0xe003, "Backspace"],
  ["TAB", 0xe004, "Tab"],
  ["CLEAR", 0xe005, "Numpad5"],
  ["RETURN", 0xe006, "Enter"],
  ["ENTER", 0xe007, "Enter"],
  ["SHIFT", 0xe008, "Shift"],
  ["CONTROL", 0xe009, "Control"],
  ["CTRL", 0xe009, "Control"],
  ["ALT", 0xe00a, "Alt"],
  ["PAUSE", 0xe00b, "Pause"],
  ["ESCAPE", 0xe00c, "Escape"],
  ["ESC", 0xe00c, "Escape"],
  ["SPACE", 0xe00d, "Space"],
  ["PAGE_UP", 0xe00e, "PageUp"],
  ["PAGE_DOWN", 0xe00f, "PageDown"],
  ["END", 0xe010, "End"],
  ["HOME", 0xe011, "Home"],
  ...["Left", "Up", "Right", "Down"].flatMap((side, at) =>
    ["", "ARROW_"].map((prefix): Row => [prefix + side.toUpperCase(), 0xe012 + at, `Arrow${side}`])
  ),
  ["INSERT", 0xe016, "Insert"],
  ["DELETE", 0xe017, "Delete"],
  ["SEMICOLON", 0xe018, ";"],
  ["EQUALS", 0xe019, "="],
  ...numbered(10, (at) => [`NUMPAD${at}`, 0xe01a + at, `${at}`]),
  ["MULTIPLY", 0xe024, "*"],
  ["ADD", 0xe025, "+"],
  ["SEPARATOR", 0xe026, ","],
  ["SUBTRACT", 0xe027, "-"],
  ["DECIMAL", 0xe028, "."],
  ["DIVIDE", 0xe029, "/"],
  ...numbered(12, (at) => [`F${at + 1}`, 0xe031 + at, `F${at + 1}`]),
  ["META", 0xe03d, "Meta"],
  ["COMMAND", 0xe03d, "Meta"],
  ["CMD", 0xe03d, "Meta"],
];

/** The `Key` of scripts. Each constant is one character, so that it can be joined to text. */
export const Key: Record<string, string> = Object.fromEntries(
  ROWS.map(([constant, code]) => [constant, String.fromCharCode(code)]),
);

/** `Key` as scripts get it. A misspelt constant that is joined to text would be typed as "undefined". */
export const strictKey = new Proxy(Key, {
  get(keys, name) {
    if (typeof name === "symbol" || name in keys || !/^[A-Z]/.test(name)) return Reflect.get(keys, name);
    throw new KarateError(`there is no Key.${name}${didYouMean(name.toUpperCase(), Object.keys(keys))}`);
  },
});

export const DOM_KEY_NAMES = new Map(ROWS.map(([, code, name]) => [String.fromCharCode(code), name]));

const MODIFIERS = [Key.SHIFT, Key.CONTROL, Key.ALT, Key.META];

export function hasSpecialKeys(text: string): boolean {
  return [...text].some((char) => DOM_KEY_NAMES.has(char));
}

/** A key by its constant, its character, or a name such as `ArrowLeft` or `ctrl`. */
export function keyNamed(name: string): string {
  if ([...name].length === 1) return name;
  const row = ROWS.find(([constant, , dom]) => constant === name.toUpperCase() || dom === name);
  if (row) return Key[row[0]];
  throw new KarateError(`there is no key "${name}"${didYouMean(name, DOM_KEY_NAMES.values())}`);
}

/** The keys of `Control+Shift+a`, or of `Key.CONTROL + 'a'`. */
export function chordNamed(name: string): string[] {
  return hasSpecialKeys(name) && !/.\+./.test(name) ? [...name] : name.split(/(?<=[^+])\+(?=.)/).map(keyNamed);
}

/** Turns text and chords into strokes, remembering which keys are held. */
export class Keyboard {
  readonly #held = new Set<string>();

  down(key: string): KeyStroke[] {
    this.#held.add(key);
    return [{ type: "down", key }];
  }

  up(key: string): KeyStroke[] {
    this.#held.delete(key);
    return [{ type: "up", key }];
  }

  chord(keys: string[]): KeyStroke[] {
    const modifiers = keys.slice(0, -1).filter((key) => !this.#held.has(key));
    return [
      ...modifiers.flatMap((key) => this.down(key)),
      ...this.#tap(keys.at(-1)!),
      ...modifiers.reverse().flatMap((key) => this.up(key)),
    ];
  }

  /** A modifier in the text stays down until it comes again, `Key.NULL` comes, or the text ends. */
  type(text: string): KeyStroke[] {
    const pressed = new Set<string>();
    const release = (keys: string[]) => keys.flatMap((key) => (pressed.delete(key), this.up(key)));
    const strokes = [...text.replace(/\r\n?|\n/g, Key.ENTER).replaceAll("\t", Key.TAB)].flatMap((key) => {
      if (key === Key.NULL) return release([...pressed]);
      if (pressed.has(key)) return release([key]);
      if (!MODIFIERS.includes(key)) return this.#tap(key);
      pressed.add(key);
      return this.down(key);
    });
    return [...strokes, ...release([...pressed])];
  }

  #tap(char: string): KeyStroke[] {
    const key = this.#held.has(Key.SHIFT) && /^[a-z]$/.test(char) ? char.toUpperCase() : char;
    return [{ type: "down", key }, { type: "up", key }];
  }
}
