/** What `lowtide/subscribe_homes` sends. docs/dev/plan.md describes the plan. */

export type Kind = "water_heater" | "heating_cooling" | "appliance" | "flexible_load";

export interface PlannedRun {
  id: string;
  start: string;
  end: string;
  energy_kwh: number;
  cost: number;
  reason: string;
  price_estimated: boolean;
}

export interface PastRun {
  start: string;
  end: string;
  energy_kwh: number;
  cost: number | null;
  reason: string | null;
  under_way: boolean;
}

export interface Load {
  id: string;
  name: string;
  kind: Kind;
  controlled: boolean;
  run: boolean;
  reason: string;
  override_until: string | null;
  finish_by: string | null;
  runs: PlannedRun[];
  power_kw: number[] | null;
  cost: number[] | null;
  temperature_c: number[] | null;
  min_c: number[] | null;
  max_c: number[] | null;
}

export interface Shortfall {
  load: string;
  name: string | null;
  kind: string;
  amount: number;
  unit: string;
  at: string;
}

export interface Plan {
  status: string;
  automatic_control: boolean;
  currency: string;
  planned_saving: number | null;
  shortfalls: Shortfall[];
  slot_minutes: number;
  start: string[];
  import_price: number[];
  price_estimated: boolean[];
  solar_kw: number[];
  battery: { percent: number[]; mode: string[] } | null;
  loads: Load[];
}

export interface Sample {
  at: string;
  import_price: number | null;
  solar_kw: number | null;
  battery_percent: number | null;
  temperature_c: Record<string, number>;
}

export interface Home {
  id: string;
  name: string;
  state: "starting" | "running" | "failed" | "disabled";
  may_control: boolean;
}

/** A home that has run since the card began to watch. */
export interface LiveHome extends Home {
  plan: Plan;
  override_minutes: number;
  /** Entity ids by key, under the id of a load or of the home. */
  entities: Record<string, Record<string, string>>;
  cooling: string[];
  samples: Sample[];
  latest: Sample;
  /** What each load draws now. */
  power_kw: Record<string, number>;
  past_runs: Record<string, PastRun[]>;
}

export const isLive = (home: Home): home is LiveHome => "plan" in home;
