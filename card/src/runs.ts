/** A load's runs on one line of time: what really ran up to now, and what is planned from now on. */

import type { LiveHome, Load, PastRun, PlannedRun, Why } from "./data";
import { type Step, steps } from "./series";
import { HOUR } from "./time";

export interface Run {
  key: string;
  stage: "past" | "running" | "planned";
  start: number;
  end: number;
  energyKwh: number;
  cost: number | null;
  reason: string | null;
  isEstimated: boolean;
  why: Why | null;
  /** The planned power of the part that lies ahead. */
  powerKw: Step[];
}

function fromPast(run: PastRun, now: number): Run {
  return {
    key: run.start,
    stage: run.under_way ? "running" : "past",
    start: Math.min(Date.parse(run.start), now),
    end: run.under_way ? now : Math.min(Date.parse(run.end), now),
    energyKwh: run.energy_kwh,
    cost: run.cost,
    reason: run.reason,
    isEstimated: false,
    why: null,
    powerKw: [],
  };
}

function fromPlan(home: LiveHome, load: Load, run: PlannedRun, now: number): Run {
  const [start, end] = [Math.max(Date.parse(run.start), now), Date.parse(run.end)];
  const within = (values: number[] | null) =>
    steps(home.plan, values).filter((step) => step.end > start && step.start < end);
  // Of the slot that holds now, a part is over.
  const ahead = (step: Step) => step.end - Math.max(step.start, start);
  const powerKw = within(load.power_kw);
  const hasBegun = start === now;
  return {
    key: run.id,
    stage: "planned",
    start,
    end,
    energyKwh: hasBegun ? sum(powerKw, (step) => (step.value * ahead(step)) / HOUR) : run.energy_kwh,
    cost: hasBegun ? sum(within(load.cost), (step) => (step.value * ahead(step)) / (step.end - step.start)) : run.cost,
    reason: run.reason,
    isEstimated: run.price_estimated,
    why: run.why,
    powerKw,
  };
}

const sum = (all: Step[], part: (step: Step) => number) => all.reduce((total, step) => total + part(step), 0);

export function runsOf(home: LiveHome, load: Load, now: number): Run[] {
  const past = (home.past_runs[load.id] ?? []).map((run) => fromPast(run, now));
  const planned = load.runs.filter((run) => Date.parse(run.end) > now).map((run) => fromPlan(home, load, run, now));
  const [last, first] = [past.at(-1), planned[0]];
  if (first?.start === now && load.run && load.kind !== "appliance") first.reason = load.reason;
  if (last?.stage !== "running" || first?.start !== now) return [...past, ...planned];
  const whole: Run = {
    ...first,
    key: last.key,
    stage: "running",
    start: last.start,
    energyKwh: last.energyKwh + first.energyKwh,
    cost: last.cost === null ? null : last.cost + (first.cost ?? 0),
    reason: load.kind === "appliance" ? last.reason : first.reason,
  };
  return [...past.slice(0, -1), whole, ...planned.slice(1)];
}

/** Whether it really uses power now. */
export const runningOf = (runs: Run[]): Run | undefined => runs.find((run) => run.stage === "running");

export const nextOf = (runs: Run[], now: number): Run | undefined =>
  runs.find((run) => run.stage === "planned" && run.start > now);
