import { css } from "lit";

/** The width of the rows' names, where they stand beside the rows. */
export const HEAD_PX = 250;

export const timelineStyles = css`
  :host {
    --faint: color-mix(in srgb, var(--primary-text-color) 6%, transparent);
    --hatch: repeating-linear-gradient(135deg, var(--divider-color) 0 1px, transparent 1px 6px);
  }
  .head { display: flex; align-items: center; gap: 10px; width: 100%; min-width: 0; border-radius: var(--radius); }
  .head > .icon { color: var(--secondary-text-color); transition: transform 0.18s; }
  .head[aria-expanded="true"] > .icon { transform: rotate(180deg); }
  .badge {
    display: grid;
    flex: none;
    place-items: center;
    width: 36px;
    height: 36px;
    border-radius: 50%;
    background: color-mix(in srgb, currentColor 20%, transparent);
    color: var(--state-inactive-color, #9e9e9e);
    transition: color 0.18s;
  }
  .badge.active { color: var(--color); }
  .badge .icon { width: 22px; height: 22px; }
  .words { display: flex; flex: 1; flex-direction: column; min-width: 0; }
  .title { display: flex; align-items: baseline; justify-content: space-between; gap: 8px; }
  .name { font-weight: var(--strong); }
  .temperature, .reading { white-space: nowrap; font-variant-numeric: tabular-nums; }
  .reading { overflow: hidden; text-overflow: ellipsis; }
  lowtide-controls { margin: 8px 0 4px; }

  .axis, .plot { position: relative; direction: ltr; user-select: none; -webkit-user-select: none; }
  .axis { height: 20px; border-radius: 10px; color: var(--secondary-text-color); font-size: 11px; line-height: 20px; }
  .axis > * { position: absolute; white-space: nowrap; }
  .axis span { transform: translateX(-50%); }
  .axis .day { color: var(--primary-text-color); font-weight: var(--strong); }
  .axis b { border-radius: 10px; font-weight: var(--strong); text-align: center; }
  .axis .now { background: var(--primary-color); color: var(--text-primary-color, #fff); }
  .axis .cursor { background: var(--primary-text-color); color: var(--paper); }

  .plot { display: flex; flex-direction: column; justify-content: center; gap: 3px; touch-action: pan-y pinch-zoom; }
  .rule { position: absolute; top: 0; bottom: 0; width: 1px; background: var(--faint); pointer-events: none; }
  .rule.midnight { background: var(--divider-color); }
  .rule.now { width: 2px; margin-left: -1px; background: var(--primary-color); }
  .rule.cursor { background: var(--primary-text-color); opacity: 0.6; }

  .chart { position: relative; height: 52px; container-type: inline-size; }
  .load .chart { height: 60px; }
  .price .chart { height: 72px; }
  .battery .chart { height: 40px; }
  .canvas { position: absolute; inset: 0; width: 100%; height: 100%; overflow: visible; }
  .line { fill: none; stroke-width: 2; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
  .line.measured, .line.expected { stroke: var(--color); }
  .area.measured, .area.expected, .band { fill: var(--color); }
  .line:not(.measured) { stroke-width: 1.5; }
  .load .line.expected, .line.estimated { stroke-dasharray: 4 2; }
  .area.measured, .area.published { opacity: 0.32; }
  .house .line { stroke: var(--secondary-text-color); stroke-width: 1; }
  .area.expected { opacity: 0.16; }
  .area.estimated { opacity: 0.12; }
  .band { opacity: 0.1; }
  .zero { stroke: var(--divider-color); vector-effect: non-scaling-stroke; }
  .estimate { position: absolute; top: 0; bottom: 0; background: var(--hatch); opacity: 0.55; }
  .note {
    position: absolute;
    z-index: 1;
    color: var(--secondary-text-color);
    font-size: 11px;
    line-height: 16px;
    white-space: nowrap;
    text-shadow: 0 0 2px var(--paper), 0 0 3px var(--paper), 0 0 4px var(--paper);
    transform: translate(var(--shift), -100%);
    pointer-events: none;
  }

  .track { position: relative; height: 22px; border-radius: 6px; background: var(--wash); }
  .chart + .track { height: 14px; border-radius: 4px; }
  .run {
    position: absolute;
    top: 0;
    bottom: 0;
    min-width: 5px;
    overflow: hidden;
    border-radius: min(4px, 30%) / 4px;
    background: color-mix(in srgb, var(--color) 36%, transparent);
  }
  .run.selected { outline: 2px solid var(--primary-text-color); outline-offset: 1px; z-index: 1; }
  .power { fill: var(--color); opacity: 0.4; }
  .ran { fill: var(--color); }
  .deadline { position: absolute; top: 3px; margin-right: -13px; color: var(--secondary-text-color); }
  .deadline .icon { display: block; width: 16px; height: 16px; }
  .tooltip {
    position: absolute;
    bottom: calc(50% + 18px);
    z-index: 2;
    width: max-content;
    max-width: 100%;
    padding: 8px 12px;
    border: 1px solid var(--divider-color);
    border-radius: var(--ha-border-radius-md, 8px);
    background: var(--paper);
    box-shadow: 0 4px 12px var(--shadow-color, #0003);
    pointer-events: none;
  }
  .chart ~ .tooltip { bottom: 28px; }
  .tooltip :first-child { display: flex; align-items: baseline; justify-content: space-between; gap: 16px; }
  .tooltip strong { font-weight: var(--strong); }

  .legend { display: flex; flex-wrap: wrap; justify-content: center; gap: 2px 10px; margin-top: 10px; font-size: 11px; }
  .legend span { display: flex; align-items: center; gap: 4px; }
  .legend i { width: 14px; height: 10px; border-radius: 3px; }
  .key-past, .key-planned, .key-band { background: currentColor; }
  .key-planned { opacity: 0.5; }
  .key-band { opacity: 0.18; }
  .key-estimated { border: 1px solid var(--divider-color); background: var(--hatch), var(--hatch); }
  .legend .key-measured, .legend .key-predicted { height: 0; border-top: 2px solid; border-radius: 0; }
  .legend .key-predicted { border-top-style: dashed; }

  .wide .row { display: grid; grid-template-columns: ${HEAD_PX}px minmax(0, 1fr); border-top: 1px solid var(--faint); }
  .wide .axis + .row { border-top: 0; }
  .wide .axis, .wide lowtide-controls { margin-inline-start: ${HEAD_PX}px; }
  .wide .head { gap: 10px; padding: 6px 0; padding-inline-end: 8px; }
  .wide .plot { padding: 2px 0 6px; }
  .wide .plot:not(:has(.chart)) { padding: 6px 0; }
  .wide .rule { top: -1px; }
  .wide .load .head:not([aria-expanded]) { padding-inline-end: 38px; }
  .wide lowtide-controls { grid-column: 1 / -1; margin-top: 2px; margin-bottom: 10px; }

  .narrow .row { margin-top: 6px; }
  .narrow .load { margin-top: 10px; }
  .narrow .load:not(:has(.chart)) .head { margin-bottom: 6px; }
  .narrow .row + .axis { margin-top: 6px; }
  .narrow .row:not(.load) .head { gap: 6px; }
  .narrow .row:not(.load) .badge { width: 20px; height: 24px; background: none; }
  .narrow .row:not(.load) .badge .icon { width: 18px; height: 18px; }
  .narrow .row:not(.load) .words { flex-direction: row; align-items: baseline; justify-content: space-between; gap: 8px; }
  .narrow .reading { color: inherit; font-size: inherit; }

  .compact .axis { margin-top: 10px; }
  .compact .price .chart { height: 56px; }
  .compact .plot:not(:has(.chart)) { padding-top: 6px; }
  .compact lowtide-controls { margin: 12px 0 0; }
`;
