/** The card while it has no plan to show: loading, empty, or in error. */

import { mdiAlertCircleOutline, mdiPauseCircleOutline, mdiPowerPlugOutline, mdiWaves } from "@mdi/js";
import { css, html, nothing, type TemplateResult } from "lit";
import type { Options } from "../config";
import type { Home } from "../data";
import { navigate } from "../hass";
import type { TextKey, Translate } from "../texts";
import { icon } from "./base";

const SETTINGS = "/config/integrations/integration/lowtide";
const SET_UP = "/config/integrations/dashboard/add?domain=lowtide";

interface Context {
  t: Translate;
  isAdmin: boolean;
}

function message(path: string, title: string, hint: string | undefined, action: unknown): TemplateResult {
  return html`
    <div class="message ${path === mdiAlertCircleOutline ? "error" : ""}" role="status">
      <div class="emblem">${icon(path)}</div>
      <strong>${title}</strong>
      ${hint ? html`<p>${hint}</p>` : nothing} ${action}
    </div>
  `;
}

const link = ({ t, isAdmin }: Context, label: TextKey, path: string) =>
  isAdmin ? html`<button class="button" @click=${() => navigate(path)}>${t(label)}</button>` : nothing;

export function noHome(context: Context, hasOthers: boolean): TemplateResult {
  const { t, isAdmin } = context;
  const hint = !isAdmin ? "no_home_for_user" : hasOthers ? "home_gone_hint" : "no_home_hint";
  return message(mdiWaves, t("no_home"), t(hint), hasOthers ? nothing : link(context, "set_up", SET_UP));
}

export function noLoads(context: Context): TemplateResult {
  const { t } = context;
  return message(mdiPowerPlugOutline, t("no_loads"), t("no_loads_hint"), link(context, "add_load", SETTINGS));
}

export function notRunning(context: Context, { state, name }: Home): TemplateResult {
  const { t } = context;
  const hasFailed = state === "failed";
  return message(
    hasFailed ? mdiAlertCircleOutline : mdiPauseCircleOutline,
    t(hasFailed ? "home_failed" : "home_disabled", { name }),
    t("not_planning"),
    link(context, "open_settings", SETTINGS),
  );
}

export function failure({ t }: Context, reason: string | undefined, retry: () => void): TemplateResult {
  const button = html`<button class="button" @click=${retry}>${t("retry")}</button>`;
  return message(mdiAlertCircleOutline, t("error"), reason, button);
}

export function loading({ t }: Context, { layout }: Options): TemplateResult {
  const row = html`<div class="bones"><i class="round"></i><i class="line"></i></div><i></i>`;
  return html`
    <div class="skeleton" role="progressbar" aria-label=${t("loading")}>
      ${layout === "compact" ? row : html`<div class="bones"><i></i><i></i><i></i></div>${row}${row}${row}`}
    </div>
  `;
}

export const stateStyles = css`
  .message {
    display: flex;
    flex-direction: column;
    align-items: center;
    gap: 6px;
    padding: 20px 12px;
    text-align: center;
    overflow-wrap: anywhere;
    --color: var(--primary-color);
  }
  .message.error { --color: var(--error-color); }
  .message strong { font-size: var(--large); font-weight: var(--strong); }
  .message p { max-width: 360px; margin: 0; color: var(--secondary-text-color); }
  .message .button { margin-top: 10px; padding: 0 16px; }
  .emblem {
    margin-bottom: 6px;
    padding: 12px;
    border-radius: 50%;
    background: color-mix(in srgb, var(--color) 18%, transparent);
    color: var(--color);
  }
  .emblem .icon { display: block; width: 28px; height: 28px; }
  .skeleton { display: grid; gap: 10px; animation: breathe 1s ease-in-out infinite alternate; }
  .skeleton i { height: 64px; border-radius: var(--radius); background: var(--wash); }
  .bones { display: flex; align-items: center; gap: 10px; }
  .bones i { flex: 1; }
  .bones .round { flex: 0 0 36px; height: 36px; border-radius: 50%; }
  .bones .line { flex: 0 0 40%; height: 14px; }
  @keyframes breathe { to { opacity: 0.45; } }
`;
