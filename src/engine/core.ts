import type { Capability } from "./capability.ts";
import { collectionMembers } from "./karate/collections.ts";
import { dataMembers } from "./karate/data.ts";
import { fileMembers } from "./karate/files.ts";
import { flowMembers } from "./karate/flow.ts";
import { infoMembers } from "./karate/info.ts";
import { outputMembers } from "./karate/output.ts";
import { variableMembers } from "./karate/variables.ts";
import { asGlobalObject } from "./scope.ts";
import { callExpressions, callKeywords } from "./steps/call.ts";
import { configureKeyword, coreConfigDefaults, coreConfigKeys } from "./steps/configure.ts";
import { editKeywords } from "./steps/edit.ts";
import { matchKeyword } from "./steps/match.ts";
import { scriptKeywords } from "./steps/script.ts";
import { variableKeywords } from "./steps/variables.ts";

/** The language itself. */
export const core: Capability[] = [
  { keywords: { ...variableKeywords, ...editKeywords, ...scriptKeywords, match: matchKeyword } },
  { globals: { globalThis: ({ variables }) => asGlobalObject(variables) } },
  { keywords: callKeywords, expressions: callExpressions },
  { keywords: { configure: configureKeyword }, configure: coreConfigKeys, configDefaults: coreConfigDefaults },
  ...[collectionMembers, dataMembers, fileMembers, flowMembers, infoMembers, outputMembers, variableMembers]
    .map((karate) => ({ karate })),
];
