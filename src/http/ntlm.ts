import { Buffer } from "node:buffer";
import { KarateError } from "../base/errors.ts";
import { connect } from "./connect.ts";
import { Connection, type Outgoing } from "./connection.ts";
import { headerValues, withHeader } from "./headers.ts";
import type { Ntlm, RawResponse } from "./message.ts";
import { authenticateMessage, negotiateMessage } from "./ntlm_messages.ts";
import type { Route } from "./route.ts";

/** NTLM signs in a connection, not a request. So it gets one of its own, which no other scenario can inherit. */
export function ntlmExchange(credentials: Ntlm): (route: Route, request: Outgoing) => Promise<RawResponse> {
  return async (route, request) => {
    if (route.http2) throw new KarateError("NTLM does not work over HTTP/2", { hint: "configure httpVersion = '1.1'" });
    const connection = new Connection(await connect(route));
    const sendWith = (message: Buffer) => {
      const headers = withHeader(request.headers, "Authorization", `NTLM ${message.toString("base64")}`);
      return connection.exchange({ ...request, headers });
    };
    try {
      const response = await sendWith(negotiateMessage());
      const challenge = /\bNTLM +([\w+/=]+)/i.exec(headerValues(response.headers, "www-authenticate").join())?.[1];
      if (response.status !== 401 || !challenge) return response;
      return await sendWith(authenticateMessage(Buffer.from(challenge, "base64"), credentials));
    } finally {
      connection.close();
    }
  };
}
