import { UsageError } from "../../base/errors.ts";
import { DEFAULT_GRACE, DEFAULT_MAX_USERS, type LoadModel } from "./load_model.ts";
import type { Stage } from "./profile.ts";

/** The load of the quick form. Times are in milliseconds. */
export interface QuickLoad {
  /** Concurrent users; with `rate`, the most that may run at once. Default: 1. */
  users?: number;
  /** Arrivals a second. */
  rate?: number;
  /** How long the measured part lasts, a ramp included. */
  duration?: number;
  /** How long the load takes to rise from nothing. */
  ramp?: number;
  /** In all. With neither this nor `duration`, each user runs once. */
  iterations?: number;
}

/** One flow, whose iteration is every selected scenario of the paths. */
export function quickModel(paths: string[], load: QuickLoad, warmUp = 0): LoadModel {
  const { users, rate, duration = Infinity, ramp = 0, iterations = Infinity } = load;
  for (const [flag, value] of Object.entries({ users, rate, duration, iterations })) {
    if (value !== undefined && !(value > 0)) throw new UsageError(`--${flag} must be more than 0`);
  }
  const runsOnce = duration === Infinity && iterations === Infinity;
  if (runsOnce && rate !== undefined) throw new UsageError("--rate needs --duration or --iterations, to end it");
  if (ramp > warmUp + duration) throw new UsageError("--ramp is part of --duration, and cannot be longer");

  const level = rate ?? users ?? 1;
  const spread = level / ramp * 1000;
  const stages: Stage[] = runsOnce
    ? [ramp > 0 ? { from: spread, to: spread, millis: ramp } : { from: 0, to: 0, millis: 0, atOnce: level }]
    : [{ from: 0, to: level, millis: ramp }, { from: level, to: level, millis: warmUp + duration - ramp }]
      .filter(({ millis }) => millis > 0);
  const flow = {
    name: paths.join(", "),
    chain: [{ paths, tags: [], silent: false }],
    open: runsOnce || rate !== undefined,
    stages,
    iterations,
    maxUsers: runsOnce ? Infinity : users ?? DEFAULT_MAX_USERS,
    silent: false,
  };
  return { flows: [flow], thresholds: [], warmUp, grace: DEFAULT_GRACE };
}
