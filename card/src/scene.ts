/** All that one drawing of the card is made from. */

import { mdiCarElectric, mdiPowerPlug, mdiRadiator, mdiSnowflake, mdiWashingMachine, mdiWaterBoiler } from "@mdi/js";
import { Axis } from "./axis";
import { chooseLoads, type Options } from "./config";
import type { LiveHome, Load } from "./data";
import type { Format } from "./format";
import type { Hass } from "./hass";
import { type Run, runsOf } from "./runs";
import { type Translate, translator } from "./texts";
import { HOUR, MINUTE } from "./time";

const LOOKS = {
  water_heater: { icon: mdiWaterBoiler, color: "var(--deep-orange-color, #ff6f22)" },
  heating_cooling: { icon: mdiRadiator, color: "var(--pink-color, #e91e63)" },
  cooling: { icon: mdiSnowflake, color: "var(--blue-color, #2196f3)" },
  appliance: { icon: mdiWashingMachine, color: "var(--purple-color, #926bc7)" },
  car: { icon: mdiCarElectric, color: "var(--green-color, #4caf50)" },
  flexible_load: { icon: mdiPowerPlug, color: "var(--cyan-color, #00bcd4)" },
};

export interface Lane {
  load: Load;
  icon: string;
  color: string;
  runs: Run[];
  entities: Record<string, string>;
}

export interface Scene {
  hass: Hass;
  options: Options;
  home: LiveHome;
  lanes: Lane[];
  /** The entities under `loads` that belong to no load of this home. */
  unknown: string[];
  now: number;
  axis: Axis;
  mayAct: boolean;
  format: Format;
  t: Translate;
  /** A state of one of Lowtide's sensors, as Home Assistant words it elsewhere. */
  stateText(sensor: string, state: string): string;
}

/** The axis reaches back no further than there is anything to show, but far enough to set the now line off. */
function axisFor({ samples, plan }: LiveHome, options: Options, now: number): Axis {
  const known = now - Date.parse(samples[0]?.at ?? "") || 0;
  const back = Math.min(options.hours_back * HOUR, Math.max(known, (options.hours_ahead * HOUR) / 24));
  const planEnd = Date.parse(plan.start.at(-1) ?? "") + plan.slot_minutes * MINUTE || Infinity;
  return new Axis(now - back, now, Math.max(Math.min(now + options.hours_ahead * HOUR, planEnd), now + HOUR));
}

export function makeScene(hass: Hass, options: Options, home: LiveHome, format: Format, now: number): Scene {
  const { loads, unknown } = chooseLoads(home, options);
  return {
    hass,
    options,
    home,
    lanes: loads.map((load) => ({
      load,
      ...(home.cooling.includes(load.id) ? LOOKS.cooling : LOOKS[load.kind]),
      runs: runsOf(home, load, now),
      entities: home.entities[load.id] ?? {},
    })),
    unknown,
    now,
    axis: axisFor(home, options, now),
    mayAct: home.may_control && hass.connected && home.state === "running",
    format,
    t: translator(hass.locale.language),
    stateText: (sensor, state) =>
      hass.localize(`component.lowtide.entity.sensor.${sensor}.state.${state}`) || state.replaceAll("_", " "),
  };
}

export const stateOf = ({ hass }: Scene, entityId: string | undefined): string | undefined =>
  entityId ? hass.states[entityId]?.state : undefined;
