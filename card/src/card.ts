/** `custom:lowtide-card`: chooses between the plan and the states in which there is none. */

import { css, html, LitElement, nothing, type PropertyValues, type TemplateResult } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { type Config, chooseHome, type Options, parseConfig, VIEWS, type View } from "./config";
import { isLive } from "./data";
import { FeedController } from "./feed-controller";
import { Format } from "./format";
import type { Hass } from "./hass";
import { makeScene, type Scene } from "./scene";
import { translator } from "./texts";
import { alertStyles, alerts } from "./view/alerts";
import "./view/away";
import { baseStyles, segments } from "./view/base";
import { list, listStyles } from "./view/list";
import "./view/savings";
import { failure, loading, noHome, noLoads, notRunning, stateStyles } from "./view/states";
import { summary, summaryStyles } from "./view/summary";
import "./view/timeline";

const REDRAW_EVERY_MS = 30_000;

const barStyles = css`
  .bar { display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: 8px; }
`;

@customElement("lowtide-card")
export class LowtideCard extends LitElement {
  static override styles = [baseStyles, alertStyles, stateStyles, summaryStyles, listStyles, barStyles];

  @property({ attribute: false }) hass?: Hass;
  @state() private options?: Options;
  @state() private view: View = "timeline";

  private isDue = false;
  private redraw = () => {
    this.isDue = true;
    this.requestUpdate();
  };
  private watcher = new FeedController(this, this.redraw);
  private timer?: ReturnType<typeof setInterval>;
  private format?: Format;
  private entityIds: string[] = [];

  static getConfigElement(): HTMLElement {
    return document.createElement("lowtide-card-editor");
  }

  static getStubConfig(): object {
    return {};
  }

  setConfig(config: Config): void {
    this.options = parseConfig(config);
    this.view = this.options.view;
  }

  getCardSize(): number {
    return this.options?.layout === "compact" ? 5 : 12;
  }

  getGridOptions(): object {
    return { columns: this.options?.layout === "compact" ? 12 : "full", min_columns: 9, rows: "auto" };
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.timer = setInterval(this.redraw, REDRAW_EVERY_MS);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    clearInterval(this.timer);
  }

  /** `hass` is new on every change of any entity in the house. */
  protected override shouldUpdate(changed: PropertyValues<this>): boolean {
    const [old, hass] = [changed.get("hass"), this.hass];
    if (!old || !hass || changed.size > 1 || this.isDue) return true;
    const parts = ["connected", "locale", "config", "localize"] as const;
    return (
      parts.some((key) => old[key] !== hass[key]) || this.entityIds.some((id) => old.states[id] !== hass.states[id])
    );
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    const [old, hass] = [changed.get("hass"), this.hass];
    this.isDue = false;
    if (hass && changed.has("hass") && (old?.locale !== hass.locale || old.config !== hass.config)) {
      this.format = new Format(hass);
      // Without these, reasons show by their keys. They are missing when Lowtide has loaded after the page.
      hass.loadBackendTranslation("entity", "lowtide").catch(() => undefined);
    }
  }

  protected override render(): unknown {
    const { hass, options, format } = this;
    if (!hass || !options || !format) return nothing;
    return html`
      <ha-card .header=${options.title}>
        <div class="content ${options.title ? "titled" : ""}">${this.content(hass, options, format)}</div>
      </ha-card>
    `;
  }

  private content(hass: Hass, options: Options, format: Format): TemplateResult {
    const { feed } = this.watcher;
    const context = { t: translator(hass.locale.language), isAdmin: hass.user?.is_admin ?? false };
    const isUp = hass.connected && hass.config.state === "RUNNING";
    // Until Lowtide is set up, Home Assistant doesn't know its command.
    const isAbsent = feed?.error?.code === "unknown_command";
    if (feed?.error && isUp) {
      return isAbsent ? noHome(context, false) : failure(context, feed.error.message, () => feed.subscribe());
    }
    if (!feed?.homes) return loading(context, options);
    const home = chooseHome(feed.homes, options);
    if (!home) return noHome(context, feed.homes.length > 0);
    if (home.state === "failed" || home.state === "disabled") return notRunning(context, home);
    if (!isLive(home)) return loading(context, options);

    const scene = makeScene(hass, options, home, format, Date.now());
    this.entityIds = Object.values(home.entities).flatMap((entities) => Object.values(entities));
    const isStale = !hass.connected || isAbsent;
    return html`
      ${alerts(scene, isStale)} ${this.plan(isStale ? { ...scene, mayAct: false } : scene)}
      ${home.plan.loads.length ? nothing : noLoads(context)}
    `;
  }

  private plan(scene: Scene): unknown {
    const { options, lanes } = scene;
    const isCompact = options.layout === "compact";
    const timeline = html`<lowtide-timeline .scene=${scene}></lowtide-timeline>`;
    if (isCompact) return lanes.length ? timeline : nothing;
    if (!lanes.length && !scene.home.plan.battery) return timeline;
    const choose = (view: View) => {
      this.view = view;
    };
    const views = {
      timeline: () => timeline,
      list: () => list(scene),
      savings: () => html`<lowtide-savings .scene=${scene}></lowtide-savings>`,
    };
    return html`
      ${options.show_summary && lanes.length ? summary(scene) : nothing}
      <div class="bar">${segments(VIEWS, this.view, scene.t, choose)}<lowtide-away .scene=${scene}></lowtide-away></div>
      ${views[this.view]()}
    `;
  }
}
