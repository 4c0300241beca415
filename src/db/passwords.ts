import type { Scenario } from "../engine/scenario.ts";
import type { Target } from "./target.ts";

const MASK = "***";
/** A password that is shorter is hidden only where it stands alone, as it may be part of any word. */
const DISTINCT_LENGTH = 8;
const NOT_SECRET = ["user", "username", "timeout", "driverClassName"];
const BEFORE_PASSWORD = String
  .raw`\b(password\s+for\s+\S+\s*=\s*|password\s*[=(]?\s*|identified\s+(?:with\s+\w+\s+)?(?:by|as)\s+)`;
const ESCAPED_STRING = String.raw`'(?:[^'\\]|''|\\[^])*'`;
const STANDARD_STRING = "'(?:[^']|'')*'";
const inSql = (...strings: string[]) => new RegExp(`${BEFORE_PASSWORD}(?:${strings.join("|")})`, "gi");
const IN_SQL: Record<Target["dialect"], RegExp> = {
  sqlite: inSql(STANDARD_STRING),
  postgres: inSql(STANDARD_STRING, `e${ESCAPED_STRING}`, String.raw`(?<tag>\$\w*\$)[^]*?\k<tag>`),
  // A double quote straight after "password" ends a key of a logged row.
  mysql: inSql(ESCAPED_STRING, String.raw`(?<=[\s=(])"(?:[^"\\]|""|\\[^])*"`),
};

/** Hides the connection's password, and any that a statement such as `CREATE USER` sets. */
export function withoutPasswords(text: string, target: Target): string {
  return withoutOwnPassword(text, target).replace(IN_SQL[target.dialect], `$1'${MASK}'`);
}

/** Reports show the text of steps, and a feature may have the password written out. */
export function hidePasswordInSteps(scenario: Scenario | undefined, target: Target): void {
  if (target.dialect !== "sqlite" && target.password) hideInSteps(scenario, (text) => withoutOwnPassword(text, target));
}

export function hideInSteps(scenario: Scenario | undefined, hide: (text: string) => string): void {
  if (!scenario?.recording) return;
  const hideAll = () => {
    for (let each: Scenario | undefined = scenario; each; each = each.caller) {
      for (const { step } of each.stepResults) {
        step.text = hide(step.text);
        step.docString &&= hide(step.docString);
      }
    }
  };
  hideAll();
  scenario.onEnd(hideAll);
}

/** Of a URL that could not be read, all but the scheme may be the password. So may the value of a misspelt option. */
export function withoutRefusedLogin(text: string, options: unknown): string {
  const { url, ...others } = typeof options === "string" ? { url: options } : Object(options);
  const secrets = Object.keys(others).filter((key) => !NOT_SECRET.includes(key)).map((key) =>
    String(others[key] ?? "")
  );
  if (typeof url === "string") secrets.unshift(url.replace(/^(jdbc:)?\w+:/i, ""));
  return secrets.filter(Boolean).reduce((rest, secret) => masked(rest, secret), text);
}

function withoutOwnPassword(text: string, target: Target): string {
  if (target.dialect === "sqlite" || !target.password) return text;
  const { password, user, database } = target;
  // With postgres:postgres@…, masking each "postgres" would garble messages, and tell what the password is.
  const isAlsoAName = password === user || password === database;
  return masked(text, password, isAlsoAName ? String.raw`(?<=\w:|[pP]assword["']?\s*[=:]\s*["']?)` : "");
}

function masked(text: string, secret: string, before = ""): string {
  // Encoders differ in which characters they escape.
  const spellings = (character: string) => {
    const percent = new TextEncoder().encode(character).toHex().replace(/../g, "%$&");
    const forms = [percent, percent.toUpperCase(), JSON.stringify(character).slice(1, -1), `\\${character}`, character];
    return `(?:${[...new Set(forms)].map(RegExp.escape).join("|")})`;
  };
  const any = secret.replace(/[^a-z\d]/giu, spellings);
  return text.replace(
    new RegExp(before + (secret.length < DISTINCT_LENGTH ? `(?<!\\w)${any}(?!\\w)` : any), "g"),
    MASK,
  );
}
