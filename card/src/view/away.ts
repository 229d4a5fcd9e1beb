/** The button that tells Lowtide until when nobody is home. */

import { mdiBagSuitcaseOutline } from "@mdi/js";
import { css, html, LitElement, nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { perform } from "../actions";
import type { Scene } from "../scene";
import { baseStyles, icon } from "./base";

@customElement("lowtide-away")
export class LowtideAway extends LitElement {
  static override styles = [
    baseStyles,
    css`
      :host { display: contents; }
      .button { min-height: 36px; }
      form { display: flex; flex-wrap: wrap; align-items: center; justify-content: flex-end; gap: 8px; width: 100%; }
      input { margin-inline-start: 4px; min-height: 36px; padding: 0 8px; border: 1px solid var(--divider-color); border-radius: var(--radius); background: none; color: inherit; font: inherit; }
    `,
  ];

  @property({ attribute: false }) scene!: Scene;
  @state() private isOpen = false;

  private get entityId(): string | undefined {
    return this.scene.home.entities[this.scene.home.id]?.away_until;
  }

  protected override render(): unknown {
    const { t, mayAct, home } = this.scene;
    const hasUse = home.plan.loads.some(({ kind }) => kind === "water_heater" || kind === "heating_cooling");
    if (!this.entityId || !mayAct || !hasUse) return nothing;
    const toggle = () => {
      this.isOpen = !this.isOpen;
    };
    const form = html`
      <form @submit=${this.onSubmit}>
        <label>${t("back_on")} <input type="datetime-local" name="until" required></label>
        <button class="button">${t("confirm")}</button>
      </form>
    `;
    return html`
      <button class="button" aria-expanded=${this.isOpen} @click=${toggle}>${icon(mdiBagSuitcaseOutline)}${t("away")}</button>
      ${this.isOpen ? form : nothing}
    `;
  }

  /** A time with no offset is one on the home's own clock. */
  private onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    const [datetime, entity_id] = [String(new FormData(event.target as HTMLFormElement).get("until")), this.entityId];
    if (entity_id) perform(this.scene, { action: "datetime.set_value", data: { entity_id, datetime } });
    this.isOpen = false;
  }
}
