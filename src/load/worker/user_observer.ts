import { errorOf } from "../../engine/run_scenario.ts";
import type { FailedStep, Observer, Operation, Scenario } from "../../engine/scenario.ts";
import type { RecordedFailure, Recorder } from "./recorder.ts";
import type { RequestNamer } from "./request_namer.ts";

interface SentRequest {
  /** Absent if it was not measured. */
  name?: string;
  endTime: number;
  inWarmUp: boolean;
  failed: boolean;
}

/** A failure that the scenario may yet recover from. */
interface Suspect extends RecordedFailure {
  request?: SentRequest;
  /** The first failure of the scenario in which it happened. Absent for a request that got no response. */
  cause?: FailedStep;
}

const CONFIDENTIAL = "the cause is withheld, as the scenario is tagged @report=false";

/** Measures one iteration: it times the requests, and counts each failure against the request before it. */
export class UserObserver implements Observer {
  /** While true, requests are not measured. */
  muted = false;
  readonly #recorder: Recorder;
  readonly #namer: RequestNamer;
  readonly #flow: { name: string; silent: boolean };
  #lateBy: number;
  #last?: SentRequest;
  #suspects: Suspect[] = [];

  /** `lateBy` is how long after its planned start the iteration began. A real user would have waited that long too. */
  constructor(recorder: Recorder, namer: RequestNamer, flow: { name: string; silent: boolean }, lateBy: number) {
    this.#recorder = recorder;
    this.#namer = namer;
    this.#flow = flow;
    this.#lateBy = lateBy;
  }

  operation(operation: Operation, scenario: Scenario): number {
    // What `callSingle` and `callonce` do is set-up, not load.
    if (scenario.isSharing()) return 0;
    const { name, automatic, pause } = this.#namer.nameOf(operation, scenario, this.#flow.name);
    const endTime = this.#recorder.now();
    const millis = operation.millis + this.#lateBy;
    // A custom event's times are the script's own, and may reach back before the run.
    const inWarmUp = Math.max(0, endTime - millis) < this.#recorder.warmUp;
    const measured = !(inWarmUp || this.muted || this.#flow.silent);
    this.#lateBy = 0;
    this.#last = { name: measured ? name : undefined, endTime, inWarmUp, failed: false };
    if (measured) this.#recorder.request(name, automatic, millis, endTime);
    if (measured && operation.kind === "http" && operation.status === undefined) this.#recorder.batch.unanswered++;
    // A script may catch a query's error on purpose. A request that got no answer has failed, caught or not.
    if (operation.error !== undefined && operation.kind !== "db") this.#suspect(scenario, operation.error);
    return pause;
  }

  stepFailed(scenario: Scenario): void {
    const cause = scenario.failed!;
    const isFirst = !this.#suspects.some((suspect) => suspect.cause === cause);
    // Under `continueOnStepFailure`, a scenario keeps the message of its first failure only.
    this.#suspect(scenario, isFirst ? cause.failure.message : `the step failed: ${scenario.step!.text}`, cause);
  }

  /**
   * Records the failures of a top-level scenario that has ended, and gives whether it passed. `unwritten` is for work
   * outside its steps, such as a hook, to which `@fail` does not apply.
   */
  settle(scenario: Scenario, unwritten: boolean): boolean {
    const error = unwritten ? scenario.failed?.failure.message : errorOf(scenario);
    const last = this.#last;
    this.#last = undefined;
    if (error === undefined && this.#suspects.length === 0) return true;

    const suspects = this.#suspects.splice(0);
    const { failed, info, featureRun, confidential } = scenario;
    // A script has caught any failure before the one that decided the verdict.
    const first = error === undefined ? -1 : suspects.findIndex(({ cause }) => cause && cause === failed);
    const failures = first < 0 ? [] : suspects.slice(first).filter(({ cause }) => cause);
    if (error !== undefined && failures.length === 0) {
      const { file, line } = failed ?? { file: featureRun.source.info.relativePath, line: info.line };
      failures.push({ file, line, message: confidential ? CONFIDENTIAL : error, request: last });
    }
    const unanswered = suspects.filter(({ cause, request }) =>
      !cause && !failures.some((it) => it.request === request)
    );
    for (const failure of [...failures, ...unanswered]) this.#count(failure);
    return error === undefined;
  }

  #suspect({ featureRun, step, confidential }: Scenario, message: string, cause?: FailedStep): void {
    const place = { file: featureRun.source.info.relativePath, line: step?.line ?? 0 };
    this.#suspects.push({ ...place, message: confidential ? CONFIDENTIAL : message, request: this.#last, cause });
  }

  #count(failure: Suspect): void {
    const { request } = failure;
    const recorder = this.#recorder;
    if (this.#flow.silent || (request?.inWarmUp ?? recorder.now() < recorder.warmUp)) {
      recorder.batch.generator.silentFailures++;
      return;
    }
    recorder.failure(failure, request?.name);
    if (request?.failed) return;
    if (request) request.failed = true;
    recorder.failedRequest(request?.name, request?.endTime ?? recorder.now());
  }
}
