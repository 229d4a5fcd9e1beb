/** What all parts of the card look like. Colours, type and radii come from the theme. */

import { css, html, type TemplateResult } from "lit";

export const icon = (path: string): TemplateResult =>
  html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${path}></path></svg>`;

/** A row of buttons, of which one is pressed. */
export const segments = <T extends string>(
  keys: readonly T[],
  chosen: T,
  label: (key: T) => string,
  choose: (key: T) => void,
): TemplateResult => html`
  <div class="segments">
    ${keys.map((key) => html`<button aria-pressed=${key === chosen} @click=${() => choose(key)}>${label(key)}</button>`)}
  </div>
`;

export const baseStyles = css`
  :host {
    display: block;
    --small: var(--ha-font-size-s, 12px);
    --medium: var(--ha-font-size-m, 14px);
    --large: var(--ha-font-size-l, 16px);
    --strong: var(--ha-font-weight-medium, 500);
    --radius: var(--ha-border-radius-lg, 12px);
    --wash: color-mix(in srgb, var(--primary-text-color) 5%, transparent);
    --paper: var(--card-background-color, #fff);
  }
  * { box-sizing: border-box; }
  ha-card { height: 100%; }
  .content {
    display: flex;
    flex-direction: column;
    gap: 12px;
    padding: 12px;
    font-size: var(--medium);
    line-height: 1.35;
  }
  .content.titled { margin-top: -8px; padding-top: 0; }
  button {
    padding: 0;
    border: 0;
    background: none;
    color: inherit;
    font: inherit;
    text-align: start;
    cursor: pointer;
    -webkit-tap-highlight-color: transparent;
  }
  :focus-visible, .button:has(:focus-visible) { outline: 2px solid var(--primary-color); outline-offset: 1px; }
  .icon { flex: none; width: 20px; height: 20px; fill: currentColor; }
  .secondary { color: var(--secondary-text-color); font-size: var(--small); }
  .clipped { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  .button {
    position: relative;
    display: inline-flex;
    align-items: center;
    justify-content: center;
    gap: 6px;
    min-height: 40px;
    padding: 0 12px;
    border-radius: var(--radius);
    background: color-mix(in srgb, var(--disabled-color, #bdbdbd) 20%, transparent);
    font-weight: var(--strong);
    transition: background 0.18s;
  }
  @media (hover: hover) {
    .button:hover { background: color-mix(in srgb, var(--disabled-color, #bdbdbd) 40%, transparent); }
  }
  .button[aria-disabled="true"] { opacity: 0.5; cursor: default; }
  .segments { display: inline-flex; padding: 2px; border-radius: var(--radius); background: var(--wash); }
  .segments button { min-height: 32px; padding: 0 10px; border-radius: calc(var(--radius) - 2px); color: var(--secondary-text-color); }
  .segments [aria-pressed="true"] { background: var(--paper); color: var(--primary-text-color); font-weight: var(--strong); }
  @media (prefers-reduced-motion) {
    * { animation: none !important; transition: none !important; }
  }
`;
