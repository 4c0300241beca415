import type { Capability } from "../engine/capability.ts";

export const scripting: Capability = {};
