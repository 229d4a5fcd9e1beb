/** A load's buttons. */

import { mdiFlagCheckered, mdiMenuDown } from "@mdi/js";
import { css, html, LitElement, nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { actionsFor, type Call, type Deadline, deadlineFor, perform } from "../actions";

import type { Lane, Scene } from "../scene";
import { baseStyles, icon } from "./base";

/** The arrow keys change a closed list at each press, and only the last choice is meant. */
const CHOICE_SETTLES_MS = 500;

@customElement("lowtide-controls")
export class LowtideControls extends LitElement {
  static override styles = [
    baseStyles,
    css`
      :host { display: flex; flex-wrap: wrap; gap: 8px; }
      .button { flex: 1 1 auto; gap: 4px; padding: 0 10px 0 6px; white-space: nowrap; }
      .button .icon:first-child { color: var(--color); }
      
      .button .icon:last-of-type:not(:first-child) { margin: 0 -4px; color: var(--secondary-text-color); }
      select { position: absolute; inset: 0; width: 100%; opacity: 0; font: inherit; cursor: pointer; }
      option { background: var(--paper); color: var(--primary-text-color); }
    `,
  ];

  @property({ attribute: false }) scene!: Scene;
  @property({ attribute: false }) lane!: Lane;
  @state() private isBusy = false;
  @state() private chosen?: number;

  private timer?: ReturnType<typeof setTimeout>;

  protected override render(): unknown {
    const { scene, lane } = this;

    const deadline = deadlineFor(scene, lane);

    // `aria-disabled`, unlike `disabled`, leaves the keyboard's focus where it is.
    return html`
      ${actionsFor(scene, lane).map(
        ({ label, icon: path, call }) => html`
          <button class="button" aria-disabled=${this.isBusy || !scene.mayAct} @click=${() => this.send(call)}>
            ${icon(path)}${label}
          </button>
        `,
      )}
      ${deadline ? this.deadlineChooser(deadline) : nothing}
    `;
  }

  private deadlineChooser(deadline: Deadline): unknown {
    const { t, mayAct } = this.scene;
    const shown = this.chosen ?? deadline.current;
    const onChange = (event: Event) => this.choose(deadline, Number((event.target as HTMLSelectElement).value));
    return html`
      <label class="button" aria-disabled=${!mayAct}>
        ${icon(mdiFlagCheckered)}${t("finish_by")}${shown ? ` ${deadline.label(shown)}` : "…"}${icon(mdiMenuDown)}
        <select aria-label=${t("finish_by")} ?disabled=${!mayAct} @change=${onChange}>
          <option value="" disabled hidden></option>
          ${deadline.choices.map((instant) => html`<option value=${instant}>${deadline.label(instant)}</option>`)}
        </select>
      </label>
    `;
  }

  /** A list's value can be set only once its options are there. */
  protected override updated(): void {
    const list = this.renderRoot.querySelector("select");
    const value = String(this.chosen ?? (Date.parse(this.lane.load.finish_by ?? "") || ""));
    if (list && list.value !== value) list.value = value;
  }

  private choose(deadline: Deadline, instant: number): void {
    this.chosen = instant;
    clearTimeout(this.timer);
    this.timer = setTimeout(async () => {
      await perform(this.scene, deadline.call(instant));
      if (this.chosen === instant) this.chosen = undefined;
    }, CHOICE_SETTLES_MS);
  }

  private async send(call: Call): Promise<void> {
    if (this.isBusy || !this.scene.mayAct) return;
    this.isBusy = true;
    await perform(this.scene, call);
    this.isBusy = false;
  }
}
