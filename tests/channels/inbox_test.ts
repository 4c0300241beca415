import assert from "node:assert/strict";
import * as fc from "fast-check";
import { type Entry, Inbox } from "../../src/channels/inbox.ts";

Deno.test("an inbox gives every entry once and in order, however it is read", async () => {
  const action = fc.oneof(fc.constantFrom("message", "note"), fc.integer({ min: 1, max: 4 }));
  await fc.assert(
    fc.property(fc.array(action, { maxLength: 60 }), (actions) => {
      const inbox = new Inbox();
      const given: Entry[] = [];
      const taken: Entry[] = [];
      actions.forEach((action, at) => {
        if (typeof action === "number") {
          const { entries } = inbox.take(action);
          assert.ok(entries.length <= action);
          return taken.push(...entries);
        }
        given.push(action === "note" ? { note: at } : { message: at });
        return action === "note" ? inbox.note(at) : inbox.add(at, 1);
      });
      inbox.end({ text: "done" });
      for (let ended = false; !ended;) {
        const { entries, ending } = inbox.take(2);
        taken.push(...entries);
        ended = ending !== undefined;
      }
      assert.deepEqual(taken, given);
    }),
    { seed: 6 },
  );
});

Deno.test("an inbox that nobody reads fails rather than growing without end", () => {
  const inbox = new Inbox();
  let stopped = false;
  inbox.onOverflow = () => stopped = true;
  for (let n = 0; n < 4; n++) inbox.add(n, 100 * 1024 * 1024);
  const { entries, ending } = inbox.take(Infinity);
  assert.deepEqual(entries, [{ message: 0 }, { message: 1 }]);
  assert.match(ending!.text, /what is unread is past the limit responseSize/);
  assert.ok(stopped && ending!.failed);
});
