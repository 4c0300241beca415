// The client credentials grant of RFC 6749.
import { KarateError } from "../base/errors.ts";
import { utf8 } from "./bytes.ts";
import { requestFailure } from "./failure.ts";
import { basicCredentials, type Header } from "./headers.ts";
import type { HttpRequest, HttpResponse, OAuth2 } from "./message.ts";
import { isSafe } from "./pool.ts";
import { transmit } from "./transmit.ts";
import { encodeForm, type Field, withoutPassword } from "./url.ts";

interface Token {
  access: string;
  refresh?: string;
  /** Epoch milliseconds, a little before it expires. */
  renewAt: number;
}

/** Promises, so that scenarios that share a thread also share one request for a token. */
const tokens = new Map<string, Promise<Token>>();

export async function transmitWithToken(request: HttpRequest, given: OAuth2): Promise<HttpResponse> {
  const auth = { ...given, tokenUrl: URL.parse(given.tokenUrl, request.url)?.href ?? given.tokenUrl };
  const key = JSON.stringify(auth);
  const wasCached = tokens.has(key);
  const token = await currentToken(key, auth, request);
  const response = await transmit(request, `Bearer ${token.access}`);
  if (response.status !== 401 || !wasCached) return response;
  // The token may have been revoked.
  token.renewAt = 0;
  if (!isSafe(request.method)) return response;
  return transmit(request, `Bearer ${(await currentToken(key, auth, request)).access}`);
}

async function currentToken(key: string, auth: OAuth2, request: HttpRequest): Promise<Token> {
  const cached = tokens.get(key);
  const old = cached && await cached;
  if (old && Date.now() < old.renewAt) return old;
  let renewal = tokens.get(key);
  if (!renewal || renewal === cached) {
    const grant = () => requestToken(auth, request, [["grant_type", "client_credentials"], ...auth.fields]);
    renewal = old?.refresh
      ? requestToken(auth, request, [["grant_type", "refresh_token"], ["refresh_token", old.refresh]]).catch(grant)
      : grant();
    tokens.set(key, renewal);
    renewal.catch(() => tokens.delete(key));
  }
  return renewal;
}

async function requestToken(auth: OAuth2, { options }: HttpRequest, fields: Field[]): Promise<Token> {
  const headers: Header[] = [["Content-Type", "application/x-www-form-urlencoded"], ["Accept", "application/json"]];
  const { clientId, clientSecret, tokenUrl: url } = auth;
  if (auth.clientAuthentication === "basic") {
    const credentials = basicCredentials(encodeURIComponent(clientId), encodeURIComponent(clientSecret ?? ""));
    headers.push(["Authorization", credentials]);
  } else {
    fields.push(["client_id", clientId]);
    if (clientSecret !== undefined) fields.push(["client_secret", clientSecret]);
  }
  const body = utf8(encodeForm(fields));
  const request = { method: "POST", url, headers, body, options: { ...options, auth: undefined } };
  const response = await transmit(request).catch((error) => Promise.reject(requestFailure(request, error)));

  const answer = jsonOf(response.body);
  if (response.status >= 300 || typeof answer.access_token !== "string") {
    const reason = [answer.error, answer.error_description].filter(Boolean).join(": ") || "no access_token";
    throw new KarateError(`no OAuth2 token: POST ${withoutPassword(url)} returned ${response.status} (${reason})`);
  }
  const lifetime = 1000 * Number(answer.expires_in ?? NaN);
  return {
    access: answer.access_token,
    refresh: typeof answer.refresh_token === "string" ? answer.refresh_token : undefined,
    renewAt: Number.isFinite(lifetime) ? Date.now() + lifetime - Math.min(30_000, lifetime / 4) : Infinity,
  };
}

function jsonOf(body: Uint8Array): Record<string, unknown> {
  try {
    return Object(JSON.parse(new TextDecoder().decode(body)));
  } catch {
    return {};
  }
}
