// Runs the built executable on projects in temporary folders.
import assert from "node:assert/strict";
import { dirname, fileURLToPath, join, resolve } from "../../src/base/path.ts";

export const ROOT = resolve(dirname(fileURLToPath(import.meta.url)), "../..");

/** `deno task test` builds it first. KARATE_BIN=scripts/dev-karate tests the source without a build. */
export const KARATE = resolve(ROOT, Deno.env.get("KARATE_BIN") ?? "dist/karate");

export type Files = Record<string, string | Uint8Array>;

export interface SpawnOptions {
  env?: Record<string, string>;
}

export interface Outcome {
  code: number;
  /** Standard output, and then standard error. */
  output: string;
}

/** A temporary folder of files. Make it with `using`, which deletes it. */
export class Project implements Disposable {
  readonly dir = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "karate-test-" }));

  constructor(files: Files = {}) {
    this.write(files);
  }

  path(name: string): string {
    return join(this.dir, name);
  }

  write(files: Files): void {
    for (const [name, content] of Object.entries(files)) {
      Deno.mkdirSync(dirname(this.path(name)), { recursive: true });
      Deno.writeFileSync(this.path(name), typeof content === "string" ? new TextEncoder().encode(content) : content);
    }
  }

  read(name: string): string {
    return Deno.readTextFileSync(this.path(name));
  }

  /** Starts karate in the folder, for a test that talks to it or signals it while it runs. */
  spawn(args: string[], { env }: SpawnOptions = {}): Running {
    const options = {
      args,
      cwd: this.dir,
      env: { NO_COLOR: "1", ...env },
      stdin: "null",
      stdout: "piped",
      stderr: "piped",
    } as const;
    return new Running(new Deno.Command(KARATE, options).spawn());
  }

  karate(args: string[], options?: SpawnOptions): Promise<Outcome> {
    return this.spawn(args, options).finished;
  }

  /** `karate run`, also giving each scenario's result from the event stream. */
  async run(args: string[] = [], options?: SpawnOptions) {
    const outcome = await this.karate(["run", "-f", "~html,karate:jsonl", ...args], options);
    const events = outcome.code === 2 ? [] : this.events();
    // deno-lint-ignore no-explicit-any
    const scenarios: any[] = events.filter(({ type }) => type === "FEATURE_EXIT").flatMap(({ data }) =>
      data.scenarioResults
    );
    /** The error of each scenario that failed, by its name. */
    const errors: Record<string, string> = Object.fromEntries(
      scenarios.filter(({ failed }) => failed).map(({ name, error }) => [name, error]),
    );
    return { ...outcome, events, scenarios, errors };
  }

  events(outputDir = "target/karate-reports") {
    return this.read(`${outputDir}/karate-json/karate-events.jsonl`).split("\n").filter(Boolean).map((line) =>
      JSON.parse(line)
    );
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.dir, { recursive: true });
  }
}

/** A karate process. With `await using`, it is stopped at the end of the test. */
export class Running implements AsyncDisposable {
  readonly finished: Promise<Outcome>;
  readonly #child: Deno.ChildProcess;
  readonly #texts = ["", ""];
  #change = Promise.withResolvers<void>();
  #ended = false;

  constructor(child: Deno.ChildProcess) {
    this.#child = child;
    const reading = [child.stdout, child.stderr].map(async (stream, at) => {
      for await (const text of stream.pipeThrough(new TextDecoderStream())) {
        this.#texts[at] += text;
        this.#announce();
      }
    });
    this.finished = Promise.all([child.status, ...reading]).then(([{ code }]) => {
      this.#ended = true;
      this.#announce();
      return { code, output: this.output };
    });
  }

  get pid(): number {
    return this.#child.pid;
  }

  get output(): string {
    return this.#texts.join("");
  }

  /** Fails if the process ends without having printed it. */
  async waitFor(pattern: RegExp): Promise<RegExpExecArray> {
    while (!pattern.test(this.output) && !this.#ended) await this.#change.promise;
    assert.match(this.output, pattern);
    return pattern.exec(this.output)!;
  }

  stop(signal: Deno.Signal = "SIGTERM"): Promise<Outcome> {
    if (!this.#ended) this.#child.kill(signal);
    return this.finished;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.stop();
  }

  #announce(): void {
    this.#change.resolve();
    this.#change = Promise.withResolvers();
  }
}

/** Runs a project of these files once. */
export async function runFiles(files: Files, args: string[] = [], options?: SpawnOptions) {
  using project = new Project(files);
  return await project.run(args, options);
}

/** Runs a project, and requires that it has scenarios and that all pass. */
export async function assertPasses(files: Files, args: string[] = [], options?: SpawnOptions) {
  const result = await runFiles(files, args, options);
  assert.equal(result.code, 0, result.output);
  assert.ok(result.scenarios.length > 0);
  return result;
}

/** Requires that exactly these scenarios failed, each with a message like the one given. */
export function assertErrors(
  { errors, output }: { errors: Record<string, string>; output: string },
  expected: Record<string, RegExp>,
): void {
  assert.deepEqual(Object.keys(errors).sort(), Object.keys(expected).sort(), output);
  for (const [name, pattern] of Object.entries(expected)) {
    assert.match(errors[name], pattern, `${name}: ${errors[name]}`);
  }
}
