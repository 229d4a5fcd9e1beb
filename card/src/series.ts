/** The plan's lists and the measured samples, as values in time. */

import type { LiveHome, Plan, Sample } from "./data";
import { MINUTE } from "./time";

/** Samples come every five minutes. Nothing is drawn across a longer gap, such as a restart. */
const LONGEST_GAP = 16 * MINUTE;

export interface Point {
  at: number;
  value: number;
}

export interface Step {
  start: number;
  end: number;
  value: number;
}

/** What was measured up to now, in unbroken pieces, and what is expected from now on. */
export interface Curve {
  measured: Point[][];
  expected: Point[];
}

export function steps(plan: Plan, values: number[] | null | undefined): Step[] {
  return (values ?? []).map((value, slot) => {
    const start = Date.parse(plan.start[slot] ?? "");
    return { start, end: start + plan.slot_minutes * MINUTE, value };
  });
}

export function stepAt<T extends Step>(all: T[], instant: number): T | undefined {
  return all.find((step) => step.start <= instant && instant < step.end);
}

function measured(home: LiveHome, read: (sample: Sample) => number | null | undefined, now: number): Point[][] {
  const pieces: Point[][] = [];
  for (const sample of [...home.samples, home.latest]) {
    const [at, value] = [Math.min(Date.parse(sample.at), now), read(sample)];
    if (value == null) continue;
    const piece = pieces.at(-1);
    if (piece && at - (piece.at(-1)?.at ?? 0) <= LONGEST_GAP) piece.push({ at, value });
    else pieces.push([{ at, value }]);
  }
  return pieces;
}

/**
 * `position` says where in its slot a planned value holds: 0.5 for a mean, and 1 for a level at the slot's end.
 * The expected line begins at the last measurement, unless that is more than `widestJoin` away.
 */
export function curve(
  home: LiveHome,
  now: number,
  read: (sample: Sample) => number | null | undefined,
  planned: number[] | null | undefined,
  position: number,
  widestJoin = Infinity,
): Curve {
  const past = measured(home, read, now);
  const ahead = steps(home.plan, planned)
    .map(({ start, end, value }) => ({ at: start + position * (end - start), value }))
    .filter((point) => point.at > now);
  const latest = past.at(-1)?.at(-1);
  const value = latest && now - latest.at <= LONGEST_GAP ? latest.value : undefined;
  if (value !== undefined) past.at(-1)?.push({ at: now, value });
  const [first] = ahead;
  if (!first) return { measured: past, expected: [] };
  const joins = value !== undefined && Math.abs(value - first.value) <= widestJoin;
  return { measured: past, expected: [{ at: now, value: joins ? value : first.value }, ...ahead] };
}

export function valueAt({ measured, expected }: Curve, instant: number): number | undefined {
  for (const points of [...measured, expected]) {
    const index = points.findIndex((point) => point.at >= instant);
    const [before, after] = [points[index - 1], points[index]];
    if (after?.at === instant) return after.value;
    if (before && after) {
      return before.value + ((after.value - before.value) * (instant - before.at)) / (after.at - before.at);
    }
  }
  return undefined;
}

/** The part of a line between two instants, cut exactly there. */
export function between(points: Point[], start: number, end: number): Point[] {
  const edge = (at: number) => {
    const value = valueAt({ measured: [], expected: points }, at);
    return value === undefined ? [] : [{ at, value }];
  };
  return [...edge(start), ...points.filter(({ at }) => start < at && at < end), ...edge(end)];
}

export interface Price extends Step {
  isEstimated: boolean;
}

/** The plan's prices, and before those the ones that held. */
export function prices({ plan, samples }: LiveHome): Price[] {
  const planned = steps(plan, plan.import_price).map((step, slot) => ({
    ...step,
    isEstimated: plan.price_estimated[slot] ?? false,
  }));
  const length = plan.slot_minutes * MINUTE;
  const past = new Map<number, Price>();
  for (const { at, import_price: value } of samples) {
    const start = Math.floor(Date.parse(at) / length) * length;
    if (value !== null && start < (planned[0]?.start ?? Infinity)) {
      past.set(start, { start, end: start + length, value, isEstimated: false });
    }
  }
  return [...past.values(), ...planned];
}
