// A mock has a worker to itself, so that a blocked scenario or another mock can call it.
import { type Remote, service } from "../threads/service.ts";
import { thread } from "../threads/thread.ts";
import { LOOPBACK } from "./options.ts";

export type MockService = typeof import("../runtime/mock_service.ts");

export const MOCK_SERVICE = import.meta.resolve("../runtime/mock_service.ts");
const FIXED_PORT = "port ";

/** Many suites start a mock for each scenario, and starting a worker costs far more than starting a mock. */
const idle: string[] = [];
let started = 0;

export function mockWorker(instance: string): Remote<MockService> {
  return service<MockService>(MOCK_SERVICE, instance);
}

/** The worker for a new mock. All threads name the same one for a port that was given, so it can settle a clash. */
export function takeWorker(port: number, fixedPort: boolean): string {
  if (fixedPort) return FIXED_PORT + port;
  // In a sandbox, a port that was reserved after this thread started is closed to older workers too.
  const isOpen = Deno.permissions.querySync({ name: "net", host: `${LOOPBACK}:${port}` }).state === "granted";
  return (isOpen && idle.pop()) || `${thread.id}.${++started}`;
}

export function returnWorker(instance: string): void {
  if (!instance.startsWith(FIXED_PORT)) idle.push(instance);
}
