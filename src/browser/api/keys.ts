import { chordNamed, Key, keyNamed } from "../keys.ts";
import { textArgument } from "./arguments.ts";
import type { Connection } from "./connection.ts";

/** The keyboard, for whatever has the focus. */
export class Keys {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  type(text: unknown): this {
    this.#connection.act(() => this.#connection.session("type", textArgument("the text to type", text), 0));
    return this;
  }

  /** `press(Key.TAB)`, `press('Control+a')`, or `press(Key.CONTROL, 'a')`. */
  press(key: unknown, ...more: unknown[]): this {
    const chord = [key, ...more].flatMap((each) => chordNamed(textArgument("a key", each)));
    this.#connection.act(() => this.#connection.session("press", chord));
    return this;
  }
  /** `combo([Key.CONTROL, Key.SHIFT], 'a')` */
  combo(modifiers: unknown, key: unknown): this {
    const [first, ...rest] = [modifiers, key].flat();
    return this.press(first, ...rest);
  }
  ctrl(key: unknown): this {
    return this.press(Key.CONTROL, key);
  }
  shift(key: unknown): this {
    return this.press(Key.SHIFT, key);
  }
  alt(key: unknown): this {
    return this.press(Key.ALT, key);
  }
  meta(key: unknown): this {
    return this.press(Key.META, key);
  }

  down(key: unknown): this {
    return this.#hold(key, "down");
  }
  up(key: unknown): this {
    return this.#hold(key, "up");
  }

  #hold(key: unknown, direction: "down" | "up"): this {
    this.#connection.session("hold", keyNamed(textArgument("a key", key)), direction);
    return this;
  }
}
