import { KarateError } from "../base/errors.ts";
import { requestFailure } from "./failure.ts";
import { basicCredentials } from "./headers.ts";
import type { Cookie, HttpRequest, HttpResponse } from "./message.ts";
import { redirected, redirectLocation } from "./redirect.ts";
import { transmit } from "./transmit.ts";

const maxRedirects = 50;

/** Sends a request and follows its redirects. Any status is a response; an error names the URL and the cause. */
export async function send(first: HttpRequest, transmitOne = transmitWithAuth): Promise<HttpResponse> {
  let request = first;
  try {
    let response = await transmitOne(request);
    if (first.options?.followRedirects === false || redirectLocation(response) === undefined) return response;

    const { sentHeaders } = response;
    const cookies: Cookie[] = response.cookies ?? [];
    for (let count = 0; redirectLocation(response) !== undefined; count++) {
      if (count === maxRedirects) {
        request = first;
        throw new KarateError(`it still redirects after ${maxRedirects} redirects`, {
          hint: "to see the first redirect, configure followRedirects = false",
        });
      }
      request = redirected(first, request, response, cookies);
      response = await transmitOne(request);
      cookies.push(...response.cookies ?? []);
    }
    return { ...response, sentHeaders, cookies };
  } catch (error) {
    throw requestFailure(request, error);
  }
}

/** One request of a chain of redirects. */
export function transmitWithAuth(request: HttpRequest): Promise<HttpResponse> {
  const auth = request.options?.auth;
  switch (auth?.type) {
    case "basic":
      return transmit(request, basicCredentials(auth.username, auth.password));
    case "bearer":
      return transmit(request, `Bearer ${auth.token}`);
    case "oauth2":
      return import("./oauth2.ts").then(({ transmitWithToken }) => transmitWithToken(request, auth));
    default:
      return transmit(request);
  }
}
