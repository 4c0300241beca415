import { headerValue, headerValues } from "../http/headers.ts";
import type { MockRequest } from "./mock_request.ts";
import type { Reply } from "./reply.ts";

const METHODS = "GET, HEAD, POST, PUT, DELETE, PATCH";

/** Allows whatever a browser asks for. */
export function preflightReply({ headers }: MockRequest): Reply {
  const reply: Reply = { status: 200, headers: [["Allow", METHODS], ["Access-Control-Allow-Methods", METHODS]] };
  for (const names of headerValues(headers, "access-control-request-headers")) {
    reply.headers.push(["Access-Control-Allow-Headers", names]);
  }
  return allowOrigin(reply);
}

export function allowOrigin(reply: Reply): Reply {
  if (!headerValue(reply.headers, "access-control-allow-origin")) {
    reply.headers.push(["Access-Control-Allow-Origin", "*"]);
  }
  return reply;
}
