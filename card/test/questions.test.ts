import assert from "node:assert/strict";
import { test } from "node:test";
import { choosersFor } from "../src/actions";
import { levelText, whyText } from "../src/view/lane";
import { listItems } from "../src/view/list";
import { at, firstLane, home, iso, load } from "./homes";

const plain = (text: string) => text.replaceAll("\u00a0", " ");

test("a reason has its numbers, and names the sun where that is waited for", () => {
  const [scene] = firstLane(home(), "09:50");
  const why = { price: 0.11, other_price: 0.34, other_at: iso("18:00"), waits_for: null };

  assert.equal(whyText(scene, why, "why_now"), "€0.110 now, €0.340 at 18:00");
  assert.equal(whyText(scene, { ...why, waits_for: "solar_surplus" }, "why_now"), "€0.110 now, spare sun at 18:00");
});

test("a tank shows its litres and showers", () => {
  const tank = load({ kind: "water_heater", hot_water: { litres: 162, showers: 3, full_by: null } });

  assert.equal(plain(levelText(...firstLane(home(tank), "09:50"))), "162 L of hot water · 3 showers");
});

test("a car shows its level, target and departure, and a trip takes the change of target", () => {
  const entities = { pump: { target_level: "number.usual", trip_target: "number.trip", trip: "datetime.trip" } };
  const shown = (trip: string | null) => {
    const car = { plugged_in: true, percent: 42, target: 80, target_unit: "%", trip };
    return firstLane(home(load({ kind: "car", car, finish_by: iso("17:00") }), { entities }), "09:50");
  };
  const [target, departure] = choosersFor(...shown(null));

  assert.equal(levelText(...shown(null)), "42% → 80% by 17:00");
  assert.deepEqual(target?.call(90).data, { entity_id: "number.usual", value: 90 });
  assert.deepEqual(departure?.call(at("16:00")).data, { entity_id: "datetime.trip", datetime: iso("16:00") });
  assert.equal(choosersFor(...shown(iso("17:00")))[0]?.call(90).data.entity_id, "number.trip");
});

test("the list has the runs and what the battery is made to do, in order", () => {
  const withBattery = home();
  withBattery.plan.battery = { percent: [50, 60, 70, 70], mode: ["self_consumption", "charge", "charge", "hold"] };

  const items = listItems(firstLane(withBattery, "09:50")[0]);

  assert.deepEqual(
    items.map(({ name, start, end }) => [name, start, end]),
    [
      ["Pump", at("10:00"), at("10:30")],
      ["Battery", at("10:15"), at("10:45")],
      ["Battery", at("10:45"), at("11:00")],
    ],
  );
});
