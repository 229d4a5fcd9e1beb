import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as settle } from "node:timers/promises";
import { Feed } from "../src/feed";
import type { Connection } from "../src/hass";

class Socket extends EventTarget implements Connection {
  connected = true;
  refusal?: { code: string };
  subscribers = new Set<(event: never) => void>();
  unsubscribed = 0;

  async subscribeMessage<T>(callback: (event: T) => void) {
    if (this.refusal) throw this.refusal;
    this.subscribers.add(callback);
    return async () => {
      this.unsubscribed++;
      this.subscribers.delete(callback);
    };
  }

  send(...homes: object[]) {
    for (const callback of this.subscribers) callback({ homes } as never);
  }

  set(connected: boolean) {
    this.connected = connected;
    this.subscribers.clear();
    this.dispatchEvent(new Event(connected ? "ready" : "disconnected"));
  }
}

test("cards share one subscription, which ends with the last of them", async () => {
  const socket = new Socket();
  const stops = [Feed.of(socket).watch(() => {}), Feed.of(socket).watch(() => {})];
  await settle();
  const counts = stops.map((stop) => [socket.subscribers.size, stop()][0]);
  assert.deepEqual([...counts, socket.subscribers.size], [1, 1, 0]);
});

test("a card that leaves before the answer leaves no subscription behind", async () => {
  const socket = new Socket();
  Feed.of(socket).watch(() => {})();
  await settle();
  assert.equal(socket.subscribers.size, 0);
});

test("an event changes only the parts that it has, and drops the homes that it lacks", () => {
  const socket = new Socket();
  Feed.of(socket).watch(() => {});
  socket.send({ id: "a", name: "A", state: "starting" }, { id: "b" });
  socket.send({ id: "a", state: "running" });
  assert.deepEqual(Feed.of(socket).homes, [{ id: "a", name: "A", state: "running" }]);
});

test("after a restart it keeps the last plan, and asks until Lowtide has loaded", async ({ mock }) => {
  mock.timers.enable({ apis: ["setTimeout"] });
  const socket = new Socket();
  const feed = Feed.of(socket);
  feed.watch(() => {});
  await settle();
  socket.send({ id: "a" });

  socket.set(false);
  socket.refusal = { code: "unknown_command" };
  socket.set(true);
  await settle();
  assert.deepEqual([feed.homes, feed.error], [[{ id: "a" }], { code: "unknown_command" }]);

  socket.refusal = undefined;
  mock.timers.tick(1000);
  socket.send({ id: "a", name: "A" });
  assert.deepEqual([feed.homes, feed.error, socket.unsubscribed], [[{ id: "a", name: "A" }], undefined, 0]);
});
