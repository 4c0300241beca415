import type { FeederFunction, FeederOrder, Row, Simulation } from "../simulation.ts";
import { lengthOf, peakUsers, type Stage, totalArrivals } from "./profile.ts";

/** What load to make. It is plain data, with times in milliseconds. */
export interface LoadModel {
  flows: FlowModel[];
  thresholds: string[];
  warmUp: number;
  grace: number;
}

export interface FlowModel {
  name: string;
  chain: Link[];
  open: boolean;
  stages: Stage[];
  /** Infinite if only time ends the flow. */
  iterations: number;
  maxUsers: number;
  silent: boolean;
}

/** A part of an iteration. Its scenarios all start from the same variables and cookies. */
export interface Link {
  paths: string[];
  tags: string[];
  silent: boolean;
}

/** The rest of a simulation, which holds users' functions and so stays in the worker that loaded it. */
export interface SimulationCode extends Pick<Simulation, "nameResolver"> {
  patterns: string[];
  /** By name, and then by method in capitals or `*`. */
  pauses: Map<string, Map<string, number>>;
  /** By flow. */
  feeders: FeederSource[][];
}

export type FeederSource = FeederFunction | { file?: string; rows?: Row[]; order: FeederOrder };

/** `index` counts from 1. */
export interface Shard {
  index: number;
  count: number;
}

export const DEFAULT_GRACE = 60_000;
export const DEFAULT_MAX_USERS = 10_000;

/** How many different users the flow has over the whole run. */
export function usersOf({ open, stages, iterations }: FlowModel): number {
  return Math.min(open ? totalArrivals(stages) : peakUsers(stages), iterations);
}

/** When the last flow's stages end. Infinite if one goes on until it has done its iterations. */
export function plannedLength({ flows }: LoadModel): number {
  return Math.max(...flows.map(({ stages }) => lengthOf(stages)));
}

/** How many of `total` things, dealt in turn to `hands`, go to the one at `index` (from 0). */
export function shareOf(total: number, index: number, hands: number): number {
  return index >= hands ? 0 : Math.max(0, Math.ceil((total - index) / hands));
}
