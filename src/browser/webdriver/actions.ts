// Our input events, as the body of a Perform Actions command.
import type { KeyStroke, MouseAction } from "../backend.ts";

export function keyActions(strokes: KeyStroke[]): object {
  const actions = strokes.map(({ type, key }) => ({ type: type === "down" ? "keyDown" : "keyUp", value: key }));
  return { actions: [{ type: "key", id: "keyboard", actions }] };
}

export function pointerActions(steps: MouseAction[]): object {
  const actions = steps.map((step) =>
    step.type === "move"
      ? { type: "pointerMove", origin: "viewport", duration: 0, x: Math.round(step.x), y: Math.round(step.y) }
      : { type: step.type === "down" ? "pointerDown" : "pointerUp", button: step.button === "left" ? 0 : 2 }
  );
  return { actions: [{ type: "pointer", id: "mouse", parameters: { pointerType: "mouse" }, actions }] };
}
