/** What a person can ask of a load now. Each goes through one of its entities, and so through their rights to it. */

import {
  mdiAccountMultiplePlusOutline,
  mdiAutoMode,
  mdiBatteryCharging80,
  mdiClockPlusOutline,
  mdiClose,
  mdiFlagCheckered,
  mdiPlay,
  mdiRocketLaunchOutline,
  mdiSkipNext,
} from "@mdi/js";
import type { Run } from "./runs";
import { type Lane, type Scene, stateOf } from "./scene";
import { HOUR, MINUTE, roundUp } from "./time";

export interface Call {
  action: `${string}.${string}`;
  data: { entity_id: string } & Record<string, string | number>;
}

export interface Action {
  label: string;
  icon: string;
  call: Call;
}

/** A button that opens a list of times or levels. */
export interface Chooser {
  name: string;
  icon: string;
  current: number | undefined;
  choices: number[];
  label(instant: number): string;
  call(instant: number): Call;
}

const CHOICES_EVERY = 30 * MINUTE;

export function actionsFor(scene: Scene, lane: Lane): Action[] {
  const { t, format, home } = scene;
  const { load, entities } = lane;
  const actions: Action[] = [];
  const offer = (when: boolean, label: string, icon: string, action: Call["action"], key: string) => {
    const entity_id = entities[key];
    if (when && entity_id && home.may_control) actions.push({ label, icon, call: { action, data: { entity_id } } });
  };
  offer(load.car?.trip != null, t("cancel_trip"), mdiClose, "button.press", "cancel_trip");
  offer(
    stateOf(scene, entities.automatic_control) === "off",
    t("let_control"),
    mdiAutoMode,
    "switch.turn_on",
    "automatic_control",
  );
  const skip = t("skip", { duration: format.duration(home.override_minutes * MINUTE) });
  if (load.kind === "appliance") {
    const isNear = (run: Run) => run.stage === "planned" && run.start < scene.now + home.override_minutes * MINUTE;
    const isWaiting = load.finish_by !== null && !load.run;
    offer(!load.run, t("run_now"), mdiPlay, "switch.turn_on", "run");
    offer(load.finish_by === null, t("schedule"), mdiClockPlusOutline, "button.press", "schedule_cycle");
    // Its deadline holds, so a skip only puts off a start that is near.
    offer(isWaiting && lane.runs.some(isNear), skip, mdiSkipNext, "switch.turn_off", "run");
    offer(isWaiting, t("cancel"), mdiClose, "button.press", "cancel_cycle");
    return actions;
  }
  const isOverridden = load.override_until !== null;
  const isBoosting = stateOf(scene, entities.boost) === "on";
  offer(isOverridden, t("resume"), mdiAutoMode, "button.press", "resume");
  offer(!load.run && !isBoosting, t("run_now"), mdiPlay, "switch.turn_on", "run");
  offer(load.run || !isOverridden, skip, mdiSkipNext, "switch.turn_off", "run");
  offer(!isBoosting, t("boost"), mdiRocketLaunchOutline, "switch.turn_on", "boost");
  offer(isBoosting, t("stop_boost"), mdiClose, "switch.turn_off", "boost");
  return actions;
}

const including = (current: number | undefined, choices: number[]) =>
  [...new Set(current === undefined ? choices : [...choices, current])].sort((a, b) => a - b);

function halfHours({ format, now }: Scene, after: number, hours: number): number[] {
  // In zones such as Nepal's, the wall clock's half hours are not those of UTC.
  const offset = (format.wallClock(roundUp(now, HOUR)).minute * MINUTE) % CHOICES_EVERY;
  const first = roundUp(after + offset + MINUTE, CHOICES_EVERY) - offset;
  return Array.from({ length: (hours * HOUR) / CHOICES_EVERY }, (_, index) => first + index * CHOICES_EVERY);
}

/** A one-off time within the next three days. */
function timeChooser(scene: Scene, name: string, icon: string, entity_id: string, at: string | null): Chooser {
  const current = at ? Date.parse(at) : undefined;
  return {
    name,
    icon,
    current,
    choices: including(current, halfHours(scene, scene.now, 72)),
    label: (instant) => scene.format.moment(instant, scene.now),
    call: (instant) => ({
      action: "datetime.set_value",
      data: { entity_id, datetime: new Date(instant).toISOString() },
    }),
  };
}

/** While a trip is planned, the target is that trip's. */
function targetChooser({ t, format }: Scene, { load: { car }, entities }: Lane): Chooser | undefined {
  const [usual, ofTrip] = [
    entities.target_level ?? entities.energy_per_plug_in,
    entities.trip_target ?? entities.trip_energy,
  ];
  const entity_id = car?.trip ? ofTrip : usual;
  if (!car || !entity_id) return undefined;
  return {
    name: t("target"),
    icon: mdiBatteryCharging80,
    current: car.target,
    choices: including(
      car.target,
      Array.from({ length: 19 }, (_, index) => 10 + 5 * index),
    ),
    label: (value) => (car.target_unit === "%" ? format.percent(value) : format.amount(value, "kWh", 0)),
    call: (value) => ({ action: "number.set_value", data: { entity_id, value } }),
  };
}

export function choosersFor(scene: Scene, lane: Lane): Chooser[] {
  const { t, home } = scene;
  const { load, entities } = lane;
  if (!home.may_control) return [];
  const { trip, more_hot_water_by: guests } = entities;
  return [
    deadlineFor(scene, lane),
    targetChooser(scene, lane),
    trip && timeChooser(scene, t("leaves"), mdiFlagCheckered, trip, load.finish_by),
    guests && timeChooser(scene, t("guests"), mdiAccountMultiplePlusOutline, guests, load.hot_water?.full_by ?? null),
  ].flatMap((chooser) => chooser || []);
}

/** Its buttons then change the plan, and not the device. */
export const isOnlyShown = (scene: Scene, { entities }: Lane): boolean =>
  !scene.home.plan.automatic_control || stateOf(scene, entities.automatic_control) === "off";

/** An appliance's deadline is that of one cycle. A flexible load's is a time of day, which holds every day. */
export function deadlineFor(scene: Scene, lane: Lane): Chooser | undefined {
  const { format, now, home, t } = scene;
  const { load, entities } = lane;
  const isAppliance = load.kind === "appliance";
  const entity_id = isAppliance ? entities.run : entities.finish_by;
  if (!entity_id || !home.may_control || (isAppliance && load.run)) return undefined;
  const current = load.finish_by ? Date.parse(load.finish_by) : undefined;
  const cycle = isAppliance ? lane.runs.find((run) => run.stage === "planned") : undefined;
  return {
    name: t("finish_by"),
    icon: mdiFlagCheckered,
    current,
    choices: including(current, halfHours(scene, now + (cycle ? cycle.end - cycle.start : 0), isAppliance ? 36 : 24)),
    label: (instant) => (isAppliance ? format.moment(instant, now) : format.time(instant)),
    call: (instant): Call => {
      if (isAppliance) {
        return { action: "lowtide.schedule_cycle", data: { entity_id, finish_by: new Date(instant).toISOString() } };
      }
      const { hour, minute } = format.homeClock(instant);
      return { action: "time.set_value", data: { entity_id, time: `${hour}:${String(minute).padStart(2, "0")}` } };
    },
  };
}

export const canAct = (scene: Scene, lane: Lane): boolean => actionsFor(scene, lane).length > 0;

/** Home Assistant itself shows why an action was refused. */
export async function perform({ hass }: Scene, { action, data }: Call): Promise<void> {
  const [domain = "", service = ""] = action.split(".");
  await hass.callService(domain, service, data).catch(() => undefined);
}

/** The answer of one of Lowtide's actions that only tell. */
export async function ask<T>({ hass, home }: Scene, service: "get_savings" | "get_models"): Promise<T> {
  const call = { domain: "lowtide", service, service_data: { config_entry_id: home.id }, return_response: true };
  return (await hass.callWS<{ response: T }>({ type: "call_service", ...call })).response;
}
