/** The visual editor, made of Home Assistant's own form. */

import { html, LitElement, nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import {
  type Config,
  chooseHome,
  DEFAULTS,
  HOURS,
  loadOf,
  type Options,
  parseConfig,
  RANGES,
  SWITCHES,
  VIEWS,
} from "./config";
import { type Home, isLive } from "./data";
import { FeedController } from "./feed-controller";
import { fire, type Hass } from "./hass";
import { isTextKey, type Translate, translator } from "./texts";

/** The compact layout's one load has a field of its own in the form, and is stored in `loads` too. */
type FormData = Options & { load?: string };

@customElement("lowtide-card-editor")
export class LowtideCardEditor extends LitElement {
  @property({ attribute: false }) hass?: Hass;
  @state() private options?: Options;
  private config?: Config;

  private watcher = new FeedController(this, () => this.requestUpdate());

  setConfig(config: Config): void {
    this.options = parseConfig(config);
    this.config = config;
  }

  protected override render(): unknown {
    const { hass, options } = this;
    if (!hass || !options) return nothing;
    const t = translator(hass.locale.language);
    const homes = this.watcher.feed?.homes ?? [];
    const home = chooseHome(homes, options);
    const loads = loadChoices(home, options);
    // The hours' defaults are only hints, or an emptied field would fill itself again.
    const hours = { hours_ahead: this.config?.hours_ahead, hours_back: this.config?.hours_back };
    const data = { ...options, ...hours, load: options.loads?.[0] ?? loads[0]?.value };
    const text = (key: string) => (isTextKey(key) ? t(key) : undefined);
    return html`
      <ha-form
        .hass=${hass}
        .data=${data}
        .schema=${schema(options, homes, loads, t)}
        .computeLabel=${({ name }: { name: string }) => text(`option_${name}`)}
        .computeHelper=${({ name }: { name: string }) => text(`option_${name}_hint`)}
        @value-changed=${this.onChange}
      ></ha-form>
    `;
  }

  private onChange(event: CustomEvent<{ value: FormData }>): void {
    event.stopPropagation();
    const { load, ...options } = event.detail.value;
    const before = this.options;
    if (options.config_entry_id !== before?.config_entry_id) options.loads = [];
    else if (options.layout === "compact") options.loads = load ? [load] : [];
    else if (before?.layout === "compact") options.loads = [];
    // An error would close the form, in the middle of typing.
    if (HOURS.some((key) => options[key] < RANGES[key].min || options[key] > RANGES[key].max)) return;
    const defaults: Record<string, unknown> = DEFAULTS;
    const isSet = ([key, value]: [string, unknown]) => value != null && `${value}` !== "" && value !== defaults[key];
    const config = { type: options.type, ...Object.fromEntries(Object.entries(options).filter(isSet)) };
    fire(this, "config-changed", { config });
  }
}

interface Choice {
  value: string;
  label: string;
}

/** A load is stored by its Run switch, unless the card names it by another entity already. */
function loadChoices(home: Home | undefined, options: Options): Choice[] {
  if (!home || !isLive(home)) return [];
  return home.plan.loads.flatMap((load) => {
    const entities = home.entities[load.id] ?? {};
    const value = options.loads?.find((id) => loadOf(home, id) === load) ?? entities.run ?? Object.values(entities)[0];
    return value ? [{ value, label: load.name }] : [];
  });
}

function schema(options: Options, homes: Home[], loads: Choice[], t: Translate): object[] {
  const isCompact = options.layout === "compact";
  const select = (choices: Choice[], more = {}) => ({ select: { options: choices, mode: "dropdown", ...more } });
  const layouts = (["full", "compact"] as const).map((value) => ({ value, label: t(`option_${value}`) }));
  const homeChoices = homes.map(({ id, name }) => ({ value: id, label: name }));
  const hours = HOURS.map((name) => ({
    name,
    default: DEFAULTS[name],
    selector: { number: { ...RANGES[name], mode: "box" } },
  }));
  const switches = (isCompact ? ["show_price"] : SWITCHES).map((name) => ({ name, selector: { boolean: {} } }));
  return [
    { name: "layout", required: true, selector: select(layouts, { mode: "box", box_max_columns: 2 }) },
    { name: "title", selector: { text: {} } },
    ...(homes.length > 1 || options.config_entry_id
      ? [{ name: "config_entry_id", selector: select(homeChoices) }]
      : []),
    isCompact
      ? { name: "load", required: true, selector: select(loads) }
      : { name: "loads", selector: select(loads, { multiple: true, reorder: true }) },
    ...(isCompact
      ? []
      : [{ name: "view", required: true, selector: select(VIEWS.map((value) => ({ value, label: t(value) }))) }]),
    { name: "", type: "grid", schema: hours },
    ...switches,
  ];
}
