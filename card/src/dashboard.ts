/** A ready dashboard, which Home Assistant offers under "Add dashboard": each home's plan, and its settings. */

import { CARD_TYPE } from "./config";
import { translator } from "./texts";

const TYPE = "lowtide";
const ICON = "mdi:waves";
const CONTROLS = ["switch", "datetime", "select", "number", "time", "button"];

interface Device {
  id: string;
  name: string | null;
  name_by_user: string | null;
  via_device_id: string | null;
  primary_config_entry: string | null;
}

interface Entity {
  entity_id: string;
  device_id?: string;
  platform?: string;
  hidden?: boolean;
  entity_category?: "config" | "diagnostic";
}

/** What the strategy needs of the frontend. */
export interface Registries {
  devices: Record<string, Device>;
  entities: Record<string, Entity>;
  localize(key: string): string;
}

const nameOf = (device: Device) => device.name_by_user ?? device.name ?? "";
const rank = (entity: Entity) => CONTROLS.indexOf(entity.entity_id.split(".")[0] ?? "");

/** The usual row of a time has boxes that leave no room for its name on a phone. This one opens on a tap. */
function row({ entity_id }: Entity): object {
  const isTime = /^(date)?time\./.test(entity_id);
  return { entity: entity_id, name: { type: "entity" }, ...(isTime && { type: "simple-entity" }) };
}

function settings(device: Device, entities: Entity[]): object {
  const rows = entities
    .filter((one) => one.device_id === device.id && rank(one) >= 0 && !one.hidden)
    .filter((one) => one.entity_category !== "diagnostic")
    .sort((a, b) => rank(a) - rank(b))
    .map(row);
  const more = { action: "navigate", navigation_path: `/config/devices/device/${device.id}` };
  const heading = { type: "heading", heading: nameOf(device), tap_action: more };
  return { type: "grid", cards: [heading, { type: "entities", entities: rows, show_header_toggle: false }] };
}

export function dashboard(hass: Registries): { views: object[] } {
  const entities = Object.values(hass.entities).filter((one) => one.platform === TYPE);
  const devices = [...new Set(entities.flatMap((one) => hass.devices[one.device_id ?? ""] ?? []))];
  devices.sort((a, b) => nameOf(a).localeCompare(nameOf(b)));
  const homes = devices.filter((device) => !device.via_device_id);
  // With one home the card finds it, and with none it says how to set one up.
  const named = homes.map((home) => ({ title: nameOf(home), config_entry_id: home.primary_config_entry }));
  const cards = (homes.length > 1 ? named : [{}]).map((options) => ({ type: CARD_TYPE, ...options }));
  const plan = { type: "grid", column_span: 2, cards };
  const inOrder = homes.flatMap((home) => [home, ...devices.filter((device) => device.via_device_id === home.id)]);
  const sections = inOrder.map((device) => settings(device, entities));
  const views = [
    { title: "Lowtide", path: "plan", type: "sections", max_columns: 2, sections: [plan] },
    { title: hass.localize("panel.config"), path: "settings", type: "sections", max_columns: 3, sections },
  ];
  return { views: views.filter((view) => view.sections.length) };
}

/** Home Assistant generates the dashboard anew whenever the registries change. */
export function offerDashboard(): void {
  customElements.define(
    `ll-strategy-dashboard-${TYPE}`,
    class extends HTMLElement {
      static noEditor = true;
      static getCreateSuggestions = () => ({ title: "Lowtide", icon: ICON });
      static generate = async (_config: object, hass: Registries) => dashboard(hass);
    },
  );
  const page = window as { customStrategies?: object[] };
  page.customStrategies ??= [];
  page.customStrategies.push({
    type: TYPE,
    strategyType: "dashboard",
    name: "Lowtide",
    get description() {
      return translator(document.documentElement.lang)("description");
    },
  });
}
