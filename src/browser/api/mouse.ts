import type { MouseAction, MouseButton, Point } from "../backend.ts";
import { numberArgument } from "./arguments.ts";
import type { Connection } from "./connection.ts";

/** The pointer. Each method acts at once. */
export class Mouse {
  x = 0;
  y = 0;
  readonly #connection: Connection;
  readonly #middleOf: (locator: string) => Point;

  constructor(connection: Connection, middleOf: (locator: string) => Point) {
    this.#connection = connection;
    this.#middleOf = middleOf;
  }

  getX(): number {
    return this.x;
  }
  getY(): number {
    return this.y;
  }

  /** To a locator's middle, or to a point. With no argument, to where it is. */
  move(to: unknown = this, y?: unknown): this {
    const point = typeof to === "string"
      ? this.#middleOf(to)
      : typeof to === "object" && to
      ? to as Point
      : { x: to, y };
    this.x = numberArgument("the mouse's x", point.x);
    this.y = numberArgument("the mouse's y", point.y);
    return this.#perform([{ type: "move", x: this.x, y: this.y }]);
  }
  offset(x: unknown, y: unknown): this {
    return this.move(this.x + numberArgument("an offset", x), this.y + numberArgument("an offset", y));
  }

  down(): this {
    return this.#perform([{ type: "down", button: "left", count: 1 }]);
  }
  up(): this {
    return this.#press([{ type: "up", button: "left", count: 1 }]);
  }
  click(): this {
    return this.#press(click("left", 1));
  }
  doubleClick(): this {
    return this.#press([...click("left", 1), ...click("left", 2)]);
  }
  rightClick(): this {
    return this.#press(click("right", 1));
  }

  submit(): this {
    this.#connection.expectsNewPage = true;
    return this;
  }
  /** Karate 1 holds moves back until this is called. */
  go(): this {
    return this;
  }

  #press(actions: MouseAction[]): this {
    return this.#connection.act(() => this.#perform(actions));
  }

  #perform(actions: MouseAction[]): this {
    this.#connection.session("mouse", actions);
    return this;
  }
}

function click(button: MouseButton, count: number): MouseAction[] {
  return [{ type: "down", button, count }, { type: "up", button, count }];
}
