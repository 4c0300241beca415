import type { Capability } from "../capability.ts";
import { currentScenario } from "../current.ts";
import type { Scenario } from "../scenario.ts";
import { httpDefaults } from "./config.ts";
import { configureClient } from "./configure.ts";
import { configureAuth } from "./configure_auth.ts";
import { configureLogging } from "./configure_logging.ts";
import { multipartSteps } from "./multipart_steps.ts";
import { requestSteps } from "./request_steps.ts";
import { ScriptClient } from "./script_client.ts";
import { sendSteps } from "./send_steps.ts";
import { httpState } from "./state.ts";
import { requestView, responseView, sentRequest } from "./views.ts";

function prevRequest(scenario: Scenario) {
  const { last } = scenario.state(httpState);
  return last && sentRequest(last.request);
}

export const http: Capability = {
  keywords: { ...requestSteps, ...multipartSteps, ...sendSteps },
  configure: { ...configureClient, ...configureAuth, ...configureLogging },
  configDefaults: httpDefaults,
  states: [httpState],
  globals: { prevRequest },
  karate: {
    http: (url?: string) => new ScriptClient(url),
    get prevRequest() {
      return prevRequest(currentScenario()) ?? null;
    },
    get request() {
      const { last } = currentScenario().state(httpState);
      return last ? requestView(last.request) : null;
    },
    get response() {
      const scenario = currentScenario();
      const response = scenario.state(httpState).last?.response;
      return response ? responseView(scenario, response) : null;
    },
  },
};
