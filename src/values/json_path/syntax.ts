/** One step of a parsed JsonPath. */
export type Step =
  | { kind: "keys"; keys: string[] }
  | { kind: "indexes"; indexes: number[] }
  | { kind: "slice"; from?: number; to?: number }
  | { kind: "wildcard" }
  /** `..`: the next step is tried at every depth. */
  | { kind: "descend" }
  | { kind: "filter"; condition: Condition }
  /** `[]`, the place after a list's last item. Only `set` takes it. */
  | { kind: "append" };

export interface Path {
  /** Whether it starts at the item that a filter tests (`@`), not at the root (`$`). */
  relative: boolean;
  steps: Step[];
  /** Functions at the end, as in `$.a.keys().length()`. */
  calls: Call[];
  /** Whether the steps name one place, so that the result is a value and not a list. */
  definite: boolean;
}

export interface Call {
  name: string;
  operands: Operand[];
}

export type Operand = { path: Path } | { value: unknown };

export type Condition =
  | { kind: "and" | "or"; conditions: Condition[] }
  | { kind: "not"; condition: Condition }
  | { kind: "exists"; path: Path }
  | { kind: "compare"; operator: string; left: Operand; right: Operand };

export function namesOnePlace(step: Step): boolean {
  if (step.kind === "keys") return step.keys.length === 1;
  return step.kind === "append" || (step.kind === "indexes" && step.indexes.length === 1);
}
