/** Instants and durations are milliseconds. */

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

export const roundUp = (instant: number, step: number): number => Math.ceil(instant / step) * step;
