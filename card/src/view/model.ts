/** Whether a load's model is right: its last day as predicted and as measured, and what it has learned. */

import { css, html, LitElement, nothing, svg, type TemplateResult } from "lit";
import { customElement, property } from "lit/decorators.js";
import { AnswerController } from "../answer-controller";
import { Axis } from "../axis";
import type { Comparison, Models } from "../data";
import type { Lane, Scene } from "../scene";
import { baseStyles } from "./base";
import { canvas, Plot } from "./plot";

@customElement("lowtide-model")
export class LowtideModel extends LitElement {
  static override styles = [
    baseStyles,
    css`
      :host { padding: 10px 12px; border-radius: var(--radius); background: var(--wash); box-sizing: border-box; }
      ul { margin: 0; padding-inline-start: 18px; }
      figure { margin: 0 0 10px; }
      .chart { position: relative; height: 80px; margin: 4px 0; border-bottom: 1px solid var(--divider-color); }
      .chart span { position: absolute; left: 0; }
      .canvas { position: absolute; inset: 0; width: 100%; height: 100%; overflow: visible; }
      path { fill: none; stroke: var(--color); stroke-width: 2; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
      path.predicted { stroke: var(--secondary-text-color); stroke-width: 1.5; stroke-dasharray: 4 2; }
      .between { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 8px; }
      i { display: inline-block; width: 14px; margin: 0 4px 3px 8px; border-top: 2px solid var(--color); }
      i.predicted { border-top: 2px dashed var(--secondary-text-color); }
    `,
  ];

  @property({ attribute: false }) scene!: Scene;
  @property({ attribute: false }) lane!: Lane;
  private models = new AnswerController<Models>(this, "get_models");

  protected override render(): unknown {
    const { value, hasFailed } = this.models;
    const model = value?.loads[this.lane.load.id];
    if (!model) return this.scene.t(hasFailed ? "no_answer" : value ? "nothing_learned" : "waiting");
    return html`
      ${model.last_day && model.last_day.end.length > 1 ? this.comparison(model.last_day) : nothing}
      <ul>${model.learned.map((line) => html`<li>${line}</li>`)}</ul>
    `;
  }

  private comparison({ quantity, unit, end, predicted, measured }: Comparison): TemplateResult {
    const { t, format, now } = this.scene;
    const times = end.map((at) => Date.parse(at));
    const [first = now, last = now] = [times[0], times.at(-1)];
    const points = (values: (number | null)[]) =>
      values.flatMap((value, index) => (value === null ? [] : [{ at: times[index] ?? now, value }]));
    const values = [...points(predicted), ...points(measured)].map(({ value }) => value);
    const low = quantity === "hot_water" ? 0 : Math.floor(Math.min(...values));
    const high = Math.max(Math.ceil(Math.max(...values)), low + 1);
    const plot = new Plot(new Axis(first, last, last), low, high);
    const total = (all: (number | null)[]) =>
      quantity === "hot_water"
        ? ` ${format.amount(
            points(all).reduce((sum, { value }) => sum + value, 0),
            unit,
            0,
          )}`
        : "";
    return html`
      <figure class="secondary">
        <figcaption class="between">
          <span>${t(`last_day_${quantity}`)}</span>
          <span><i class="predicted"></i>${t("predicted")}${total(predicted)}<i></i>${t(quantity === "hot_water" ? "read" : "measured")}${total(measured)}</span>
        </figcaption>
        <div class="chart">
          ${canvas(svg`<path class="predicted" d=${plot.line(points(predicted))} /><path d=${plot.line(points(measured))} />`)}
          <span style="top: 0">${format.amount(high, unit, 0)}</span>
          ${low ? html`<span style="bottom: 0">${format.amount(low, unit, 0)}</span>` : nothing}
        </div>
        <div class="between"><span>${format.moment(first, now)}</span><span>${format.moment(last, now)}</span></div>
      </figure>
    `;
  }
}
