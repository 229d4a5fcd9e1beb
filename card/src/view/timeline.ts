/** The rows on their shared time axis, and pointing at them with a mouse, a finger or the keyboard. */

import { mdiChevronDown } from "@mdi/js";
import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { repeat } from "lit/directives/repeat.js";
import { canAct } from "../actions";
import type { Tick } from "../axis";
import { fire } from "../hass";
import { type Run, runningOf } from "../runs";
import type { Lane, Scene } from "../scene";
import type { TextKey } from "../texts";
import { HOUR, MINUTE } from "../time";
import { baseStyles, icon } from "./base";
import { type Chart, type HomeChart, homeCharts, temperatureChart } from "./charts";
import "./controls";
import { levelText, statusText, tooltip, track, visibleRuns, whyText } from "./lane";
import { HEAD_PX, timelineStyles } from "./timeline-styles";

/** From this width on, the rows' names stand beside them. */
const WIDE_PX = 640;
/** A short run is a few pixels wide, and a finger is not. */
const REACH_PX = 14;
/** About, on the axis. */
const LETTER_PX = 6;
const CURSOR_STEP = 15 * MINUTE;

@customElement("lowtide-timeline")
export class LowtideTimeline extends LitElement {
  static override styles = [baseStyles, timelineStyles];

  @property({ attribute: false }) scene!: Scene;
  @state() private widthPx = 400;
  @state() private cursor?: number;
  @state() private selected?: { load: string; run: string };
  @state() private openLoad?: string;

  private charts: HomeChart[] = [];
  private temperatures = new Map<Lane, Chart | undefined>();
  private ticks: Tick[] = [];
  private resizes = new ResizeObserver(([entry]) => {
    // A change of layout changes the height, and doing that inside the observer is an error.
    requestAnimationFrame(() => {
      this.widthPx = entry?.contentRect.width || this.widthPx;
    });
  });

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizes.observe(this);
    window.addEventListener("pointerdown", this.onPressAnywhere);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizes.disconnect();
    window.removeEventListener("pointerdown", this.onPressAnywhere);
  }

  private get isCompact(): boolean {
    return this.scene.options.layout === "compact";
  }

  private get isWide(): boolean {
    return this.widthPx >= WIDE_PX && !this.isCompact;
  }

  private get plotPx(): number {
    return this.widthPx - (this.isWide ? HEAD_PX : 0);
  }

  protected override willUpdate(changed: PropertyValues): void {
    const { scene } = this;
    if (!changed.has("scene") && !changed.has("widthPx")) return;
    this.charts = homeCharts(scene);
    this.temperatures = new Map(scene.lanes.map((lane) => [lane, temperatureChart(scene, lane)]));
    this.ticks = scene.axis.ticks(scene.format, this.plotPx);
  }

  protected override render(): unknown {
    const { lanes } = this.scene;
    if (!lanes.length && !this.charts.length) return nothing;
    const onKey = (event: KeyboardEvent) => ["Escape", "Tab"].includes(event.key) && this.clear();
    const rows = () => html`
      ${this.axisRow(true)} ${this.charts.map((chart) => this.chartRow(chart))}
      ${repeat(
        lanes,
        (lane) => lane.load.id,
        (lane) => this.laneRow(lane),
      )}
      ${lanes.length && !this.isWide ? this.axisRow(false) : nothing} ${lanes.length ? this.legend() : nothing}
    `;
    const layout = this.isCompact ? "compact" : this.isWide ? "wide" : "narrow";
    return html`<div class=${layout} @keydown=${onKey}>${this.isCompact && lanes[0] ? this.compact(lanes[0]) : rows()}</div>`;
  }

  private compact(lane: Lane): TemplateResult {
    const [price] = this.charts;
    return html`
      <div class="row load" style="--color: ${lane.color}">
        ${this.head(lane)}
        ${this.axisRow(true)}
        ${price ? html`<div class="price">${this.plot(html`<div class="chart">${price.drawing}</div>`)}</div>` : nothing}
        ${this.lanePlot(lane)} ${canAct(this.scene, lane) ? this.controls(lane) : nothing}
      </div>
    `;
  }

  private chartRow({ key, icon: path, color, drawing, reading }: HomeChart): TemplateResult {
    return html`
      <div class="row ${key}" style="--color: ${color}">
        <div class="head">
          <span class="badge active">${icon(path)}</span>
          <span class="words">
            <span class="name">${this.scene.t(key)}</span>
            <span class="secondary reading">${reading(this.cursor ?? this.scene.now) ?? "–"}</span>
          </span>
        </div>
        ${this.plot(html`<div class="chart">${drawing}</div>`)}
      </div>
    `;
  }

  private laneRow(lane: Lane): TemplateResult {
    const isOpen = this.openLoad === lane.load.id;
    const hasActions = canAct(this.scene, lane);
    const toggle = () => {
      this.openLoad = isOpen ? undefined : lane.load.id;
    };
    return html`
      <div class="row load" style="--color: ${lane.color}">
        ${this.head(lane, hasActions ? { isOpen, toggle } : undefined)}
        ${this.lanePlot(lane)}
        ${isOpen && hasActions ? this.controls(lane) : nothing}
      </div>
    `;
  }

  private controls(lane: Lane): TemplateResult {
    return html`<lowtide-controls .scene=${this.scene} .lane=${lane}></lowtide-controls>`;
  }

  /** A press opens the load's buttons. Where there are none to open, it shows the load's details, as on a tile. */
  private head(lane: Lane, buttons?: { isOpen: boolean; toggle(): void }): TemplateResult {
    const { scene } = this;
    const entityId = lane.entities.run;
    const onClick = buttons?.toggle ?? (() => entityId && fire(this, "hass-more-info", { entityId }));
    const temperature = this.temperatures.get(lane)?.reading(this.cursor ?? scene.now);

    return html`
      <button class="head" aria-expanded=${buttons?.isOpen ?? nothing} @click=${onClick}>
      <span class="badge ${lane.load.run || runningOf(lane.runs) ? "active" : ""}">${icon(lane.icon)}</span>
      <span class="words">
        <span class="title">
          <span class="name clipped" title=${lane.load.name}>${lane.load.name}</span>
          ${temperature ? html`<span class="temperature">${temperature}</span>` : nothing}
        </span>
        <span class="secondary status">${statusText(scene, lane)}</span>
        ${lane.load.why ? html`<span class="secondary why">${whyText(scene, lane.load.why, "why_now")}</span>` : nothing}
        <span class="secondary level">${levelText(scene, lane)}</span>
      </span>
      ${buttons ? icon(mdiChevronDown) : nothing}
      </button>
    `;
  }

  private lanePlot(lane: Lane): TemplateResult {
    const { scene, selected } = this;
    const temperature = this.temperatures.get(lane);
    const run = selected?.load === lane.load.id ? lane.runs.find(({ key }) => key === selected.run) : undefined;
    const content = html`
      ${temperature ? html`<div class="chart">${temperature.drawing}</div>` : nothing}
      ${track(scene, lane, run, (chosen) => this.select(lane, chosen))} ${run ? tooltip(scene, run) : nothing}
    `;
    return this.plot(content, lane);
  }

  private plot(content: TemplateResult, lane?: Lane): TemplateResult {
    const { axis, now } = this.scene;
    const rule = (kind: string, instant: number) =>
      html`<i class="rule ${kind}" style="left: ${axis.x(instant)}%"></i>`;
    const point = (event: PointerEvent) => this.pointAt(event, lane);
    return html`
      <div class="plot" @pointerdown=${point} @pointermove=${point} @pointerleave=${this.onLeave} @pointercancel=${this.clear}>
        ${this.ticks.map(({ at, isMidnight }) => rule(isMidnight ? "midnight" : "", at))} ${content} ${rule("now", now)}
        ${this.cursor ? rule("cursor", this.cursor) : nothing}
      </div>
    `;
  }

  /** The axis is a slider, so that the keyboard can read the curves too. A second one is only to look at. */
  private axisRow(isSlider: boolean): TemplateResult {
    const { axis, now, t, format } = this.scene;
    const at = this.cursor ?? now;
    const time = this.cursor ? format.moment(at, now) : t("now");
    // The compact layout has no other place for the price.
    const price = this.isCompact && this.cursor ? this.charts[0]?.reading(at) : undefined;
    const text = price ? `${time} · ${price}` : time;
    const pillPx = 14 + LETTER_PX * text.length;
    const px = (instant: number) => (axis.x(instant) * this.plotPx) / 100;
    const pillLeftPx = Math.max(Math.min(px(at) - pillPx / 2, this.plotPx - pillPx), 0);
    const hasRoom = (tick: Tick) => {
      const halfPx = (LETTER_PX * tick.label.length) / 2 + 2;
      const [left, right] = [px(tick.at) - halfPx, px(tick.at) + halfPx];
      return left >= 0 && right <= this.plotPx && (right < pillLeftPx || left > pillLeftPx + pillPx);
    };
    const labels = html`
      ${this.ticks
        .filter(hasRoom)
        .map(
          (tick) =>
            html`<span class=${tick.isMidnight ? "day" : ""} style="left: ${axis.x(tick.at)}%">${tick.label}</span>`,
        )}
      <b class=${this.cursor ? "cursor" : "now"} style="left: ${pillLeftPx}px; width: ${pillPx}px">${text}</b>
    `;
    if (!isSlider) return html`<div class="axis" aria-hidden="true">${labels}</div>`;
    const readings = [
      ...this.charts.map((chart) => [t(chart.key), chart.reading(at)]),
      ...[...this.temperatures].map(([lane, chart]) => [lane.load.name, chart?.reading(at)]),
    ];
    return html`
      <div
        class="axis"
        role="slider"
        tabindex="0"
        aria-label=${t("time_axis")}
        aria-valuemin=${Math.round((axis.start - now) / MINUTE)}
        aria-valuemax=${Math.round((axis.end - now) / MINUTE)}
        aria-valuenow=${Math.round((at - now) / MINUTE)}
        aria-valuetext=${[time, ...readings.filter(([, value]) => value).map((pair) => pair.join(" "))].join(", ")}
        @keydown=${this.onAxisKey}
        
      >${labels}</div>
    `;
  }

  private legend(): TemplateResult {
    const { t, home, axis, options } = this.scene;
    const { start, price_estimated } = home.plan;
    const hasBand = [...this.temperatures.values()].some(Boolean);

    const hasEstimates = options.show_price && Date.parse(start[price_estimated.indexOf(true)] ?? "") < axis.end;
    const keys: (TextKey | false)[] = [
      "past",
      "planned",
      hasBand && "measured",
      hasBand && "predicted",
      hasBand && "band",
      hasEstimates && "estimated",
    ];
    return html`
      <div class="legend secondary" aria-hidden="true">
        ${keys.map((key) => (key ? html`<span><i class="key-${key}"></i>${t(key)}</span>` : nothing))}
      </div>
    `;
  }

  private select(lane: Lane, run: Run): void {
    this.selected = { load: lane.load.id, run: run.key };
  }

  private clear(): void {
    this.cursor = this.selected = undefined;
  }

  private pointAt(event: PointerEvent, lane: Lane | undefined): void {
    const { axis } = this.scene;
    const box = (event.currentTarget as HTMLElement).getBoundingClientRect();
    const instant = axis.instantAt((event.clientX - box.left) / box.width);
    this.cursor = this.onGrid(instant);
    const distance = ({ start, end }: Run) => Math.max(start - instant, instant - end, 0);
    const [nearest] = lane ? visibleRuns(this.scene, lane).sort((a, b) => distance(a) - distance(b)) : [];
    const isNear = nearest && (distance(nearest) / (axis.end - axis.start)) * box.width <= REACH_PX;
    if (lane && isNear) this.select(lane, nearest);
    else this.selected = undefined;
  }

  private onGrid(instant: number): number {
    const { start, end } = this.scene.axis;
    const [first, last] = [Math.ceil(start / CURSOR_STEP), Math.ceil(end / CURSOR_STEP) - 1];
    return Math.min(Math.max(Math.round(instant / CURSOR_STEP), first), last) * CURSOR_STEP;
  }

  /** What a finger has pointed at stays until it presses elsewhere. */
  private onLeave(event: PointerEvent): void {
    if (event.pointerType !== "touch") this.clear();
  }

  private onPressAnywhere = (event: PointerEvent): void => {
    const isOwnPlot = (target: EventTarget) =>
      target instanceof Element && target.matches(".plot") && this.renderRoot.contains(target);
    if (!event.composedPath().some(isOwnPlot)) this.clear();
  };

  private onAxisKey(event: KeyboardEvent): void {
    const { now, axis } = this.scene;
    const at = this.cursor ?? now;
    const targets: Record<string, number> = {
      ArrowLeft: at - CURSOR_STEP,
      ArrowRight: at + CURSOR_STEP,
      ArrowDown: at - HOUR,
      ArrowUp: at + HOUR,
      Home: axis.start,
      End: axis.end,
    };
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    this.cursor = this.onGrid(target);
  }
}
