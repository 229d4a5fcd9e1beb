/** The card's options. Their names are public: docs/guide/card.md lists them. */

import { type Home, isLive, type LiveHome, type Load } from "./data";

export const CARD_TYPE = "custom:lowtide-card";

export const VIEWS = ["timeline", "list", "savings"] as const;
export type View = (typeof VIEWS)[number];

export const DEFAULTS = {
  view: "timeline" as View,
  layout: "full" as "full" | "compact",
  hours_ahead: 24,
  hours_back: 4,
  show_summary: true,
  show_price: true,
  show_solar: true,
  show_battery: true,
  show_grid: true,
};
export const HOURS = ["hours_ahead", "hours_back"] as const;
export const RANGES = { hours_ahead: { min: 1, max: 48 }, hours_back: { min: 0, max: 12 } };
export const SWITCHES = ["show_summary", "show_price", "show_solar", "show_battery", "show_grid"] as const;

export interface Config extends Partial<typeof DEFAULTS> {
  type: string;
  title?: string;
  config_entry_id?: string;
  /** Any one entity of each load. */
  loads?: string[];
}

export type Options = Config & typeof DEFAULTS;

/** Fills in the defaults. Other keys pass, because Home Assistant and other cards add their own. */
export function parseConfig(config: Config): Options {
  const given = Object.fromEntries(Object.entries(config).filter(([, value]) => value != null));
  const options = { ...DEFAULTS, ...given } as Options;
  const check = (isValid: boolean, key: string, expected: string) => {
    if (!isValid) throw new Error(`${key} must be ${expected}`);
  };
  const { layout, loads = [] } = options;
  check(layout === "full" || layout === "compact", "layout", "full or compact");
  check(VIEWS.includes(options.view), "view", "timeline, list or savings");
  check(Array.isArray(loads) && loads.every((id) => typeof id === "string"), "loads", "a list of entity ids");
  for (const key of ["title", "config_entry_id"] as const) check(typeof (options[key] ?? "") === "string", key, "text");
  for (const key of SWITCHES) check(typeof options[key] === "boolean", key, "true or false");
  for (const key of HOURS) {
    const [hours, { min, max }] = [options[key], RANGES[key]];
    check(typeof hours === "number" && hours >= min && hours <= max, key, `a number from ${min} to ${max}`);
  }
  return options;
}

export function loadOf(home: LiveHome, entityId: string): Load | undefined {
  return home.plan.loads.find((load) => Object.values(home.entities[load.id] ?? {}).includes(entityId));
}

/** The home that is named, or that has the first of the loads, or else the first that isn't disabled. */
export function chooseHome(homes: Home[], { config_entry_id, loads }: Config): Home | undefined {
  if (config_entry_id) return homes.find((home) => home.id === config_entry_id);
  const owner = homes.find((home) => isLive(home) && loads?.some((id) => loadOf(home, id)));
  return owner ?? homes.find((home) => home.state !== "disabled") ?? homes[0];
}

export function chooseLoads(home: LiveHome, options: Options): { loads: Load[]; unknown: string[] } {
  const wanted = options.loads ?? [];
  const loads = wanted.length ? [...new Set(wanted.flatMap((id) => loadOf(home, id) ?? []))] : home.plan.loads;
  return {
    loads: options.layout === "compact" ? loads.slice(0, 1) : loads,
    unknown: wanted.filter((id) => !loadOf(home, id)),
  };
}
