// What the rest of this folder needs from a browser. CDP and W3C WebDriver each provide it.
import type { JsonObject } from "../values/kinds.ts";

export interface Point {
  x: number;
  y: number;
}

export interface Rectangle extends Point {
  width: number;
  height: number;
}

/** A function to run in the current frame: its source, and its arguments as data. */
export interface PageCall {
  source: string;
  args: unknown[];
}

/** `key` is one character, or one of the private-use characters in keys.ts. */
export interface KeyStroke {
  type: "down" | "up";
  key: string;
}

export type MouseButton = "left" | "right";

/** Points are in the viewport of the current frame. */
export type MouseAction = ({ type: "move" } & Point) | { type: "down" | "up"; button: MouseButton; count: number };

export interface Tab {
  id: string;
  url: string;
  title: string;
}

export interface Cookie extends JsonObject {
  name: string;
  value: string;
}

export interface DialogInfo {
  type: string;
  message: string;
  defaultPrompt: string;
}

export interface DialogAnswer {
  accept: boolean;
  text?: string;
}

export type DialogHandler = (dialog: DialogInfo) => Promise<DialogAnswer>;

export interface InterceptedRequest {
  url: string;
  method: string;
  headers: Record<string, string>;
  body?: Uint8Array;
  resourceType: string;
}

export interface InterceptedResponse {
  status: number;
  headers: [name: string, value: string][];
  body: Uint8Array;
}

export interface RequestPattern {
  urlPattern?: string;
  resourceType?: string;
}

/** Gives `null` to let the request through. If it throws, the request fails. */
export type RequestHandler = (request: InterceptedRequest) => Promise<InterceptedResponse | null>;

export type WindowState = "maximized" | "minimized" | "fullscreen";

/** The document went away before a call reached it. Making the call again is safe. */
export class DocumentReplaced extends Error {}

/** One scenario's use of a browser. It has a current tab, and in that a current frame. */
export interface Backend {
  /** Milliseconds for a page to load, or a script to end. */
  setTimeout(ms: number): Promise<void>;

  navigate(url: string): Promise<void>;
  traverse(direction: "back" | "forward"): Promise<void>;
  reload(hard: boolean): Promise<void>;
  url(): Promise<string>;
  title(): Promise<string>;

  /** Awaits a promise that the function returns. Gives `null` if a dialog opened before it returned. */
  evaluate(call: PageCall): Promise<unknown>;
  /** In these two, `element` returns an element. */
  enterFrame(element: PageCall): Promise<void>;
  upload(element: PageCall, paths: string[]): Promise<void>;
  leaveFrames(): Promise<void>;

  keys(strokes: KeyStroke[]): Promise<void>;
  mouse(actions: MouseAction[]): Promise<void>;

  /** A PNG of the viewport, the whole page, or the element that the call returns. */
  screenshot(of: "viewport" | "page" | PageCall): Promise<Uint8Array>;
  pdf(options: JsonObject): Promise<Uint8Array>;

  cookies(): Promise<Cookie[]>;
  setCookie(cookie: Cookie): Promise<void>;
  deleteCookie(name: string): Promise<void>;
  clearCookies(): Promise<void>;

  bounds(): Promise<Rectangle>;
  setBounds(bounds: Partial<Rectangle>): Promise<void>;
  setWindowState(state: WindowState): Promise<void>;

  /** Oldest first. */
  tabs(): Promise<Tab[]>;
  switchTab(id: string): Promise<void>;
  activate(): Promise<void>;
  /** Another tab, if there is one, becomes the current one. */
  closeTab(): Promise<void>;

  dialogText(): Promise<string | null>;
  /** Gives false if no dialog is open. */
  answerDialog(answer: DialogAnswer): Promise<boolean>;
  onDialog(handler: DialogHandler | undefined): Promise<void>;

  /** Replaces any earlier interception. Without a handler, it only ends that. */
  intercept(patterns: RequestPattern[], handler?: RequestHandler): Promise<void>;
  /** A raw DevTools command, to the current tab. */
  devTools(method: string, params: JsonObject): Promise<unknown>;
  sessionId(): string;

  /** Removes all that the scenario left. If it throws, the browser is not used again. */
  end(): Promise<void>;
}

/** A browser, or a driver program, that serves one scenario after another. */
export interface Browser {
  /** Whether it is alive, and the next scenario would find it clean. */
  readonly reusable: boolean;
  begin(): Promise<Backend>;
  close(): Promise<void>;
}
