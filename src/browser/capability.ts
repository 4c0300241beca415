import { loadSync } from "../base/load_sync.ts";
import type { Capability } from "../engine/capability.ts";
import { currentScenario } from "../engine/current.ts";
import { awaitExpression, expressionOf } from "../engine/expression.ts";
import type { Scenario } from "../engine/scenario.ts";
import { toObject } from "../engine/steps/configure.ts";
import { driverState, heldDriver } from "./driver_state.ts";
import { METHODS } from "../engine/script/support.ts";

const lifecycle = () => loadSync<typeof import("./lifecycle.ts")>(import.meta.resolve("./lifecycle.ts"));

/** The driver's methods that need no `driver.` in front. They are common words, so they exist only beside a driver. */
const GLOBAL_METHODS =
  `above activate attribute back below clear clearCookies click close cookie delay deleteCookie dialog
  enabled exists focus forward fullscreen getCookies getDialogText getPages highlight highlightAll html input inputFile keys
  leftOf locate locateAll maximize minimize mouse near onDialog optional pdf position property quit refresh reload retry
  rightOf screenshot screenshotFull script scriptAll scriptAwait scroll select setCookies submit switchFrame switchPage text
  timeout value waitFor waitForAny waitForEnabled waitForResultCount waitForText waitForUrl waitUntil`.split(/\s+/);

function globalMethod(name: string) {
  return (scenario: Scenario) => {
    const driver = heldDriver(scenario)?.driver;
    return driver && Reflect.get(driver, name).bind(driver);
  };
}

const isConfigured = ({ config }: Scenario) => Boolean(config.driverConfig || config.driverTarget);

function configureTarget(value: unknown, scenario: Scenario): void {
  scenario.config.driverTarget = value === null ? null : lifecycle().checkTarget(value);
}

export const browser: Capability = {
  keywords: {
    *driver(step, scenario) {
      lifecycle().driverStep(yield* awaitExpression(expressionOf(step.text, step), scenario), scenario);
    },
  },
  configure: {
    driver(value, { config }) {
      config.driverConfig = value === null ? null : { ...toObject("driver", value) };
    },
    driverTarget: configureTarget,
  },
  globals: {
    ...Object.fromEntries(GLOBAL_METHODS.map((name) => [name, globalMethod(name)])),
    driver: (scenario) => heldDriver(scenario)?.driver,
    Key: (scenario) => isConfigured(scenario) || heldDriver(scenario) ? lifecycle().Key : undefined,
  },
  karate: {
    get driver() {
      const scenario = currentScenario();
      return isConfigured(scenario) || heldDriver(scenario) ? lifecycle().driverFor(scenario) : null;
    },
    [METHODS]: { driver: (options?: unknown) => lifecycle().driverFor(currentScenario(), options) },
    target: (target: unknown) => configureTarget(target ?? null, currentScenario()),
  },
  states: [driverState],
  onStepFailure: (scenario) => heldDriver(scenario)?.connection.embedFailureScreenshot(scenario),
};
