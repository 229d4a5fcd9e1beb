/** Keeps the answer of an action fresh for as long as its element is shown. */

import type { ReactiveController, ReactiveControllerHost } from "lit";
import { ask } from "./actions";
import type { Scene } from "./scene";
import { MINUTE } from "./time";

export class AnswerController<T> implements ReactiveController {
  value?: T;
  hasFailed = false;
  private asked = { home: "", at: 0 };

  constructor(
    private host: ReactiveControllerHost & { scene: Scene },
    private service: Parameters<typeof ask>[1],
  ) {
    host.addController(this);
  }

  hostUpdate(): void {
    const { scene } = this.host;
    if (scene.home.id === this.asked.home && Math.abs(scene.now - this.asked.at) < MINUTE) return;
    this.asked = { home: scene.home.id, at: scene.now };
    ask<T>(scene, this.service)
      .then((value) => Object.assign(this, { value, hasFailed: false }))
      .catch(() => Object.assign(this, { hasFailed: true }))
      .finally(() => this.host.requestUpdate());
  }
}
