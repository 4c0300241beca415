import type { Frame, KeyInput, Page } from "puppeteer-core";
import type { KeyStroke, MouseAction, Point } from "../backend.ts";
import { DOM_KEY_NAMES } from "../keys.ts";

export async function strike({ keyboard }: Page, { type, key }: KeyStroke): Promise<void> {
  const name = DOM_KEY_NAMES.get(key) ?? (/^[ -~]$/.test(key) ? key : undefined);
  if (name) await keyboard[type](name as KeyInput);
  // No key of the US layout gives this character.
  else if (type === "down") await keyboard.sendCharacter(key);
}

export async function moveOrPress(frame: Frame, action: MouseAction): Promise<void> {
  const { mouse } = frame.page();
  if (action.type !== "move") {
    return await mouse[action.type]({ button: action.button, clickCount: action.count } as never);
  }
  const origin = await originOf(frame);
  await mouse.move(origin.x + action.x, origin.y + action.y);
}

/** Where a frame's viewport lies in that of the tab. */
async function originOf(frame: Frame): Promise<Point> {
  await using element = await frame.frameElement();
  return (await element?.boxModel())?.content[0] ?? { x: 0, y: 0 };
}
