import { parseConfig } from "../src/config";
import type { LiveHome, Load, Plan, Sample } from "../src/data";
import { Format } from "../src/format";
import type { Hass, Locale } from "../src/hass";
import { makeScene } from "../src/scene";

/** A time in UTC on the day of these tests. */
export const at = (time: string) => Date.parse(`2026-11-02T${time}Z`);
export const iso = (time: string) => new Date(at(time)).toISOString();

export function hass(locale: Partial<Locale> = {}, time_zone = "UTC", temperature = "°C"): Hass {
  return {
    connected: true,
    locale: { language: "en-GB", number_format: "language", time_format: "language", time_zone: "server", ...locale },
    config: { state: "RUNNING", time_zone, unit_system: { temperature } },
    states: {},
    localize: () => "",
  } as unknown as Hass;
}

export const sample = (time: string, more: Partial<Sample> = {}): Sample => ({
  at: iso(time),
  import_price: null,
  solar_kw: null,
  battery_percent: null,
  temperature_c: {},
  grid_kw: null,
  house_kw: null,
  ...more,
});

/** It is planned on at 2 kW from 10:00 to 10:30. */
export const load = (more: Partial<Load> = {}): Load => ({
  id: "pump",
  name: "Pump",
  kind: "flexible_load",
  controlled: true,
  run: false,
  reason: "waiting_for_better_time",
  override_until: null,
  finish_by: null,
  car: null,
  hot_water: null,
  why: null,
  runs: [
    {
      id: "pump-1",
      start: iso("10:00"),
      end: iso("10:30"),
      energy_kwh: 1,
      cost: 0.2,
      reason: "cheap_price",
      price_estimated: false,
      why: null,
    },
  ],
  power_kw: [2, 2, 0, 0],
  cost: [0.1, 0.1, 0, 0],
  temperature_c: null,
  min_c: null,
  max_c: null,
  ...more,
});

export function home(one = load(), more: Partial<LiveHome> = {}): LiveHome {
  const plan: Plan = {
    status: "ok",
    automatic_control: true,
    away_until: null,
    currency: "EUR",
    planned_saving: 0,
    shortfalls: [],
    slot_minutes: 15,
    start: ["10:00", "10:15", "10:30", "10:45"].map(iso),
    import_price: [0.2, 0.2, 0.4, 0.4],
    price_estimated: [false, false, false, true],
    solar_kw: [0, 0, 0, 0],
    base_kw: [0, 0, 0, 0],
    grid_kw: [2, 2, 0, 0],
    battery_faults: [],
    battery: null,
    loads: [one],
  };
  const keys = [
    "run",
    "resume",
    "schedule_cycle",
    "cancel_cycle",
    ...(one.kind === "water_heater" ? ["boost"] : ["finish_by"]),
  ];
  return {
    id: "home",
    name: "Home",
    state: "running",
    may_control: true,
    plan,
    override_minutes: 120,
    entities: { [one.id]: Object.fromEntries(keys.map((key) => [key, `any.${one.id}_${key}`])) },
    cooling: [],
    samples: [],
    latest: sample("10:00"),
    power_kw: {},
    past_runs: {},
    ...more,
  };
}

export function firstLane(of: LiveHome, time: string, user = hass()) {
  const scene = makeScene(user, parseConfig({ type: "" }), of, new Format(user), at(time));
  const [lane] = scene.lanes;
  if (!lane) throw new Error("The home has no load");
  return [scene, lane] as const;
}
