import assert from "node:assert/strict";
import { test } from "node:test";
import { actionsFor, deadlineFor } from "../src/actions";
import { type Config, chooseHome, chooseLoads, parseConfig } from "../src/config";
import type { Load } from "../src/data";
import { runsOf } from "../src/runs";
import { curve, prices, valueAt } from "../src/series";
import { shownShortfalls } from "../src/view/alerts";
import { Plot } from "../src/view/plot";
import { at, firstLane, hass, home, iso, load, sample } from "./homes";

const begun = {
  start: iso("09:45"),
  end: iso("10:15"),
  energy_kwh: 1,
  cost: 0.3,
  reason: "cheap_price",
  under_way: true,
};

test("a run under way joins what has run to what is left of the plan", () => {
  const [run, ...others] = runsOf(home(load(), { past_runs: { pump: [begun] } }), load(), at("10:15"));
  assert.deepEqual(
    [run?.stage, run?.start, run?.end, run?.energyKwh, run?.cost],
    ["running", at("09:45"), at("10:30"), 1.5, 0.4],
  );
  assert.deepEqual(others, []);
});

test("left of now there is only what really ran", () => {
  const [run] = runsOf(home(), load(), at("10:20"));
  assert.deepEqual([run?.stage, run?.start], ["planned", at("10:20")]);
  assert.deepEqual(runsOf(home(), load(), at("10:30")), []);
});

test("a curve goes on from the last measurement, and leaves out a time without any", () => {
  const readings = ["08:00", "08:05", "09:55"].map((time) => sample(time, { battery_percent: 20 }));
  const one = home(load(), { samples: readings, latest: sample("10:00", { battery_percent: 30 }) });
  const charge = curve(one, at("10:00"), (reading) => reading.battery_percent, [60, 60, 60, 60], 1);
  assert.deepEqual(
    ["08:02", "09:00", "10:00", "10:05", "12:00"].map((time) => valueAt(charge, at(time))),
    [20, undefined, 30, 40, undefined],
  );
});

test("a sensor far from the planned temperature is not joined to it", () => {
  const one = home(load(), { latest: sample("10:00", { temperature_c: { pump: 30 } }) });
  const water = curve(one, at("10:00"), (reading) => reading.temperature_c.pump, [55, 55, 55, 55], 1, 4);
  assert.deepEqual([valueAt(water, at("10:00")), valueAt(water, at("10:01"))], [30, 55]);
});

test("the prices that held come before the plan's", () => {
  const samples = [sample("09:50", { import_price: -0.1 }), sample("10:00", { import_price: 9 })];
  const found = prices(home(load(), { samples }));
  assert.deepEqual(
    found.map(({ value }) => value),
    [-0.1, 0.2, 0.2, 0.4, 0.4],
  );
  assert.deepEqual([found[0]?.end, found.at(-1)?.isEstimated], [at("10:00"), true]);
});

test("each state of a load offers the actions that mean something in it", () => {
  const labels = (state: Partial<Load>, may_control = true) =>
    actionsFor(...firstLane(home(load(state), { may_control }), "09:00")).map(({ label }) => label);
  const override_until = iso("11:00");
  assert.deepEqual(labels({ kind: "water_heater" }), ["Run now", "Skip 2 hrs", "Boost"]);
  assert.deepEqual(labels({ run: true }), ["Skip 2 hrs"]);
  assert.deepEqual(labels({ run: true, override_until }), ["Resume automatic", "Skip 2 hrs"]);
  assert.deepEqual(labels({ override_until }), ["Resume automatic", "Run now"]);
  assert.deepEqual(labels({ kind: "appliance" }), ["Run now", "Schedule"]);
  assert.deepEqual(labels({ kind: "appliance", finish_by: iso("18:00") }), ["Run now", "Skip 2 hrs", "Cancel"]);
  assert.deepEqual(labels({ kind: "appliance", finish_by: iso("18:00"), run: true }), []);
  assert.deepEqual(labels({ kind: "appliance", finish_by: iso("18:00"), runs: [] }), ["Run now", "Cancel"]);
  assert.deepEqual(labels({}, false), []);
});

test("an appliance is offered only deadlines that its cycle can meet", () => {
  const deadline = deadlineFor(...firstLane(home(load({ kind: "appliance" })), "09:10"));
  assert.equal(deadline?.choices[0], at("10:00"));
  assert.equal(deadline?.call(at("10:00")).data.finish_by, iso("10:00"));
});

test("a daily deadline is set in the home's time zone, wherever the user is", () => {
  const deadline = deadlineFor(...firstLane(home(), "09:10", hass({ time_zone: "local" }, "Asia/Tokyo")));
  assert.equal(deadline?.call(at("10:00")).data.time, "19:00");
});

test("with no options the card takes the first home that is on, and else the home of its loads", () => {
  const off = { ...home(), id: "off", state: "disabled" as const };
  const other = home(load({ id: "tank" }), { id: "other" });
  const chosen = (config: Partial<Config>) => chooseHome([off, home(), other], { type: "", ...config })?.id;
  assert.deepEqual([{}, { loads: ["any.tank_resume"] }, { config_entry_id: "gone" }].map(chosen), [
    "home",
    "other",
    undefined,
  ]);
});

test("an entity that is no load's is named, and a load that is named twice shows once", () => {
  const options = parseConfig({ type: "", loads: ["any.pump_run", "light.hall", "any.pump_resume"] });
  assert.deepEqual(chooseLoads(home(), options), { loads: [load()], unknown: ["light.hall"] });
});

test("a deleted load's shortfall is not told as the home's", () => {
  const one = home();
  const miss = { name: null, kind: "late", amount: 1, unit: "h", at: iso("10:00") };
  one.plan.shortfalls = ["pump", "deleted", "grid", "battery"].map((load) => ({ ...miss, load }));
  const [scene] = firstLane(one, "10:00");
  assert.deepEqual(
    shownShortfalls(scene).map((shown) => shown.load),
    ["pump", "grid", "battery"],
  );
});

test("prices that are all zero lie at the bottom of their row", () => {
  const [{ axis }] = firstLane(home(), "10:00");
  assert.deepEqual([new Plot(axis, 0, 0).y(0), new Plot(axis, -1, 3).y(0)], [100, 75]);
});

test("a wrong option is refused by name", () => {
  const wrong = { layout: "tiny", loads: "switch.pump", hours_ahead: 99, hours_back: "2", show_price: "no", title: [] };
  for (const [key, value] of Object.entries(wrong)) {
    assert.throws(() => parseConfig({ type: "", [key]: value }), new RegExp(`${key} must be`));
  }
});
