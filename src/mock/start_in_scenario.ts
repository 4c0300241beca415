import { KarateError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import { FeatureReference } from "../engine/feature_reference.ts";
import { fileContextOf, locate } from "../engine/files.ts";
import type { Scenario } from "../engine/scenario.ts";
import { systemProperties } from "../engine/system_properties.ts";
import { pack } from "../engine/transfer/pack.ts";
import { host } from "../threads/host.ts";
import { thread } from "../threads/thread.ts";
import { isPlainObject, type JsonObject } from "../values/kinds.ts";
import { toText } from "../values/text.ts";
import { MockHandle } from "./mock_handle.ts";
import { checkPort, DEFAULT_JOURNAL_SIZE, LOOPBACK, type MockSpec, tlsOf } from "./options.ts";
import { mockWorker, returnWorker, takeWorker } from "./workers.ts";

const OPTIONS = "mock port host ssl cert key arg pathPrefix watch maxContentLength journalSize".split(" ");

/**
 * `karate.start`: takes a mock's path, or an object of options.
 *
 * The mock ends with the scenario, unless later ones can know where it is: its port was given, is part of a
 * `callonce` or `callSingle` result, or has been put in a system property.
 */
export function startInScenario(given: unknown, scenario: Scenario): MockHandle {
  const spec = specOf(isPlainObject(given) ? given : { mock: given }, scenario);
  const fixedPort = spec.port !== 0;
  if (!fixedPort || !host().call("isOwnPort", spec.port)) spec.port = host().call("reservePort", spec.port);
  const instance = takeWorker(spec.port, fixedPort);
  let started;
  try {
    started = mockWorker(instance).call("start", spec, fixedPort ? undefined : instance);
  } catch (error) {
    returnWorker(instance);
    throw error;
  }
  const handle = new MockHandle({ ...started, instance });
  scenario.onEnd(() => {
    const livesOn = fixedPort || Object.values(systemProperties).some((value) => value.includes(`${handle.port}`));
    if (livesOn) handle.disown();
    else handle.release(false);
  });
  return handle;
}

function specOf(options: JsonObject, scenario: Scenario): MockSpec {
  for (const name of Object.keys(options).filter((name) => !OPTIONS.includes(name))) {
    scenario.log("warn", `karate.start ignores the option "${name}"${didYouMean(name, OPTIONS)}`);
  }
  const { mock, port, host, ssl, cert, key, arg, pathPrefix, watch, maxContentLength, journalSize } = options;
  const pathOf = (file: unknown) =>
    file instanceof FeatureReference ? file.source.path : locate(file as string, fileContextOf(scenario));
  const mocks = [mock ?? []].flat();
  if (mocks.length === 0) {
    throw new KarateError("karate.start needs a mock", { hint: "for example: karate.start('users-mock.feature')" });
  }
  if (arg && !isPlainObject(arg)) throw new KarateError(`a mock's arg must be an object, but got ${toText(arg)}`);
  return {
    files: mocks.map(pathOf),
    port: checkPort(port ?? 0),
    host: toText(host ?? LOOPBACK),
    tls: tlsOf(ssl, cert ? pathOf(cert) : undefined, key ? pathOf(key) : undefined),
    arg: arg ? pack(arg) : undefined,
    pathPrefix: pathPrefix ? toText(pathPrefix) : undefined,
    watch: !!watch,
    maxContentLength: countOf("maxContentLength", maxContentLength),
    journalSize: countOf("journalSize", journalSize) ?? DEFAULT_JOURNAL_SIZE,
    owner: scenario.isSharing() ? undefined : thread.id,
  };
}

function countOf(name: string, value: unknown): number | undefined {
  if (value === undefined || value === null) return undefined;
  if (Number.isInteger(value) && value as number > 0) return value as number;
  throw new KarateError(`a mock's ${name} must be a whole number above 0, but got ${toText(value)}`);
}
