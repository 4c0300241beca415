import { KarateError } from "../../base/errors.ts";
import type { Auth } from "../../http/message.ts";
import type { Field } from "../../http/url.ts";
import { isPlainObject, type JsonObject } from "../../values/kinds.ts";
import type { ConfigKey } from "../capability.ts";
import { wrongValue } from "../steps/configure.ts";
import { httpConfig } from "./config.ts";
import { asTexts, optionalText } from "./config_values.ts";

export const configureAuth: Record<string, ConfigKey> = {
  auth(value, scenario) {
    httpConfig(scenario).auth = readAuth("auth", value);
  },
  ntlmAuth(value, scenario) {
    const config = httpConfig(scenario);
    if (value !== null || config.auth?.type === "ntlm") config.auth = readAuth("ntlmAuth", value, "ntlm");
  },
};

function readAuth(what: string, value: unknown, impliedType?: string): Auth | undefined {
  if (value === null || value === undefined) return undefined;
  // Not `wrongValue`: text given here is likely a secret.
  if (!isPlainObject(value)) throw new KarateError(`configure ${what} needs null, or an object with a type`);
  const type = impliedType ?? optionalText(value.type)?.toLowerCase();
  const required = (...names: string[]) => {
    const text = optionalText(names.map((name) => value[name]).find((given) => given !== null && given !== undefined));
    if (text === undefined) throw new KarateError(`configure ${what} of type ${type} needs ${names[0]}`);
    return text;
  };
  switch (type) {
    case "basic":
      return { type, username: required("username"), password: required("password") };
    case "bearer":
      return { type, token: required("token") };
    case "ntlm": {
      const [domain, workstation] = [value.domain, value.workstation].map(optionalText);
      return { type, username: required("username"), password: required("password"), domain, workstation };
    }
    case "oauth2":
      if ((value.grantType ?? "client_credentials") !== "client_credentials") {
        throw wrongValue(`${what}.grantType`, "only 'client_credentials'", value.grantType);
      }
      return {
        type,
        tokenUrl: required("tokenUrl", "accessTokenUrl"),
        clientId: required("clientId"),
        clientSecret: optionalText(value.clientSecret),
        clientAuthentication: value.clientAuthentication === "basic" ? "basic" : "body",
        fields: tokenFields(value),
      };
    default:
      throw wrongValue(`${what}.type`, "basic, bearer, oauth2 or ntlm", type);
  }
}

function tokenFields(options: JsonObject): Field[] {
  return ["scope", "audience", "resource"]
    .map((name): Field => [name, asTexts(options[name]).join(" ")])
    .filter(([, text]) => text !== "");
}
