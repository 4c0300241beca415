// Sends a scenario's requests: on its own thread for a step, and as a service for a script that is blocked.
import { isRefusedPermission } from "../../http/failure.ts";
import type { HttpRequest, HttpResponse } from "../../http/message.ts";
import { send, transmitWithAuth } from "../../http/send.ts";
import { parseUrl } from "../../http/url.ts";
import { host } from "../../threads/host.ts";
import { type Remote, service } from "../../threads/service.ts";

export { transmitWithAuth };

export function sender(instance?: string): Remote<typeof import("./sender.ts")> {
  return service(import.meta.resolve("./sender.ts"), instance);
}

export function deliver(request: HttpRequest): Promise<HttpResponse> {
  return send(request, transmitReachingOwnMocks);
}

/** A sandbox grants the port of a mock only to workers that start after it, so one of those makes the request. */
async function transmitReachingOwnMocks(request: HttpRequest): Promise<HttpResponse> {
  try {
    return await transmitWithAuth(request);
  } catch (error) {
    if (!isRefusedPermission(error)) throw error;
    const { port } = parseUrl(request.url).origin;
    if (!await host().promise("isOwnPort", port)) throw error;
    return await sender(`port ${port}`).promise("transmitWithAuth", request);
  }
}
