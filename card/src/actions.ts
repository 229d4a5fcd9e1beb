/** What a person can ask of a load now. Each goes through one of its entities, and so through their rights to it. */

import { mdiAutoMode, mdiClockPlusOutline, mdiClose, mdiPlay, mdiRocketLaunchOutline, mdiSkipNext } from "@mdi/js";
import type { Run } from "./runs";
import { type Lane, type Scene, stateOf } from "./scene";
import { HOUR, MINUTE, roundUp } from "./time";

export interface Call {
  action: `${string}.${string}`;
  data: { entity_id: string } & Record<string, string>;
}

export interface Action {
  label: string;
  icon: string;
  call: Call;
}

export interface Deadline {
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

/** An appliance's deadline is that of one cycle. A flexible load's is a time of day, which holds every day. */
export function deadlineFor({ format, now, home }: Scene, lane: Lane): Deadline | undefined {
  const { load, entities } = lane;
  const isAppliance = load.kind === "appliance";
  const entity_id = isAppliance ? entities.run : entities.finish_by;
  if (!entity_id || !home.may_control || (isAppliance && load.run)) return undefined;
  const current = load.finish_by ? Date.parse(load.finish_by) : undefined;
  const cycle = isAppliance ? lane.runs.find((run) => run.stage === "planned") : undefined;
  // In zones such as Nepal's, the wall clock's half hours are not those of UTC.
  const offset = (format.wallClock(roundUp(now, HOUR)).minute * MINUTE) % CHOICES_EVERY;
  const first = roundUp(now + (cycle ? cycle.end - cycle.start : 0) + offset + MINUTE, CHOICES_EVERY) - offset;
  const count = ((isAppliance ? 36 : 24) * HOUR) / CHOICES_EVERY;
  const choices = Array.from({ length: count }, (_, index) => first + index * CHOICES_EVERY);
  return {
    current,
    choices: [...new Set(current === undefined ? choices : [...choices, current])].sort((a, b) => a - b),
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
