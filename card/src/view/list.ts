/** The plan as a list of what happens when. */

import { mdiHomeBattery } from "@mdi/js";
import { css, html, type TemplateResult } from "lit";
import type { Scene } from "../scene";
import { steps } from "../series";
import { icon } from "./base";
import { runDetails } from "./lane";
import { stretches } from "./plot";

export interface Item {
  start: number;
  end: number;
  name: string;
  icon: string;
  color: string;
  lines: string[];
}

/** Only what Lowtide makes the battery do. Otherwise it follows the house. */
function batteryItems({ home: { plan }, options, t, format, stateText }: Scene): Item[] {
  if (!plan.battery || !options.show_battery) return [];
  const slots = steps(plan, plan.battery.percent).map((step, slot) => ({ ...step, mode: plan.battery?.mode[slot] }));
  return stretches(slots, (before, after) => before.mode === after.mode).flatMap((stretch) => {
    const [first, last] = [stretch[0], stretch.at(-1)];
    if (!first?.mode || !last || first.mode === "self_consumption") return [];
    const lines = [`${stateText("battery_mode", first.mode)} · ${t("then_at", { level: format.percent(last.value) })}`];
    const color = "var(--energy-battery-out-color, #4db6ac)";
    return [{ start: first.start, end: last.end, name: t("battery"), icon: mdiHomeBattery, color, lines }];
  });
}

export function listItems(scene: Scene): Item[] {
  const ofLoads = scene.lanes.flatMap(({ load, runs, icon, color }) =>
    runs.map((run) => ({
      start: run.start,
      end: run.end,
      name: load.name,
      icon,
      color,
      lines: runDetails(scene, run),
      isOver: run.stage === "past",
    })),
  );
  return [...ofLoads.filter(({ isOver }) => !isOver), ...batteryItems(scene)]
    .filter(({ start, end }) => end >= scene.now && start < scene.axis.end)
    .sort((a, b) => a.start - b.start);
}

export function list(scene: Scene): TemplateResult {
  const { t, format, now } = scene;
  const items = listItems(scene);
  if (!items.length) return html`<p class="secondary">${t("nothing_planned")}</p>`;
  const row = ({ start, end, name, icon: path, color, lines }: Item) => html`
    <li style="--color: ${color}">
      <span class="when">
        ${start <= now ? t("now") : format.moment(start, now)}
        <span class="secondary">${end > now ? t("until", { time: format.moment(end, Math.max(start, now)) }) : ""}</span>
      </span>
      ${icon(path)}
      <span class="what"><span class="name">${name}</span>${lines.map((line) => html`<span class="secondary">${line}</span>`)}</span>
    </li>
  `;
  return html`<ol class="list">${items.map(row)}</ol>`;
}

export const listStyles = css`
  .list { display: grid; grid-template-columns: auto auto minmax(0, 1fr); margin: 0; padding: 0; }
  .list li { display: grid; grid-column: 1 / -1; grid-template-columns: subgrid; gap: 10px; padding: 8px 0; }
  .list li + li { border-top: 1px solid var(--wash); }
  .list .icon { color: var(--color); }
  .list .when, .list .what { display: flex; flex-direction: column; overflow-wrap: anywhere; }
  .list .when, .list .name { font-weight: var(--strong); }
  .list .when .secondary { font-weight: normal; }
`;
