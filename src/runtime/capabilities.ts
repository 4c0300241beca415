import { browser } from "../browser/capability.ts";
import { channels } from "../channels/capability.ts";
import { database } from "../db/capability.ts";
import { register } from "../engine/capability.ts";
import { core } from "../engine/core.ts";
import { http } from "../engine/http/capability.ts";
import { image } from "../image/capability.ts";
import { mock } from "../mock/capability.ts";
import { modules } from "../modules/capability.ts";
import { scripting } from "../scripting/capability.ts";

/** Tells the engine of every keyword, `configure` key and `karate` member that there is. */
export function registerCapabilities(): void {
  for (const capability of [...core, http, modules, scripting, mock, browser, image, database, channels]) {
    register(capability);
  }
}
