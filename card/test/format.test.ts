import assert from "node:assert/strict";
import { test } from "node:test";
import { Axis } from "../src/axis";
import { Format } from "../src/format";
import { LANGUAGES, translator } from "../src/texts";
import { en } from "../src/texts/en";
import { HOUR } from "../src/time";
import { at, hass } from "./homes";

const plain = (text: string) => text.replace(/\s/g, " ");

test("the profile's clock outranks the language's", () => {
  const time = (language: string, time_format: string) =>
    plain(new Format(hass({ language, time_format })).time(at("00:30")));
  assert.equal(time("en", "language"), "12:30 AM");
  assert.equal(time("en", "24"), "00:30");
  assert.equal(time("de", "language"), "00:30");
  assert.equal(time("en-GB", "12"), "12:30 am");
});

test("a time on another day of the user's zone has its weekday", () => {
  const format = new Format(hass({}, "Asia/Tokyo"));
  assert.equal(format.moment(at("14:45"), at("10:00")), "23:45");
  assert.equal(plain(format.moment(at("15:00"), at("10:00"))), "Tue 00:00");
});

test("a difference in Fahrenheit has no offset", () => {
  const format = new Format(hass({}, "UTC", "°F"));
  assert.deepEqual([format.temperature(50), format.warming(5), format.band(48, 60)].map(plain), [
    "122.0 °F",
    "9.0 °F",
    "118–140 °F",
  ]);
});

test("money follows the number format, and takes any currency", () => {
  const format = new Format(hass({ number_format: "decimal_comma" }));
  assert.equal(plain(format.money(-1.5, "EUR")), "-1,50 €");
  assert.equal(plain(format.money(-0.001, "EUR")), "0,00 €");
  assert.equal(plain(format.price(0.2846, "kr.")), "0,285 kr.");
});

test("ticks are whole hours of the wall clock, over a clock change and in a zone off the hour", () => {
  const labels = (zone: string, from: string, hours: number, widthPx: number) => {
    const start = Date.parse(from);
    return new Axis(start, start, start + hours * HOUR)
      .ticks(new Format(hass({}, zone)), widthPx)
      .map(({ label }) => label);
  };
  assert.deepEqual(labels("Europe/Berlin", "2026-10-24T21:50Z", 5, 900), ["Sun", "01:00", "02:00", "02:00", "03:00"]);
  assert.deepEqual(labels("Europe/Berlin", "2026-10-24T21:50Z", 8, 200), ["Sun", "02:00", "04:00", "06:00"]);
  assert.deepEqual(labels("Europe/Berlin", "2027-03-27T22:50Z", 3, 900), ["Sun", "01:00", "03:00"]);
  assert.deepEqual(labels("Asia/Kathmandu", "2026-11-02T10:00Z", 2, 900), ["16:00", "17:00"]);
});

test("every language has the same placeholders as English", () => {
  const placeholders = (texts: object) =>
    Object.entries(texts).map(([key, text]) => [key, text.match(/\{\w+\}/g)?.sort()]);
  for (const texts of Object.values(LANGUAGES)) assert.deepEqual(placeholders(texts), placeholders(en));
});

test("a name stays as it was typed, and an unknown language gets English", () => {
  assert.equal(translator("fi")("home_disabled", { name: "$& {name}" }), "$& {name} is disabled");
  assert.equal(translator("de-CH")("now"), "Jetzt");
});
