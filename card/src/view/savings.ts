/** What was saved, by day or by month, and by whom. */

import { css, html, LitElement, nothing, type TemplateResult } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { AnswerController } from "../answer-controller";
import type { Period, Savings, Tally } from "../data";
import type { Scene } from "../scene";
import { baseStyles, segments } from "./base";

const SPANS = ["days", "months"] as const;
const SHOWN = { days: 14, months: 12 };
const nameOf = ({ date, month }: Period) => date ?? month ?? "";

@customElement("lowtide-savings")
export class LowtideSavings extends LitElement {
  static override styles = [
    baseStyles,
    css`
      :host { display: flex; flex-direction: column; gap: 10px; }
      p { margin: 0; }
      .between { display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: 8px; }
      strong { font-size: var(--large); font-weight: var(--strong); }
      .bars { display: flex; justify-content: center; gap: 3px; height: 90px; }
      .bars button { position: relative; flex: 0 1 56px; border-radius: 4px; background: var(--wash); }
      .bars i { position: absolute; inset-inline: 0; min-height: 2px; border-radius: 4px; background: var(--color); opacity: 0.45; }
      .bars [aria-pressed="true"] i { opacity: 1; }
      table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
      th, td { padding: 6px 0 6px 8px; text-align: end; font-weight: normal; white-space: nowrap; }
      th:first-child { padding-left: 0; text-align: start; white-space: normal; overflow-wrap: anywhere; }
      tbody tr { border-top: 1px solid var(--wash); }
      th .secondary { display: block; }
    `,
  ];

  @property({ attribute: false }) scene!: Scene;
  @state() private span: (typeof SPANS)[number] = "days";
  @state() private chosen?: string;
  private savings = new AnswerController<Savings>(this, "get_savings");

  protected override render(): unknown {
    const { t, format } = this.scene;
    const { value, hasFailed } = this.savings;
    const periods = value?.[this.span].slice(-SHOWN[this.span]) ?? [];
    const period = periods.find((one) => nameOf(one) === this.chosen) ?? periods.at(-1);
    if (!value || !period)
      return html`<p class="secondary">${t(hasFailed ? "no_answer" : value ? "nothing_saved" : "waiting")}</p>`;
    const choose = (span: (typeof SPANS)[number]) => {
      this.span = span;
    };
    return html`
      <div class="between">
        <span>${format.period(nameOf(period))} <strong>${this.money(period.saved)}</strong></span>
        ${segments(SPANS, this.span, t, choose)}
      </div>
      ${this.bars(periods, period)} ${this.table(value, period)}
    `;
  }

  private money(value: number): string {
    return this.scene.format.money(value, this.scene.home.plan.currency);
  }

  private price(value: number | null): string {
    return value === null ? "–" : this.scene.format.price(value, this.scene.home.plan.currency);
  }

  private bars(periods: Period[], shown: Period): TemplateResult {
    const values = periods.map(({ saved }) => saved);
    const [low, high] = [Math.min(...values, 0), Math.max(...values, 0.01)];
    const percent = (value: number) => (100 * value) / (high - low);
    const bar = (period: Period) => {
      const label = `${this.scene.format.period(nameOf(period))}: ${this.money(period.saved)}`;
      const place = `bottom: ${percent(Math.min(period.saved, 0) - low)}%; height: ${percent(Math.abs(period.saved))}%`;
      const choose = () => {
        this.chosen = nameOf(period);
      };
      return html`
        <button aria-label=${label} title=${label} aria-pressed=${period === shown} @click=${choose}>
          <i style="${place}; --color: var(--${period.saved < 0 ? "error" : "success"}-color)"></i>
        </button>
      `;
    };
    return html`<div class="bars">${periods.map(bar)}</div>`;
  }

  private table({ loads }: Savings, period: Period): TemplateResult {
    const { t, format, lanes } = this.scene;
    const row = (name: string, tally: Tally, isEstimated: boolean) => html`
      <tr>
        <th scope="row">
          ${name}
          ${tally.would_have_saved ? html`<span class="secondary">${t("would_save", { money: this.money(tally.would_have_saved) })}</span>` : nothing}
        </th>
        <td>${format.number(tally.energy_kwh, 1)}</td>
        <td>${this.price(tally.price_paid)}</td>
        <td>${isEstimated ? "≈\u00a0" : ""}${this.money(tally.saved)}</td>
      </tr>
    `;
    const shown = lanes.flatMap(({ load: { id, name } }) => {
      const tally = period.loads[id];
      return tally ? [{ name, tally, isEstimated: loads[id]?.estimated ?? false }] : [];
    });
    return html`
      <table>
        <thead><tr class="secondary"><th></th><th>kWh</th><th>${t("price_paid")}</th><th>${t("saved")}</th></tr></thead>
        <tbody>
          ${shown.map(({ name, tally, isEstimated }) => row(name, tally, isEstimated))}
          ${period.battery ? row(t("battery"), period.battery, false) : nothing}
        </tbody>
      </table>
      <p>${t("paid_beside_mean", { paid: this.price(period.price_paid), mean: this.price(period.mean_price) })}</p>
      ${shown.some(({ isEstimated }) => isEstimated) ? html`<p class="secondary">${t("estimate_note")}</p>` : nothing}
    `;
  }
}
