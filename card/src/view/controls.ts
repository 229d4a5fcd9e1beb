/** A load's buttons, and what it has learned. */

import { mdiChartBellCurveCumulative } from "@mdi/js";
import { css, html, LitElement, nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { actionsFor, type Call, choosersFor, isOnlyShown, perform } from "../actions";
import type { Lane, Scene } from "../scene";
import { baseStyles, icon } from "./base";
import "./chooser";
import "./model";

const LEARNING_KINDS = ["water_heater", "heating_cooling", "appliance"];

@customElement("lowtide-controls")
export class LowtideControls extends LitElement {
  static override styles = [
    baseStyles,
    css`
      :host { display: flex; flex-wrap: wrap; gap: 8px; }
      .button { flex: 1 1 auto; gap: 4px; padding: 0 10px 0 6px; white-space: nowrap; }
      .button .icon { color: var(--color); }
      p, lowtide-model { width: 100%; margin: 0; }
    `,
  ];

  @property({ attribute: false }) scene!: Scene;
  @property({ attribute: false }) lane!: Lane;
  @state() private isBusy = false;
  @state() private showsModel = false;

  protected override render(): unknown {
    const { scene, lane, showsModel } = this;
    const toggle = () => {
      this.showsModel = !showsModel;
    };
    const learns =
      scene.options.layout === "full" &&
      LEARNING_KINDS.includes(lane.load.kind) &&
      lane.load.hot_water?.showers !== null;
    // `aria-disabled`, unlike `disabled`, leaves the keyboard's focus where it is.
    return html`
      ${isOnlyShown(scene, lane) ? html`<p class="secondary" role="status">${scene.t("only_shown")}</p>` : nothing}
      ${actionsFor(scene, lane).map(
        ({ label, icon: path, call }) => html`
          <button class="button" aria-disabled=${this.isBusy || !scene.mayAct} @click=${() => this.send(call)}>
            ${icon(path)}${label}
          </button>
        `,
      )}
      ${choosersFor(scene, lane).map((one) => html`<lowtide-chooser .scene=${scene} .chooser=${one}></lowtide-chooser>`)}
      ${learns ? html`<button class="button" aria-expanded=${showsModel} @click=${toggle}>${icon(mdiChartBellCurveCumulative)}${scene.t("learned")}</button>` : nothing}
      ${learns && showsModel ? html`<lowtide-model .scene=${scene} .lane=${lane}></lowtide-model>` : nothing}
    `;
  }

  private async send(call: Call): Promise<void> {
    if (this.isBusy || !this.scene.mayAct) return;
    this.isBusy = true;
    await perform(this.scene, call);
    this.isBusy = false;
  }
}
