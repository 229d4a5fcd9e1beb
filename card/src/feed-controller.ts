import type { ReactiveController, ReactiveElement } from "lit";
import { Feed } from "./feed";
import type { Hass } from "./hass";

/** Watches the feed while an element is on the page, and redraws that on each change. */
export class FeedController implements ReactiveController {
  feed?: Feed;
  private unwatch?: () => void;

  constructor(
    private host: ReactiveElement & { hass?: Hass },
    private onChange: () => void,
  ) {
    host.addController(this);
  }

  hostConnected(): void {
    this.hostUpdate();
    this.onChange();
  }

  hostUpdate(): void {
    if (this.unwatch || !this.host.hass || !this.host.isConnected) return;
    this.feed = Feed.of(this.host.hass.connection);
    this.unwatch = this.feed.watch(this.onChange);
  }

  hostDisconnected(): void {
    this.unwatch?.();
    this.unwatch = undefined;
  }
}
