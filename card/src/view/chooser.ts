/** A button that opens the browser's own list. */

import { mdiMenuDown } from "@mdi/js";
import { css, html, LitElement } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { type Chooser, perform } from "../actions";
import type { Scene } from "../scene";
import { baseStyles, icon } from "./base";

/** The arrow keys change a closed list at each press, and only the last choice is meant. */
const CHOICE_SETTLES_MS = 500;

@customElement("lowtide-chooser")
export class LowtideChooser extends LitElement {
  static override styles = [
    baseStyles,
    css`
      :host { flex: 1 1 auto; }
      .button { width: 100%; gap: 4px; padding: 0 6px; white-space: nowrap; }
      .icon { color: var(--color); }
      .icon:last-of-type { color: var(--secondary-text-color); }
      select { position: absolute; inset: 0; width: 100%; opacity: 0; font: inherit; cursor: pointer; }
      option { background: var(--paper); color: var(--primary-text-color); }
    `,
  ];

  @property({ attribute: false }) scene!: Scene;
  @property({ attribute: false }) chooser!: Chooser;
  @state() private chosen?: number;

  private timer?: ReturnType<typeof setTimeout>;

  protected override render(): unknown {
    const { name, icon: path, current, choices, label } = this.chooser;
    const [shown, { mayAct }] = [this.chosen ?? current, this.scene];
    return html`
      <label class="button" aria-disabled=${!mayAct}>
        ${icon(path)}${name}${shown === undefined ? "…" : ` ${label(shown)}`}${icon(mdiMenuDown)}
        <select aria-label=${name} ?disabled=${!mayAct} @change=${this.onChange}>
          <option value="" disabled hidden></option>
          ${choices.map((value) => html`<option value=${value}>${label(value)}</option>`)}
        </select>
      </label>
    `;
  }

  /** A list's value can be set only once its options are there. */
  protected override updated(): void {
    const list = this.renderRoot.querySelector("select");
    const value = String(this.chosen ?? this.chooser.current ?? "");
    if (list && list.value !== value) list.value = value;
  }

  private onChange(event: Event): void {
    const [value, { call }] = [Number((event.target as HTMLSelectElement).value), this.chooser];
    this.chosen = value;
    clearTimeout(this.timer);
    this.timer = setTimeout(async () => {
      await perform(this.scene, call(value));
      if (this.chosen === value) this.chosen = undefined;
    }, CHOICE_SETTLES_MS);
  }
}
