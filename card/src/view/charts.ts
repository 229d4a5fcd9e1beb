/** The rows that are curves: price, solar, battery, and a tank's or room's temperature. */

import { mdiCashMultiple, mdiHomeBattery, mdiTransmissionTower, mdiWhiteBalanceSunny } from "@mdi/js";
import { html, nothing, svg, type TemplateResult } from "lit";
import type { Lane, Scene } from "../scene";
import { curve, type Price, prices, type Step, stepAt, steps, valueAt } from "../series";

import { canvas, corners, highest, isWorthDrawing, lowest, Plot, pointsOf, stretches, visible } from "./plot";

export interface Chart {
  drawing: TemplateResult;
  /** In words, at any instant. */
  reading(instant: number): string | undefined;
}

export interface HomeChart extends Chart {
  key: "price" | "solar" | "battery" | "grid";
  icon: string;
  color: string;
}

/** The share of a row that is kept free above a curve, for its highest value. */
const HEADROOM = 0.3;

/** How far a note's text may reach to each side, and so has to clear the curve. */
const NOTE_REACH_PERCENT = 6;

/** A tank's plan is for its mean temperature. A sensor that is further from that shows another layer. */
const SENSOR_OFF_MEAN_K = 4;

const middle = ({ start, end, value }: Step) => ({ at: (start + end) / 2, value });

/** From the theme's green through its amber to its red. */
function priceColor(share: number): string {
  const [from, to, part] = share < 0.5 ? ["success", "warning", 2 * share] : ["warning", "error", 2 * share - 1];
  return `color-mix(in srgb, var(--${to}-color) ${Math.round(100 * part)}%, var(--${from}-color))`;
}

const isSameKind = (before: Price, after: Price) =>
  before.end === after.start && before.isEstimated === after.isEstimated;

function priceShapes(plot: Plot, shown: Price[], low: number, high: number): TemplateResult {
  const stops = shown.map((step) => {
    const color = priceColor((step.value - low) / (high - low || 1));
    return svg`<stop offset="${plot.axis.x(middle(step).at)}%" stop-color="currentColor" style="stop-color: ${color}" />`;
  });
  const pieces = stretches(shown, isSameKind).map((piece) => {
    const kind = piece[0]?.isEstimated ? "estimated" : "published";
    const outline = piece[0]?.isEstimated && piece.length > 1 ? piece.map(middle) : corners(piece);
    return svg`
      <path class="area ${kind}" d=${plot.area(corners(piece))} fill="url(#prices)" />
      <path class="line ${kind}" d=${plot.line(outline)} stroke="url(#prices)" />
    `;
  });
  return canvas(svg`
    <linearGradient id="prices" gradientUnits="userSpaceOnUse" x1="0" x2="100">${stops}</linearGradient>
    ${pieces} ${low < 0 ? svg`<path class="zero" d="M0 ${plot.y(0)}H100" />` : nothing}
  `);
}

/** The highest and the lowest price ahead, each over the middle of the time for which it holds. */
function priceNotes(plot: Plot, shown: Price[], now: number, text: (price: number) => string): TemplateResult[] {
  const levels = stretches(
    shown.filter(({ end }) => end > now),
    (before, after) => before.value === after.value,
  ).map((level) => middle({ start: level[0]?.start ?? 0, end: level.at(-1)?.end ?? 0, value: level[0]?.value ?? 0 }));
  const [high, low] = [highest(levels), lowest(levels)];
  if (!high || !low || high === low) return [];
  const apart = (one: number, other: number) => Math.abs(plot.axis.x(one) - plot.axis.x(other));
  const top = highest(shown.filter((step) => apart(middle(step).at, low.at) < NOTE_REACH_PERCENT))?.value ?? 0;
  const collides = apart(high.at, low.at) < 3 * NOTE_REACH_PERCENT && plot.y(top) - plot.y(high.value) < 25;
  const note = (at: number, above: number, price: number) => plot.note({ at, value: Math.max(above, 0) }, text(price));
  return [note(high.at, high.value, high.value), ...(collides ? [] : [note(low.at, top, low.value)])];
}

function priceChart({ home, axis, format, t, now }: Scene): HomeChart | undefined {
  const shown = prices(home).filter(({ start, end }) => axis.overlaps(start, end));
  const [cheapest, dearest] = [lowest(shown), highest(shown)];
  if (!cheapest || !dearest) return undefined;
  const [bottom, top] = [Math.min(cheapest.value, 0), Math.max(dearest.value, 0)];
  const plot = new Plot(axis, bottom, top + ((top - bottom) * HEADROOM) / (1 - HEADROOM));
  const text = (value: number) => format.price(value, home.plan.currency);
  const notes = priceNotes(plot, shown, now, text);
  const estimates = stretches(shown, isSameKind).flatMap((piece) =>
    piece[0]?.isEstimated ? [[axis.x(piece[0].start), axis.x(piece.at(-1)?.end ?? 0)] as const] : [],
  );
  return {
    key: "price",
    icon: mdiCashMultiple,
    color: "var(--energy-grid-consumption-color, #488fc2)",
    drawing: html`
      ${estimates.map(([from, to]) => html`<div class="estimate" style="left: ${from}%; right: ${100 - to}%"></div>`)}
      ${priceShapes(plot, shown, cheapest.value, dearest.value)}
      ${notes}
    `,
    reading(instant) {
      const step = stepAt(shown, instant);
      return step && `${text(step.value)}/kWh${step.isEstimated ? ` · ${t("estimated")}` : ""}`;
    },
  };
}

/** The mean of the hour around each slot. Most forecasts are by the hour, and the sun doesn't move in steps. */
const withoutStairs = (kw: number[]): number[] =>
  kw.map((own, slot) =>
    [1, 2, 2, 2, 1].reduce((sum, weight, index) => sum + (weight * (kw[slot + index - 2] ?? own)) / 8, 0),
  );

function solarChart({ home, axis, format, now }: Scene): HomeChart | undefined {
  const whole = curve(home, now, (sample) => sample.solar_kw, withoutStairs(home.plan.solar_kw), 0.5);
  if (!isWorthDrawing(whole) || !pointsOf(whole).some(({ value }) => value > 0)) return undefined;
  const shown = visible(whole, axis);
  const peak = highest(pointsOf(shown));
  const plot = new Plot(axis, 0, (peak?.value || 1) / (1 - HEADROOM));
  const text = (kw: number | undefined) => (kw === undefined ? undefined : format.amount(kw, "kW"));
  return {
    key: "solar",
    icon: mdiWhiteBalanceSunny,
    color: "var(--energy-solar-color, #ff9800)",
    drawing: html`${canvas(plot.curve(shown, true))} ${peak?.value ? plot.note(peak, text(peak.value) ?? "") : nothing}`,
    reading: (instant) => text(valueAt(whole, instant)),
  };
}

function batteryChart({ home, axis, format, now, stateText }: Scene): HomeChart | undefined {
  const { plan } = home;
  const whole = curve(home, now, (sample) => sample.battery_percent, plan.battery?.percent, 1);
  if (!isWorthDrawing(whole)) return undefined;
  const slots = steps(plan, plan.battery?.percent).map((step, slot) => ({ ...step, mode: plan.battery?.mode[slot] }));
  const plot = new Plot(axis, 0, 112);
  return {
    key: "battery",
    icon: mdiHomeBattery,
    color: "var(--energy-battery-out-color, #4db6ac)",
    drawing: canvas(plot.curve(visible(whole, axis), true)),
    reading(instant) {
      const [percent, mode] = [valueAt(whole, instant), stepAt(slots, instant)?.mode];
      if (percent === undefined) return undefined;
      return format.percent(percent) + (mode ? ` · ${stateText("battery_mode", mode)}` : "");
    },
  };
}

/** The grid as an area, which is under zero for export, and all that the house uses as a line. */
function gridChart({ home, axis, format, now, t }: Scene): HomeChart | undefined {
  const { plan } = home;
  const usedKw = plan.base_kw.map((kw, slot) =>
    plan.loads.reduce((sum, load) => sum + (load.power_kw?.[slot] ?? 0), kw),
  );
  const grid = curve(home, now, (sample) => sample.grid_kw, plan.grid_kw, 0.5);
  const house = curve(home, now, (sample) => sample.house_kw, usedKw, 0.5);
  // With no meter and no history, it would only repeat the loads.
  if (!isWorthDrawing(grid) || (home.latest.grid_kw === null && !plan.base_kw.some(Boolean))) return undefined;
  const [shown, used] = [visible(grid, axis), visible(house, axis)];
  const values = [...pointsOf(shown), ...pointsOf(used)].map(({ value }) => value);
  const plot = new Plot(axis, Math.min(...values, 0), Math.max(...values, 1));
  return {
    key: "grid",
    icon: mdiTransmissionTower,
    color: "var(--energy-grid-consumption-color, #488fc2)",
    drawing: canvas([
      svg`<path class="zero" d="M0 ${plot.y(0)}H100" /><g class="house">${plot.curve(used, false)}</g>`,
      plot.curve(shown, true),
    ]),
    reading(instant) {
      const [gridKw, houseKw] = [valueAt(grid, instant), valueAt(house, instant)];
      if (gridKw === undefined) return undefined;
      const flow = t(gridKw < -0.05 ? "exporting" : "importing", { power: format.amount(Math.abs(gridKw), "kW") });
      return houseKw === undefined ? flow : `${flow} · ${t("house", { power: format.amount(houseKw, "kW") })}`;
    },
  };
}

export function homeCharts(scene: Scene): HomeChart[] {
  const { layout, show_price, show_solar, show_battery, show_grid } = scene.options;
  const isFull = layout === "full";
  return [
    show_price && priceChart(scene),
    isFull && show_solar && solarChart(scene),
    isFull && show_battery && batteryChart(scene),
    isFull && show_grid && gridChart(scene),
  ].flatMap((chart) => chart || []);
}

export function temperatureChart({ home, axis, format, now }: Scene, { load }: Lane): Chart | undefined {
  const whole = curve(home, now, (sample) => sample.temperature_c[load.id], load.temperature_c, 1, SENSOR_OFF_MEAN_K);
  const shown = visible(whole, axis);
  if (!isWorthDrawing(shown)) return undefined;
  // The band's past is not kept, so the present one stands for it.
  const edge = (values: number[] | null) =>
    steps(home.plan, values)
      .filter(({ start, end }) => axis.overlaps(start, end))
      .map((step, index) => (index ? step : { ...step, start: axis.start }));
  const [floor, ceiling] = [corners(edge(load.min_c)), corners(edge(load.max_c))];
  const values = [...pointsOf(shown), ...floor, ...ceiling].map(({ value }) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const range = Math.max(high - low, 1);
  const plot = new Plot(axis, low - range / 12, low + range / (1 - HEADROOM));
  const [min, max] = [lowest(floor)?.value, highest(ceiling)?.value];
  const band = min === undefined || max === undefined ? "" : format.band(min, max);
  return {
    drawing: html`
      ${canvas([svg`<path class="band" d=${plot.line([...floor, ...[...ceiling].reverse()])} />`, plot.curve(shown, false)])}
      ${plot.note({ at: axis.end, value: high }, band)}
    `,
    reading(instant) {
      const celsius = valueAt(whole, instant);
      if (celsius === undefined) return undefined;
      const isMeasured = valueAt({ measured: whole.measured, expected: [] }, instant) !== undefined;
      return `${isMeasured ? "" : "≈\u00a0"}${format.temperature(celsius)}`;
    },
  };
}
