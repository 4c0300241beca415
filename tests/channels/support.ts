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

/** Unused loopback ports, below those that the system hands out, so that no other test's socket takes one meanwhile. */
export function freePorts(count: number): number[] {
  const ports = new Set<number>();
  while (ports.size < count) {
    const port = 20_000 + Math.floor(Math.random() * 10_000);
    try {
      Deno.listen({ hostname: "127.0.0.1", port }).close();
      ports.add(port);
    } catch (error) {
      if (!(error instanceof Deno.errors.AddrInUse)) throw error;
    }
  }
  return [...ports];
}

interface Logged {
  stepResults: { stepLog?: string }[];
}

/** All that the steps of these scenarios logged for the report. */
export function reportLog(scenarios: Logged[]): string {
  return scenarios.flatMap(({ stepResults }) => stepResults.flatMap(({ stepLog }) => stepLog ?? [])).join("\n");
}
