/** One subscription for all cards on a page, which comes back after a lost connection or a restart. */

import type { Home } from "./data";
import type { Connection } from "./hass";

const FIRST_RETRY_MS = 1000;
const SLOWEST_RETRY_MS = 15_000;

const feeds = new WeakMap<Connection, Feed>();

export class Feed {
  /** Undefined until the first answer. Afterwards the last one stays, while the connection is down too. */
  homes?: Home[];
  error?: { code?: string; message?: string };

  private listeners = new Set<() => void>();
  private unsubscribe?: () => Promise<void>;
  private attempt = 0;
  private failures = 0;
  private timer?: ReturnType<typeof setTimeout>;

  static of(connection: Connection): Feed {
    const feed = feeds.get(connection) ?? new Feed(connection);
    feeds.set(connection, feed);
    return feed;
  }

  private constructor(private connection: Connection) {
    // The connection would resubscribe by itself, but only once: too early, when Home Assistant is still starting.
    connection.addEventListener("ready", () => this.subscribe());
    connection.addEventListener("disconnected", () => {
      // The subscription's id means something else on the next socket.
      this.unsubscribe = undefined;
      this.stop();
    });
  }

  /** Calls the listener on each change, until the result is called. */
  watch(listener: () => void): () => void {
    this.listeners.add(listener);
    if (this.listeners.size === 1) this.subscribe();
    return () => {
      this.listeners.delete(listener);
      if (!this.listeners.size) this.stop();
    };
  }

  async subscribe(): Promise<void> {
    this.stop();
    if (!this.listeners.size || !this.connection.connected) return;
    const attempt = this.attempt;
    try {
      const unsubscribe = await this.connection.subscribeMessage<{ homes: Home[] }>(
        (event) => attempt === this.attempt && this.receive(event.homes),
        { type: "lowtide/subscribe_homes" },
        { resubscribe: false },
      );
      if (attempt === this.attempt) this.unsubscribe = unsubscribe;
      else await unsubscribe();
    } catch (error) {
      if (attempt !== this.attempt) return;
      this.error = typeof error === "object" && error ? error : {};
      this.timer = setTimeout(
        () => this.subscribe(),
        Math.min(FIRST_RETRY_MS * 2 ** this.failures++, SLOWEST_RETRY_MS),
      );
      this.notify();
    }
  }

  private stop(): void {
    this.attempt++;
    clearTimeout(this.timer);
    // It fails only when the socket has closed, which ends the subscription as well.
    this.unsubscribe?.().catch(() => undefined);
    this.unsubscribe = undefined;
  }

  private receive(changes: Home[]): void {
    this.homes = changes.map((change) => ({ ...this.homes?.find((home) => home.id === change.id), ...change }));
    this.error = undefined;
    this.failures = 0;
    this.notify();
  }

  private notify(): void {
    for (const listener of this.listeners) listener();
  }
}
