/** A number with its unit: `"500ms"`, `"30s"`, `"5m"`, `"1h"`, `"1m30s"`. */
export type Duration = string;

/** The default export of a module for `karate perf`. */
export interface Simulation {
  /** They all start together. */
  flows: Flow[];
  /** Paths that are reported as one, such as `/cats/{id}`. The first that fits names the request. */
  patterns?: string[];
  /** Names a request before the patterns do, unless it gives nothing. Default: the `karate-name` header. */
  nameResolver?(request: NamedRequest, context: NameContext): string | null | undefined;
  /** Milliseconds that a user waits after a request, by pattern or name: for every method, or `{ get: 15 }`. */
  pauseFor?: Record<string, number | Record<string, number>>;
  /** Such as `p95<200`, `failed<1%` or `GET /cats/{id}: p99<1s`. */
  thresholds?: string[];
  /** Requests that start in this first part of the run are not measured. */
  warmUp?: Duration;
  /** How long after the last stage users may take to finish. The run fails if they need longer. Default: `"60s"`. */
  grace?: Duration;
}

/** One kind of user: what it does, and how many there are. It has either `open` or `closed`. */
export interface Flow {
  /** Default: the first feature. */
  name?: string;
  /**
   * Run in order, as one iteration. Each gets the variables and cookies of the one before, and a failure ends the
   * iteration. A path is relative to the simulation, and may end in a selector: `cats.feature@name=create`.
   */
  features: OneOrMore<string | ChainedFeature>;
  /** New users arrive on a schedule, however slow the server is. Each runs one iteration. */
  open?: OneOrMore<OpenStage>;
  /** A number of users each repeat the iteration. */
  closed?: OneOrMore<ClosedStage>;
  /** Ends the flow after this many iterations in all. With it, the last stage needs no `during`. */
  iterations?: number;
  /** In an open flow, arrivals queue while this many users are running. Default: 10,000. */
  maxUsers?: number;
  /** Each gives every iteration one row, whose fields join `__gatling`. */
  feeders?: OneOrMore<Feeder>;
  /** Runs without being measured. */
  silent?: boolean;
}

export type OneOrMore<T> = T | T[];

export interface ChainedFeature {
  path: string;
  /** Tag expressions, all of which must hold. */
  tags?: OneOrMore<string>;
  /** Runs without being measured. A failure still counts. */
  silent?: boolean;
}

export type OpenStage =
  | { atOnce: number }
  /** This many users, evenly spread. */
  | { ramp: number; during: Duration }
  /** Arrivals a second, changing steadily to `to` if that is given. */
  | { rate: number; to?: number; during?: Duration }
  | { pause: Duration };

/** Concurrent users, changing steadily to `to` if that is given. */
export interface ClosedStage {
  users: number;
  to?: number;
  during?: Duration;
}

export type Row = Record<string, unknown>;

/** `index` counts the flow's iterations from 0, and no two threads or shards get the same. */
export type FeederFunction = (index: number) => Row | Promise<Row>;

/** A CSV, JSON or YAML file; a function; or a file or rows with an order. */
export type Feeder = string | FeederFunction | (({ file: string } | { rows: Row[] }) & { order?: FeederOrder });

/** `circular`, the default, starts again after the last row. With `once`, running out fails the run. */
export type FeederOrder = "circular" | "once" | "random";

export interface NamedRequest {
  method: string;
  url: string;
  /** Without the query. */
  path: string;
  /** Parsed, if it is JSON or XML. */
  // deno-lint-ignore no-explicit-any
  body: any;
  header(name: string): string | null;
  param(name: string): string | null;
}

export interface NameContext {
  flow: string;
  /** A variable of the scenario that sent the request. */
  variable(name: string): unknown;
}
