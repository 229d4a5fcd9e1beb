/** At a glance: what runs now, what is next, and what was saved. */

import { css, html, type TemplateResult } from "lit";
import { fire } from "../hass";
import { nextOf, type Run, runningOf } from "../runs";
import { type Lane, type Scene, stateOf } from "../scene";
import { HOUR } from "../time";

/** A narrow card has room for the first value, and a count of the others. */
const fact = (label: string, [first, ...others]: string[], detail: string) => html`
  <span class="secondary">${label}</span>
  <span class="value">
    ${first}<span class="others">${others.map((name) => `, ${name}`)}</span>
    <span class="count">${others.length ? `+${others.length}` : ""}</span>
  </span>
  <span class="secondary">${detail}</span>
`;

function withRuns({ lanes }: Scene, find: (runs: Run[]) => Run | undefined): { lane: Lane; run: Run }[] {
  return lanes.flatMap((lane) => {
    const run = find(lane.runs);
    return run ? [{ lane, run }] : [];
  });
}

const names = (found: { lane: Lane }[]) => found.map(({ lane }) => lane.load.name);

function running(scene: Scene): TemplateResult {
  const { t, format, now } = scene;
  const found = withRuns(scene, runningOf);

  const end = Math.max(...found.map(({ run }) => run.end));
  const until = found.length === 1 && end > now ? t("until", { time: format.moment(end, now) }) : "";
  const powerKw = found.reduce((sum, { lane }) => sum + (scene.home.power_kw[lane.load.id] ?? 0), 0);
  const detail = until || (found.length ? format.amount(powerKw, "kW") : "");
  return fact(t("now"), found.length ? names(found) : [t("nothing_running")], detail);
}

function next(scene: Scene): TemplateResult {
  const { t, format, now } = scene;
  const found = withRuns(scene, (runs) => nextOf(runs, now));
  if (!found.length) return fact(t("next"), [t("nothing_planned")], "");
  const start = Math.min(...found.map(({ run }) => run.start));
  const when = start - now < HOUR ? t("in", { duration: format.duration(start - now) }) : format.moment(start, now);
  return fact(t("next"), names(found.filter(({ run }) => run.start === start)), when);
}

function saved(scene: Scene): TemplateResult {
  const { t, format, home } = scene;
  const { currency, planned_saving } = home.plan;
  const entityId = home.entities[home.id]?.saving;
  const saving = Number.parseFloat(stateOf(scene, entityId) ?? "");
  const content = fact(
    t("saved"),
    [Number.isFinite(saving) ? format.money(saving, currency) : "–"],
    planned_saving === null ? "" : t("planned_saving", { money: format.money(planned_saving, currency) }),
  );
  if (!entityId) return html`<div class="fact">${content}</div>`;
  const showHistory = (event: Event) => event.target && fire(event.target, "hass-more-info", { entityId });
  return html`<button class="fact" @click=${showHistory}>${content}</button>`;
}

export function summary(scene: Scene): TemplateResult {
  return html`
    <div class="summary">
      <div class="fact">${running(scene)}</div>
      <div class="fact">${next(scene)}</div>
      ${saved(scene)}
    </div>
  `;
}

export const summaryStyles = css`
  .summary { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)); gap: 8px; container-type: inline-size; }
  .fact {
    display: flex;
    flex-direction: column;
    padding: 8px 12px;
    border-radius: var(--radius);
    background: var(--wash);
  }
  .value {
    overflow-wrap: anywhere;
    hyphens: auto;
    font-size: var(--large);
    font-weight: var(--strong);
  }
  .count { color: var(--secondary-text-color); font-weight: normal; }
  @container (min-width: 640px) {
    .count { display: none; }
  }
  @container (max-width: 639.9px) {
    .others { display: none; }
  }
  @container (max-width: 440px) {
    .fact { padding: 8px; }
    .value { font-size: var(--medium); }
  }
`;
