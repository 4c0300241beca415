import { PACK_HANDLE } from "../engine/transfer/packed.ts";
import type { AnySession } from "./session.ts";

/** Not a plain object, so that copying a variable does not copy the session. */
class ChannelSession {}

/** A session as scripts see it: its settings and members only. Setting anything else is an error, not a new key. */
export function scriptView(session: AnySession): object {
  return new Proxy(new ChannelSession(), {
    get(target, name) {
      if (name === PACK_HANDLE) return () => ({ url: import.meta.resolve("./sessions.ts"), state: session.pack() });
      if (name === "toString" || name === "toJSON") return () => `[${session.name} session]`;
      if (typeof name === "symbol") return undefined;
      if (Object.hasOwn(session.rules, name)) return session.get(name);
      if (!session.members.includes(name)) return Reflect.get(target, name);
      const member = Reflect.get(session, name);
      return typeof member === "function" ? member.bind(session) : member;
    },
    set(_target, name, value) {
      session.set(String(name), value);
      return true;
    },
  });
}
