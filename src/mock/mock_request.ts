import { bodyText, parseBody } from "../http/body.ts";
import { noBytes } from "../http/bytes.ts";
import { parseCookieHeader } from "../http/cookies.ts";
import { type Header, headerValue, headerValues } from "../http/headers.ts";
import { type JsonObject, setOwn } from "../values/kinds.ts";
import { headersAsSent } from "./deno_request.ts";
import { parseMultipart } from "./parse_multipart.ts";

/** A request to a mock. Its parts are worked out when they are first asked for. */
export class MockRequest {
  readonly method: string;
  /** Scheme, host and port. */
  readonly urlBase: string;
  /** Path and query as they were sent, less the mock's prefix. */
  readonly uri: string;
  /** Not decoded. */
  readonly rawPath: string;
  body = noBytes;
  #source?: Request;
  #headers?: Header[];
  #segments?: string[];

  constructor(source: Request, pathPrefix = "") {
    const { url } = source;
    const pathStart = url.indexOf("/", url.indexOf("//") + 2);
    let uri = pathStart < 0 ? "/" : url.slice(pathStart);
    if (pathPrefix && uri.startsWith(pathPrefix) && /^(?:[/?]|$)/.test(uri.slice(pathPrefix.length))) {
      uri = uri.slice(pathPrefix.length).replace(/^\/?/, "/");
    }
    const queryStart = uri.indexOf("?");
    this.method = source.method;
    this.urlBase = pathStart < 0 ? url : url.slice(0, pathStart);
    this.uri = uri;
    this.rawPath = queryStart < 0 ? uri : uri.slice(0, queryStart);
    this.#source = source;
  }

  get headers(): Header[] {
    return this.#headers ?? this.detach();
  }

  /** Copies the headers out of Deno's request, which gives them only until it has been answered. */
  detach(): Header[] {
    if (this.#source) {
      this.#headers = headersAsSent(this.#source);
      this.#source = undefined;
    }
    return this.#headers!;
  }

  get contentType(): string | undefined {
    return headerValue(this.headers, "content-type");
  }

  get path(): string {
    return decode(this.rawPath);
  }

  /** Decoded one by one, so that `%2F` does not divide a segment. */
  get segments(): string[] {
    return this.#segments ??= segmentsOf(this.rawPath).map(decode);
  }

  /** JSON, XML, text or bytes; null if there is no body. */
  parsedBody(namespaceAware = false): unknown {
    return this.body.length === 0 ? null : parseBody(this.body, this.contentType, { namespaceAware });
  }

  /** The values of each name in the query, and in the text fields of a form. */
  params(): Record<string, string[]> {
    const fields = [...new URLSearchParams(this.uri.slice(this.rawPath.length))];
    if (this.body.length > 0 && /^\s*application\/x-www-form-urlencoded/i.test(this.contentType ?? "")) {
      for (const field of new URLSearchParams(bodyText(this.body, this.contentType))) fields.push(field);
    }
    for (const { name, filename, contentType, body } of this.#parts()) {
      if (name !== undefined && filename === undefined) fields.push([name, bodyText(body, contentType)]);
    }
    return grouped(fields);
  }

  /** The files of a multipart form, by the names of their fields. */
  files(): Record<string, JsonObject[]> {
    const files = this.#parts().filter(({ name, filename }) => filename !== undefined || name === undefined);
    return grouped(files.map(({ name = "", filename = null, contentType = "text/plain", transferEncoding, body }) => [
      name,
      {
        name,
        filename,
        contentType: contentType.replace(/\s*;.*/, ""),
        charset: /;\s*charset="?([^\s";]+)/i.exec(contentType)?.[1] ?? "UTF-8",
        transferEncoding: transferEncoding ?? "7bit",
        value: body,
      },
    ]));
  }

  cookies(): JsonObject {
    const cookies = {};
    for (const [name, value] of headerValues(this.headers, "cookie").flatMap(parseCookieHeader)) {
      setOwn(cookies, name, { name, value: value.replace(/^"(.*)"$/, "$1") });
    }
    return cookies;
  }

  #parts() {
    return this.body.length === 0 ? [] : parseMultipart(this.body, this.contentType ?? "");
  }
}

export function segmentsOf(path: string): string[] {
  return path.split("/").filter((segment) => segment !== "");
}

function decode(text: string): string {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function grouped<Value>(entries: [string, Value][]): Record<string, Value[]> {
  const groups: Record<string, Value[]> = {};
  for (const [name, value] of entries) {
    if (Object.hasOwn(groups, name)) groups[name].push(value);
    else setOwn(groups, name, [value]);
  }
  return groups;
}
