import assert from "node:assert/strict";
import { test } from "node:test";
import { dashboard, type Registries } from "../src/dashboard";

function registries(...devices: [id: string, home?: string][]): Registries {
  const hass: Registries = { devices: {}, entities: {}, localize: () => "Settings" };
  for (const [id, home] of devices) {
    const entry = `entry of ${home ?? id}`;
    hass.devices[id] = { id, name: id, name_by_user: null, via_device_id: home ?? null, primary_config_entry: entry };
    for (const entity_id of [`sensor.${id}`, `switch.${id}`]) {
      hass.entities[entity_id] = { entity_id, device_id: id, platform: "lowtide" };
    }
  }
  return hass;
}

const found = (hass: Registries, key: string) =>
  [...JSON.stringify(dashboard(hass)).matchAll(new RegExp(`"${key}":"(.*?)"`, "g"))].map((match) => match[1]);

test("each home gets a card, and its loads' controls follow its own", () => {
  const hass = registries(["tank", "house"], ["house"], ["pump", "cabin"], ["cabin"]);

  assert.deepEqual(found(hass, "config_entry_id"), ["entry of cabin", "entry of house"]);
  assert.deepEqual(found(hass, "entity"), ["switch.cabin", "switch.pump", "switch.house", "switch.tank"]);
});

test("with no home, there is only the card that offers to set one up", () => {
  assert.deepEqual(found(registries(), "type"), ["sections", "grid", "custom:lowtide-card"]);
});
