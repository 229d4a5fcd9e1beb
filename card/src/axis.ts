/** The time axis that all rows share. */

import type { Format } from "./format";
import { HOUR, MINUTE, roundUp } from "./time";

const QUARTER = 15 * MINUTE;
const PIXELS_PER_LABEL = 46;

export interface Tick {
  at: number;
  label: string;
  isMidnight: boolean;
}

export class Axis {
  constructor(
    readonly start: number,
    readonly now: number,
    readonly end: number,
  ) {}

  /** In percent of the width. Instants outside are put on the edge. */
  x(instant: number): number {
    const share = (instant - this.start) / (this.end - this.start);
    return Math.round(Math.min(Math.max(share, 0), 1) * 10_000) / 100;
  }

  instantAt(share: number): number {
    return this.start + Math.min(Math.max(share, 0), 1) * (this.end - this.start);
  }

  overlaps(start: number, end: number): boolean {
    return end >= this.start && start < this.end;
  }

  /** Whole hours of the wall clock, which may be 23 or 25 to a day, and off the hour in UTC. */
  ticks(format: Format, widthPx: number): Tick[] {
    const pixelsPerHour = (widthPx * HOUR) / (this.end - this.start);
    const every = [1, 2, 3, 4, 6, 12].find((hours) => hours * pixelsPerHour >= PIXELS_PER_LABEL) ?? 24;
    const ticks: Tick[] = [];
    for (let at = roundUp(this.start, QUARTER); at <= this.end; ) {
      const { hour, minute } = format.wallClock(at);
      const isMidnight = hour === 0;
      const label = isMidnight ? format.weekday(at) : format.hour(at);
      const isRepeat = every > 1 && at - (ticks.at(-1)?.at ?? 0) <= HOUR;
      if (minute === 0 && hour % every === 0 && !isRepeat) ticks.push({ at, label, isMidnight });
      at += minute === 0 ? HOUR : QUARTER;
    }
    return ticks;
  }
}
