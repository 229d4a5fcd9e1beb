/** Lines and areas in a box of 100 by 100, which is stretched over a row. */

import { html, nothing, svg, type TemplateResult } from "lit";
import type { Axis } from "../axis";
import { between, type Curve, type Point, type Step } from "../series";

export class Plot {
  constructor(
    readonly axis: Axis,
    private low: number,
    private high: number,
  ) {}

  /** In percent, from the top. With no range, as when all prices are zero, a value lies at the bottom. */
  y(value: number): number {
    return Math.round(10_000 * (1 - (value - this.low) / (this.high - this.low || 1))) / 100;
  }

  line(points: Point[]): string {
    return points.map(({ at, value }, index) => `${index ? "L" : "M"}${this.axis.x(at)} ${this.y(value)}`).join("");
  }

  /** The area between a line and zero. */
  area(points: Point[]): string {
    const [first, last] = [points[0], points.at(-1)];
    return first && last ? `${this.line([{ at: first.at, value: 0 }, ...points, { at: last.at, value: 0 }])}Z` : "";
  }

  curve({ measured, expected }: Curve, isFilled: boolean): unknown[] {
    const draw = (points: Point[], kind: string) => svg`
      ${isFilled ? svg`<path class="area ${kind}" d=${this.area(points)} />` : nothing}
      <path class="line ${kind}" d=${this.line(points)} />
    `;
    return [...measured.map((points) => draw(points, "measured")), draw(expected, "expected")];
  }

  /** A value written above its point, within the row and clear of the now line. */
  note({ at, value }: Point, text: string): TemplateResult {
    const [x, now] = [this.axis.x(at), this.axis.x(this.axis.now)];
    // Only the browser knows the text's width: % is of that, and cqw of the row's.
    const leftmost = x > now - 7 ? `${now - x}cqw + 4px` : `${-x}cqw`;
    const shift = `min(max(${leftmost}, -50%), ${100 - x}cqw - 100%)`;
    return html`<span class="note" style="left: ${x}%; top: ${this.y(value)}%; --shift: ${shift}">${text}</span>`;
  }
}

export const canvas = (shapes: unknown): TemplateResult =>
  html`<svg class="canvas" viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">${shapes}</svg>`;

export const corners = (steps: Step[]): Point[] =>
  steps.flatMap(({ start, end, value }) => [
    { at: start, value },
    { at: end, value },
  ]);

/** Splits steps wherever two neighbours don't belong together. */
export function stretches<T extends Step>(steps: T[], belong: (before: T, after: T) => boolean): T[][] {
  const found: T[][] = [];
  for (const step of steps) {
    const last = found.at(-1)?.at(-1);
    if (last && belong(last, step)) found.at(-1)?.push(step);
    else found.push([step]);
  }
  return found;
}

export const visible = ({ measured, expected }: Curve, { start, end }: Axis): Curve => ({
  measured: measured.map((points) => between(points, start, end)),
  expected: between(expected, start, end),
});

export const pointsOf = ({ measured, expected }: Curve): Point[] => [...measured.flat(), ...expected];

/** With no plan and only minutes of past, a row would be blank. */
export const isWorthDrawing = (curve: Curve): boolean => curve.expected.length > 0 || curve.measured.flat().length > 4;

export const highest = <T extends { value: number }>(all: T[]): T | undefined =>
  all.reduce<T | undefined>((best, one) => (best && best.value >= one.value ? best : one), undefined);

export const lowest = <T extends { value: number }>(all: T[]): T | undefined =>
  all.reduce<T | undefined>((best, one) => (best && best.value <= one.value ? best : one), undefined);
