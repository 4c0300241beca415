// Our input events, as the body of a Perform Actions command.
import type { KeyStroke, MouseAction, Point } from "../backend.ts";

/** Runs in the page: where the viewport of a frame element begins. */
export const CONTENT_ORIGIN = `function (frame) {
  const { x, y } = frame.getBoundingClientRect();
  const { paddingLeft, paddingTop } = getComputedStyle(frame);
  return { x: x + frame.clientLeft + parseFloat(paddingLeft), y: y + frame.clientTop + parseFloat(paddingTop) };
}`;

export function keyActions(strokes: KeyStroke[]): object {
  const actions = strokes.map(({ type, key }) => ({ type: type === "down" ? "keyDown" : "keyUp", value: key }));
  return { actions: [{ type: "key", id: "keyboard", actions }] };
}

export function pointerActions(steps: MouseAction[], origin: Point): object {
  const actions = steps.map((step) =>
    step.type === "move"
      ? {
        type: "pointerMove",
        origin: "viewport",
        duration: 0,
        x: Math.round(origin.x + step.x),
        y: Math.round(origin.y + step.y),
      }
      : { type: step.type === "down" ? "pointerDown" : "pointerUp", button: step.button === "left" ? 0 : 2 }
  );
  return { actions: [{ type: "pointer", id: "mouse", parameters: { pointerType: "mouse" }, actions }] };
}
