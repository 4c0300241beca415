// Members that carry values between JavaScript and Java on the JVM. Here there is one kind of value.
import { KarateError } from "../base/errors.ts";
import { registry } from "../engine/capability.ts";
import { currentScenario } from "../engine/current.ts";
import { toJsonValue } from "../engine/steps/variables.ts";
import { javaType } from "../java/java_type.ts";
import { isPlainObject, keysOf, setOwn, typeOf } from "../values/kinds.ts";

const same = (value: unknown) => value;

/** Karate 1 also has these properties as Java's getters: `karate.getEnv()`. */
const GETTERS =
  "Env Feature Info Logger Os PrevRequest Properties Request Response Scenario ScenarioOutline Tags TagValues";

export const javaMembers = {
  ...Object.fromEntries(
    GETTERS.split(" ").map((name) => [`get${name}`, () => registry.karate[name[0].toLowerCase() + name.slice(1)]]),
  ),
  toJava: same,
  toJs: same,
  wrapFunction: same,
  toMap: (value: unknown) => typeOf(value) === "object" ? mapOf(value) : value,
  toList: (value: unknown) => typeOf(value) === "object" ? [...value as Iterable<unknown>] : value,

  /** A new instance of the class, given each member of the JSON through a setter or a field. */
  toBean(json: unknown, className: string): unknown {
    const members = toJsonValue(json);
    if (!isPlainObject(members)) throw new KarateError(`karate.toBean needs an object, but got a ${typeOf(json)}`);
    const bean = Reflect.construct(javaType(className) as CallableFunction, []);
    for (const key of keysOf(members)) {
      const setter = `set${key.charAt(0).toUpperCase()}${key.slice(1)}`;
      // Java's maps look like JSON objects.
      if (isPlainObject(bean)) setOwn(bean, key, members[key]);
      else if (setter in bean) bean[setter](members[key]);
      else if (key in bean && key !== "__proto__") bean[key] = members[key];
      else currentScenario().log("warn", `karate.toBean left out "${key}", which ${className} does not have`);
    }
    return bean;
  },

  getEngine(): never {
    throw new KarateError("karate.getEngine() gives the Java objects inside JVM Karate, which do not exist here", {
      hint: "use karate.get, karate.set, karate.config or karate.scenario",
    });
  },
};

function mapOf(value: unknown): unknown {
  return value instanceof Map ? Object.fromEntries(value) : toJsonValue(value);
}
