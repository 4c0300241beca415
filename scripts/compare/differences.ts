import { type Probe, scenarioText } from "./probe.ts";

export interface Comparison {
  probe: Probe;
  /** One entry for each scenario or outline row that passed. */
  jvm: string[];
  ours: string[];
}

function direction({ jvm, ours }: Comparison): string | undefined {
  if (jvm.length !== ours.length) return ours.length > jvm.length ? "passes only here" : "passes only on the JVM";
  return jvm.every((outcome, index) => outcome === ours[index]) ? undefined : "gives another value";
}

/** The comparisons that disagree, by kind and direction: the largest group first, its shortest scenario first. */
export function groupDifferences(comparisons: Comparison[]): [title: string, members: Comparison[]][] {
  const size = ({ probe }: Comparison) => scenarioText(probe).length;
  const differing = comparisons.filter(direction).sort((a, b) => size(a) - size(b));
  const groups = Map.groupBy(differing, (comparison) => `${comparison.probe.kind}, ${direction(comparison)}`);
  return [...groups].sort(([, a], [, b]) => b.length - a.length);
}

/** The groups as a feature file, so that any scenario in it can be run again on either side. */
export function describeGroups(groups: [string, Comparison[]][], examples = Infinity): string {
  const outcomes = (list: string[]) => list.join("; ").replaceAll("\n", "\\n") || "failed";
  const describe = ({ probe, jvm, ours }: Comparison) =>
    `# JVM:  ${outcomes(jvm)}\n# here: ${outcomes(ours)}\n${scenarioText(probe)}`;
  return groups.map(([title, members]) =>
    `### ${members.length} × ${title}\n${members.slice(0, examples).map(describe).join("")}`
  ).join("\n");
}
