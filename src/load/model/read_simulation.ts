import { UsageError } from "../../base/errors.ts";
import { didYouMean } from "../../base/nearest.ts";
import { isPlainObject, type JsonObject } from "../../values/kinds.ts";
import type { FeederFunction, FeederOrder, Row, Simulation } from "../simulation.ts";
import { parseDuration, show } from "./duration.ts";
import {
  DEFAULT_GRACE,
  DEFAULT_MAX_USERS,
  type FeederSource,
  type FlowModel,
  type Link,
  type LoadModel,
  type SimulationCode,
  usersOf,
} from "./load_model.ts";
import type { Stage } from "./profile.ts";

const SIMULATION_KEYS = ["flows", "patterns", "nameResolver", "pauseFor", "thresholds", "warmUp", "grace"];
const FLOW_KEYS = ["name", "features", "open", "closed", "iterations", "maxUsers", "feeders", "silent"];
const OPEN_STAGE_KEYS = { atOnce: [], ramp: ["during"], rate: ["to", "during"], pause: [] };
const ORDERS: FeederOrder[] = ["circular", "once", "random"];

/** Checks a simulation, whose types nobody else has. An unknown key is refused: a misspelt one would drop a check. */
export function readSimulation(value: unknown): { model: LoadModel; code: SimulationCode } {
  const simulation = object(value, "the default export", SIMULATION_KEYS);
  const { nameResolver, warmUp = "0s", grace } = simulation;
  if (nameResolver !== undefined && typeof nameResolver !== "function") {
    refuse("nameResolver", "a function", nameResolver);
  }
  const flows = each(simulation.flows, "flows", readFlow);
  if (flows.length === 0) throw new UsageError("a simulation needs at least one flow in flows");
  const pauses = readPauses(simulation.pauseFor ?? {});
  return {
    model: {
      flows: flows.map(({ flow }) => flow),
      thresholds: each(simulation.thresholds, "thresholds", text),
      warmUp: parseDuration(warmUp, "warmUp"),
      grace: grace === undefined ? DEFAULT_GRACE : parseDuration(grace, "grace"),
    },
    code: {
      nameResolver: nameResolver as Simulation["nameResolver"],
      patterns: [...each(simulation.patterns, "patterns", pattern), ...pauses.keys().filter((key) => key[0] === "/")],
      pauses,
      feeders: flows.map(({ feeders }) => feeders),
    },
  };
}

function readFlow(value: unknown, at: string): { flow: FlowModel; feeders: FeederSource[] } {
  const given = object(value, at, FLOW_KEYS);
  const chain = each(given.features, `${at}.features`, readLink);
  if (chain.length === 0) throw new UsageError(`${at} needs at least one feature in features`);
  const open = given.open !== undefined;
  if (open === (given.closed !== undefined)) {
    throw new UsageError(`${at} needs either open or closed`, {
      hint: 'for example open: { rate: 20, during: "30s" }, or closed: { users: 50, during: "30s" }',
    });
  }
  if (!open && given.maxUsers !== undefined) throw new UsageError(`${at}.maxUsers is only for an open flow`);
  const stages = open
    ? each(given.open, `${at}.open`, readOpenStage)
    : each(given.closed, `${at}.closed`, readClosedStage);
  const iterations = given.iterations === undefined ? Infinity : whole(given.iterations, `${at}.iterations`, 1);
  stages.forEach(({ from, to, millis }, index) => {
    if (millis < Infinity || (index === stages.length - 1 && iterations < Infinity && from === to && from > 0)) return;
    throw new UsageError(`${at}.${open ? "open" : "closed"}[${index}] needs during, or it would never end`, {
      hint: "only a steady last stage can do without, in a flow that has iterations",
    });
  });
  const flow = {
    name: given.name === undefined ? chain[0].paths[0] : text(given.name, `${at}.name`),
    chain,
    open,
    stages,
    iterations,
    maxUsers: whole(given.maxUsers ?? DEFAULT_MAX_USERS, `${at}.maxUsers`, 1),
    silent: flag(given.silent, `${at}.silent`),
  };
  if (!(usersOf(flow) > 0)) throw new UsageError(`${at} has no users in any stage`);
  return { flow, feeders: each(given.feeders, `${at}.feeders`, readFeeder) };
}

function readLink(value: unknown, at: string): Link {
  const { path, tags, silent } = object(typeof value === "string" ? { path: value } : value, at, [
    "path",
    "tags",
    "silent",
  ]);
  return {
    paths: [text(path, `${at}.path`)],
    tags: each(tags, `${at}.tags`, text),
    silent: flag(silent, `${at}.silent`),
  };
}

function readOpenStage(value: unknown, at: string): Stage {
  const [kind, others] = Object.entries(OPEN_STAGE_KEYS).find(([key]) => isPlainObject(value) && key in value) ??
    refuse(at, "a stage with one of atOnce, ramp, rate and pause", value);
  const stage = object(value, at, [kind, ...others]);
  if (kind === "atOnce") return { from: 0, to: 0, millis: 0, atOnce: whole(stage.atOnce, `${at}.atOnce`, 0) };
  if (kind === "pause") return { from: 0, to: 0, millis: parseDuration(stage.pause, `${at}.pause`) };
  const millis = during(stage, at);
  if (kind === "ramp") {
    const rate = whole(stage.ramp, `${at}.ramp`, 0) / millis * 1000;
    return { from: rate, to: rate, millis };
  }
  return { from: amount(stage.rate, `${at}.rate`), to: amount(stage.to ?? stage.rate, `${at}.to`), millis };
}

function readClosedStage(value: unknown, at: string): Stage {
  const stage = object(value, at, ["users", "to", "during"]);
  const from = whole(stage.users, `${at}.users`, 0);
  return { from, to: whole(stage.to ?? from, `${at}.to`, 0), millis: during(stage, at) };
}

function during(stage: JsonObject, at: string): number {
  if (stage.during === undefined) return Infinity;
  return parseDuration(stage.during, `${at}.during`) || refuse(`${at}.during`, "more than 0", stage.during);
}

function readFeeder(value: unknown, at: string): FeederSource {
  if (typeof value === "function") return value as FeederFunction;
  const given = object(typeof value === "string" ? { file: value } : value, at, ["file", "rows", "order"]);
  const order = ORDERS.find((known) => known === (given.order ?? "circular")) ??
    refuse(`${at}.order`, `one of ${ORDERS.join(", ")}`, given.order);
  if ((given.file === undefined) === (given.rows === undefined)) {
    throw new UsageError(`${at} needs either file or rows`);
  }
  return given.file === undefined
    ? { rows: checkedRows(given.rows, `${at}.rows`), order }
    : { file: text(given.file, `${at}.file`), order };
}

export function checkedRows(rows: unknown, at: string): Row[] {
  if (!Array.isArray(rows)) throw new UsageError(`${at} must hold a list of objects`);
  if (rows.length === 0) throw new UsageError(`${at} has no rows`);
  return rows.map((row, index) => isPlainObject(row) ? row : refuse(`row ${index + 1} of ${at}`, "an object", row));
}

function readPauses(value: unknown): SimulationCode["pauses"] {
  return new Map(
    Object.entries(object(value, "pauseFor")).map(([name, pause]) => {
      const byMethod = Object.entries(isPlainObject(pause) ? pause : { "*": pause });
      return [name, new Map(byMethod.map(([method, ms]) => [method.toUpperCase(), amount(ms, `pauseFor["${name}"]`)]))];
    }),
  );
}

function each<T>(value: unknown, at: string, read: (item: unknown, at: string) => T): T[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value.map((item, index) => read(item, `${at}[${index}]`)) : [read(value, at)];
}

function object(value: unknown, at: string, keys?: string[]): JsonObject {
  if (!isPlainObject(value)) refuse(at, "an object", value);
  const unknown = keys && Object.keys(value).find((key) => !keys.includes(key));
  if (unknown === undefined) return value;
  throw new UsageError(
    `${at} has the unknown key "${unknown}"${didYouMean(unknown, keys!) || `; it takes ${keys!.join(", ")}`}`,
  );
}

function text(value: unknown, at: string): string {
  return typeof value === "string" && value !== "" ? value : refuse(at, "a text", value);
}

function pattern(value: unknown, at: string): string {
  return typeof value === "string" && value[0] === "/" ? value : refuse(at, "a path such as /cats/{id}", value);
}

function flag(value: unknown = false, at: string): boolean {
  return typeof value === "boolean" ? value : refuse(at, "true or false", value);
}

function amount(value: unknown, at: string): number {
  return typeof value === "number" && value >= 0 && value < Infinity ? value : refuse(at, "a number from 0 up", value);
}

function whole(value: unknown, at: string, least: number): number {
  return Number.isInteger(value) && value as number >= least
    ? value as number
    : refuse(at, `a whole number from ${least} up`, value);
}

function refuse(at: string, rule: string, value: unknown): never {
  throw new UsageError(`${at} must be ${rule}, not ${show(value)}`);
}
