/** What `lowtide/subscribe_homes` sends. docs/dev/plan.md describes the plan. */

export type Kind = "water_heater" | "heating_cooling" | "appliance" | "car" | "flexible_load";

export interface Why {
  price: number;
  other_price: number | null;
  other_at: string | null;
  waits_for: string | null;
}

export interface PlannedRun {
  id: string;
  start: string;
  end: string;
  energy_kwh: number;
  cost: number;
  reason: string;
  price_estimated: boolean;
  why: Why | null;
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
  car: { plugged_in: boolean; percent: number | null; target: number; target_unit: string; trip: string | null } | null;
  hot_water: { litres: number | null; showers: number | null; full_by: string | null } | null;
  why: Why | null;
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
  away_until: string | null;
  currency: string;
  planned_saving: number | null;
  shortfalls: Shortfall[];
  slot_minutes: number;
  start: string[];
  import_price: number[];
  price_estimated: boolean[];
  solar_kw: number[];
  base_kw: number[];
  grid_kw: number[];
  battery_faults: { mode: string; error?: string | null }[];
  battery: { percent: number[]; mode: string[] } | null;
  loads: Load[];
}

export interface Sample {
  at: string;
  import_price: number | null;
  solar_kw: number | null;
  battery_percent: number | null;
  temperature_c: Record<string, number>;
  grid_kw: number | null;
  house_kw: number | null;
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

export interface Tally {
  saved: number;
  would_have_saved: number;
  energy_kwh: number;
  price_paid: number | null;
}

export interface Period extends Tally {
  date?: string;
  month?: string;
  mean_price: number | null;
  battery: Tally | null;
  loads: Record<string, Tally>;
}

/** The answer of `lowtide.get_savings`. */
export interface Savings {
  loads: Record<string, { name: string; estimated: boolean }>;
  days: Period[];
  months: Period[];
}

export interface Comparison {
  quantity: "temperature" | "hot_water";
  unit: string;
  end: string[];
  predicted: (number | null)[];
  measured: (number | null)[];
}

/** The answer of `lowtide.get_models`. */
export interface Models {
  loads: Record<string, { learned: string[]; last_day: Comparison | null }>;
}
