import { loadSync } from "../base/load_sync.ts";
import type { Capability } from "../engine/capability.ts";
import { offerToModules } from "../modules/offers.ts";

const handles = () => loadSync<typeof import("./database.ts")>(import.meta.resolve("./database.ts"));
const gateway = () => loadSync<typeof import("./helper_gateway.ts")>(import.meta.resolve("./helper_gateway.ts"));

offerToModules("db", import.meta.resolve("./helper_database.ts"));

export const database: Capability = {
  karate: Object.defineProperty(
    { db: (options: unknown) => handles().openDatabase(options) },
    // How the helpers' thread finds this one's gateway.
    "_dbGateway",
    { value: () => gateway().gatewayRef },
  ),
};
