/** What a person should know before they trust the plan. */

import { mdiAlertCircleOutline, mdiAlertOutline, mdiInformationOutline } from "@mdi/js";
import { css, html, nothing, type TemplateResult } from "lit";
import { type Call, perform } from "../actions";
import type { Shortfall } from "../data";
import type { Scene } from "../scene";
import { isTextKey } from "../texts";
import { HOUR } from "../time";
import { icon } from "./base";

const ICONS = { info: mdiInformationOutline, warning: mdiAlertOutline, error: mdiAlertCircleOutline };

function alert(level: keyof typeof ICONS, lines: string[], action: unknown = nothing): unknown {
  if (!lines.length) return nothing;
  return html`
    <div class="alert" role="status" style="--color: var(--${level}-color)">
      ${icon(ICONS[level])}
      <div>${lines.map((line) => html`<p>${line}</p>`)}</div>
      ${action}
    </div>
  `;
}

function shortfallText({ t, format, now }: Scene, { kind, name, amount, unit, at }: Shortfall): string {
  const [key, begins] = [`shortfall_${kind}`, Date.parse(at)];
  const amounts: Record<string, string> = { K: format.warming(amount), h: format.duration(amount * HOUR) };
  return t(isTextKey(key) ? key : "shortfall", {
    name: name ?? "Lowtide",
    amount: amounts[unit] ?? format.amount(amount, unit),
    from: begins <= now ? t("from_now") : t("from", { time: format.moment(begins, now) }),
  });
}

/** Something that a person has asked for, with the button that ends it. */
function notice(scene: Scene, text: string, label: string, action: Call["action"], entity_id?: string): unknown {
  const press = () => entity_id && perform(scene, { action, data: { entity_id } });
  return alert("info", [text], scene.mayAct && entity_id ? html`<button @click=${press}>${label}</button>` : nothing);
}

function notices(scene: Scene): unknown[] {
  const { t, format, now, home, lanes, options } = scene;
  const { automatic_control, away_until } = home.plan;
  const [own, when] = [home.entities[home.id] ?? {}, (at: string) => format.moment(Date.parse(at), now)];
  const isOff = !automatic_control && options.layout === "full";
  return [
    isOff && notice(scene, t("automatic_off"), t("turn_on"), "switch.turn_on", own.automatic_control),
    away_until &&
      notice(scene, t("away_until", { time: when(away_until) }), t("back_home"), "button.press", own.back_home),
    ...lanes.map(({ load: { name, hot_water }, entities }) => {
      const text = hot_water?.full_by && t("full_by", { name, time: when(hot_water.full_by) });
      return text && notice(scene, text, t("cancel"), "button.press", entities.cancel_more_hot_water);
    }),
  ].filter(Boolean);
}

/** Until the next plan, the shortfalls may still hold those of a load that was deleted. */
export function shownShortfalls({ home, lanes, options }: Scene): Shortfall[] {
  const owners = [...lanes.map(({ load }) => load.id), ...(options.layout === "full" ? ["grid", "battery"] : [])];
  return home.plan.shortfalls.filter((miss) => owners.includes(miss.load));
}

export function alerts(scene: Scene, isStale: boolean): TemplateResult {
  const { t, options, unknown } = scene;
  const { status, start, battery_faults } = scene.home.plan;
  const isFull = options.layout === "full";
  const warnings = [
    ...unknown.map((entity) => t("unknown_load", { entity })),
    ...(isFull ? battery_faults : []).map(({ mode, error }) =>
      `${t("battery_fault", { mode: scene.stateText("battery_mode", mode) })} ${error ?? ""}`.trim(),
    ),
    ...shownShortfalls(scene).map((miss) => shortfallText(scene, miss)),
  ];
  return html`
    ${isStale ? alert("info", [t("offline")]) : nothing}
    ${status === "no_prices" || status === "failed" ? alert("error", [t(`status_${status}`)]) : nothing}
    ${status === "starting" && !start.length ? alert("info", [t("status_starting")]) : nothing}
    ${status === "fallback" && isFull ? alert("info", [t("status_fallback")]) : nothing}
    ${alert("warning", warnings)} ${notices(scene)}
  `;
}

export const alertStyles = css`
  .alert {
    display: flex;
    align-items: center;
    gap: 10px;
    padding: 10px 12px;
    border-radius: var(--radius);
    background: color-mix(in srgb, var(--color) 13%, transparent);
  }
  .alert .icon { color: var(--color); }
  .alert div { flex: 1; min-width: 0; overflow-wrap: anywhere; }
  .alert p { margin: 0; }
  .alert p + p { margin-top: 4px; }
  .alert button {
    margin: -8px -4px;
    padding: 10px 8px;
    border-radius: var(--radius);
    color: var(--primary-color);
    font-weight: var(--strong);
  }
`;
