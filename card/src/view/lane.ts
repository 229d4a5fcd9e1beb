/** A load's runs as bars, and what is said of the load and of each run. */

import { mdiFlagCheckered } from "@mdi/js";
import { html, nothing, svg, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { isOnlyShown } from "../actions";
import { Axis } from "../axis";
import type { Why } from "../data";
import { nextOf, type Run, runningOf } from "../runs";
import type { Lane, Scene } from "../scene";
import { isTextKey } from "../texts";
import { icon } from "./base";
import { canvas, corners, highest, Plot } from "./plot";

/** These say no more than the next start does. */
const PLAIN_WAITING = ["waiting_for_better_time", "not_needed"];

/** Such as "0.11 now, 0.34 at 18:00". `first` words the price of the time that is explained. */
export function whyText({ t, format, now, home }: Scene, why: Why, first: "why_now" | "why_then"): string {
  const price = (value: number) => format.price(value, home.plan.currency);
  const own = t(first, { price: price(why.price) });
  if (why.other_at === null || why.other_price === null) return own;
  const key = `why_${why.waits_for}`;
  const time = format.moment(Date.parse(why.other_at), now);
  return `${own}, ${t(isTextKey(key) ? key : "why_other", { price: price(why.other_price), time })}`;
}

/** What a tank or a car holds. */
export function levelText({ t, format, now }: Scene, { load: { hot_water, car, finish_by } }: Lane): string {
  if (hot_water?.litres != null) {
    const showers = t(hot_water.showers === 1 ? "one_shower" : "showers", { count: `${hot_water.showers}` });
    return `${t("hot_water_left", { volume: format.volume(hot_water.litres) })} · ${showers}`;
  }
  if (!car) return "";
  const target = car.target_unit === "%" ? format.percent(car.target) : format.amount(car.target, "kWh", 0);
  const goal = finish_by ? t("target_by", { target, time: format.moment(Date.parse(finish_by), now) }) : target;
  return car.percent === null ? goal : `${format.percent(car.percent)} → ${goal}`;
}

export function statusText(scene: Scene, lane: Lane): string {
  const { t, format, now, stateText } = scene;
  const { load, runs } = lane;
  const [running, next] = [runningOf(runs), nextOf(runs, now)];
  const state = t(running ? "running" : load.run ? "on" : "off");
  const reason = stateText("reason", load.reason);
  const parts = [];
  if (isOnlyShown(scene, lane)) parts.push(t("plan_only"));
  if (load.override_until && load.reason === "manual") {
    parts.push(state, t("by_hand_until", { time: format.moment(Date.parse(load.override_until), now) }));
  } else if (load.run && load.kind === "appliance") {
    parts.push(
      load.reason === "cycle_running" ? t("running") : reason,
      running && running.end > now && t("until", { time: format.moment(running.end, now) }),
    );
  } else if (load.run || running) {
    parts.push(state, load.run && reason);
  } else {
    const start = next && t("starts", { time: format.moment(next.start, now) });
    parts.push(!(start && PLAIN_WAITING.includes(load.reason)) && reason, start);
  }
  return parts.filter(Boolean).join(" · ");
}

export function runDetails(scene: Scene, run: Run): string[] {
  const { t, format, home, stateText } = scene;
  const cost = run.cost === null ? [] : [format.money(run.cost, home.plan.currency)];
  const sizes = [format.duration(run.end - run.start), format.amount(run.energyKwh, "kWh"), ...cost];
  const reason = run.reason ? stateText("reason", run.reason) : t("by_itself");
  const isPriced = run.why && (run.reason === "cheap_price" || run.reason === "needed_now");
  return [
    sizes.join(" · "),
    run.why && isPriced ? `${reason}: ${whyText(scene, run.why, "why_then")}` : reason,
    ...(run.isEstimated ? [t("price_estimated")] : []),
  ];
}

/** What the bar says to a pointer, a finger and a screen reader alike. */
function describe(scene: Scene, run: Run): [string, ...string[]] {
  const { format, now } = scene;
  return [`${format.moment(run.start, now)} – ${format.moment(run.end, run.start)}`, ...runDetails(scene, run)];
}

export function tooltip(scene: Scene, run: Run): TemplateResult {
  const [when, ...lines] = describe(scene, run);
  const x = (scene.axis.x(run.start) + scene.axis.x(run.end)) / 2;
  return html`
    <div class="tooltip" role="tooltip" style="left: ${x}%; transform: translateX(-${x}%)">
      <div><strong>${when}</strong><span class="secondary">${scene.t(run.stage)}</span></div>
      ${lines.map((line, index) => html`<div class=${index ? "secondary" : ""}>${line}</div>`)}
    </div>
  `;
}

/** Solid for what has run, and lighter, as high as the planned power, for what is to come. */
function fill({ axis, now }: Scene, run: Run, peakKw: number): TemplateResult {
  const own = new Axis(Math.max(run.start, axis.start), now, Math.min(Math.max(run.end, run.start + 1), axis.end));
  const plot = new Plot(own, 0, peakKw);
  const ranPercent = run.stage === "planned" ? 0 : run.end <= now ? 100 : own.x(now);
  return canvas(svg`
    <path class="power" d=${plot.area(corners(run.powerKw))} />
    <rect class="ran" width=${ranPercent} height="100" />
  `);
}

export const visibleRuns = ({ axis }: Scene, { runs }: Lane): Run[] =>
  runs.filter(({ start, end }) => axis.overlaps(start, end));

/** The lane is one stop for Tab, and the arrow keys go from run to run. */
function onKey(event: KeyboardEvent): void {
  const bars = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>(".run")];
  const index = bars.indexOf(event.target as HTMLElement);
  const targets: Record<string, number> = {
    ArrowLeft: index - 1,
    ArrowRight: index + 1,
    Home: 0,
    End: bars.length - 1,
  };
  const target = targets[event.key];
  if (target === undefined) return;
  event.preventDefault();
  bars[target]?.focus();
}

export function track(scene: Scene, lane: Lane, selected: Run | undefined, select: (run: Run) => void): TemplateResult {
  const { axis, now, t, format } = scene;
  const runs = visibleRuns(scene, lane);
  const peakKw = highest(runs.flatMap((run) => run.powerKw))?.value || 1;
  const tabStop = selected ?? runs.find((run) => run.stage !== "past") ?? runs.at(-1);
  const deadline = Date.parse(lane.load.finish_by ?? "");
  // A very short run is drawn wider than it is, and must not reach past now or the edge for that.
  const anchor = ({ stage, start, end }: Run) =>
    stage === "past" || end >= axis.end ? `right: ${100 - axis.x(end)}%` : `left: ${axis.x(start)}%`;
  const bar = (run: Run) => html`
    <button
      class="run ${run.stage} ${run === selected ? "selected" : ""}"
      style="${anchor(run)}; width: ${axis.x(run.end) - axis.x(run.start)}%"
      tabindex=${run === tabStop ? 0 : -1}
      aria-label=${[t(run.stage), ...describe(scene, run)].join(", ")}
      @focus=${() => select(run)}
      
    >${fill(scene, run, peakKw)}</button>
  `;
  const flag = () => html`
    <span class="deadline" style="right: ${100 - axis.x(deadline)}%" title="${t("finish_by")} ${format.moment(deadline, now)}">
      ${icon(mdiFlagCheckered)}
    </span>
  `;
  return html`
    <div class="track" role="group" aria-label=${lane.load.name} @keydown=${onKey}>
      ${(lane.load.car || (lane.load.kind === "appliance" && !lane.load.run)) && deadline > now && deadline < axis.end ? flag() : nothing}
      ${repeat(runs, (run) => run.key, bar)}
    </div>
  `;
}
