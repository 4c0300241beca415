import type { Target } from "./target.ts";

const MASK = "***";
/** A password that is shorter is hidden only where it stands alone, as it may be part of any word. */
const DISTINCT_LENGTH = 8;
const IN_SQL = /\b(password\s*[=(]?\s*|identified\s+(?:with\s+\w+\s+)?by\s+)'(?:[^']|'')*'/gi;

/** Hides the connection's password, and any that a statement such as `CREATE USER` sets. */
export function withoutPasswords(text: string, target: Target): string {
  return withoutOwnPassword(text, target).replace(IN_SQL, `$1'${MASK}'`);
}

export function withoutOwnPassword(text: string, target: Target): string {
  if (target.dialect === "sqlite" || !target.password) return text;
  const { password, user, database } = target;
  // With postgres:postgres@…, masking each "postgres" would garble messages, and tell what the password is.
  if (password === user || password === database) return text;
  const forms = [password, encodeURIComponent(password.toWellFormed()), JSON.stringify(password).slice(1, -1)];
  const any = `(?:${forms.map(RegExp.escape).join("|")})`;
  return text.replace(new RegExp(password.length < DISTINCT_LENGTH ? `(?<!\\w)${any}(?!\\w)` : any, "g"), MASK);
}
