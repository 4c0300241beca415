import { KarateError } from "./errors.ts";

/** Bounds on input, far above real use. Each thread has its copy, which `--limit NAME=VALUE` sets at its start. */
export const limits = {
  /** Bytes in a response body or a channel's message, after decompression. */
  responseSize: 256 * 1024 * 1024,
  /** Levels of nesting in JSON, XML and YAML. */
  nestingDepth: 1000,
  /** Bytes in the body of a request to a mock. */
  mockRequestSize: 64 * 1024 * 1024,
  /** Pixels in one image. */
  imagePixels: 100_000_000,
  /** Alias expansions in one YAML document. */
  yamlAliases: 10_000,
  /** Features calling features. */
  callDepth: 100,
};

export type Limits = typeof limits;

/** The error for input past a limit. `what` names the input: "the response from http://…". */
export function limitExceeded(name: keyof Limits, what: string): KarateError {
  return new KarateError(`${what} is past the limit ${name}=${limits[name]}; raise it with --limit ${name}=N`);
}
