import { bytesOf } from "../http/certificates.ts";
import { type Files, Running } from "../support/karate.ts";

/** A feature of the named scenarios. Each line of a scenario's text is a step. */
export function feature(background: string, scenarios: Record<string, string>): string {
  const steps = (text: string) =>
    text.split("\n").map((line) => line.trim()).filter(Boolean).map((line) => `* ${line}`);
  const sections = Object.entries(scenarios).flatMap(([name, text]) => [`Scenario: ${name}`, ...steps(text)]);
  return ["Feature:", "Background:", ...steps(background), ...sections, ""].join("\n");
}

export function certificateFiles(): Files {
  return Object.fromEntries(["ca.pem", "own.pem", "client.pem", "client.key"].map((name) => [name, bytesOf(name)]));
}

export function startProgram(program: string, args: string[], cwd?: string): Running {
  return new Running(
    new Deno.Command(program, { args, cwd, stdin: "piped", stdout: "piped", stderr: "piped" }).spawn(),
  );
}

/** Loopback ports that nothing listens on, all different. */
export function freePorts(count: number): number[] {
  const listeners = Array.from({ length: count }, () => Deno.listen({ hostname: "127.0.0.1", port: 0 }));
  const ports = listeners.map(({ addr }) => addr.port);
  for (const listener of listeners) listener.close();
  return ports;
}

interface Logged {
  stepResults: { stepLog?: string }[];
}

/** All that the steps of these scenarios logged for the report. */
export function reportLog(scenarios: Logged[]): string {
  return scenarios.flatMap(({ stepResults }) => stepResults.flatMap(({ stepLog }) => stepLog ?? [])).join("\n");
}
