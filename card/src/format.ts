/** Numbers and times as the user's profile and Home Assistant's unit system want them. */

import type { Hass } from "./hass";
import { HOUR, MINUTE } from "./time";

const NUMBER_LOCALES: Record<string, string | undefined> = {
  comma_decimal: "en-US",
  decimal_comma: "de",
  space_comma: "fr",
  quote_decimal: "de-CH",
  none: "en-US",
  system: undefined,
};

export interface WallClock {
  day: number;
  hour: number;
  minute: number;
}

function clockIn(timeZone: string | undefined): (instant: number) => WallClock {
  const parts = { day: "numeric", hour: "numeric", minute: "numeric" } as const;
  const format = new Intl.DateTimeFormat("en", { ...parts, hourCycle: "h23", timeZone });
  return (instant) => {
    const found = format.formatToParts(instant);
    const part = (type: string) => Number(found.find((one) => one.type === type)?.value);
    return { day: part("day"), hour: part("hour"), minute: part("minute") };
  };
}

export class Format {
  /** In the time zone that the user sees. */
  readonly wallClock: (instant: number) => WallClock;
  /** In the home's time zone, which its daily settings use. */
  readonly homeClock: (instant: number) => WallClock;
  readonly time: (instant: number) => string;
  /** A whole hour, as short as the clock allows. */
  readonly hour: (instant: number) => string;
  readonly weekday: (instant: number) => string;
  private readonly date: (instant: number) => string;

  private numbers = new Map<string, Intl.NumberFormat>();
  private locale: Hass["locale"];
  private temperatureUnit: string;
  private volumeUnit: string;

  constructor({ locale, config }: Pick<Hass, "locale" | "config">) {
    this.locale = locale;
    this.temperatureUnit = config.unit_system.temperature;
    this.volumeUnit = config.unit_system.volume;
    const timeZone = locale.time_zone === "server" ? config.time_zone : undefined;
    const usual = new Intl.DateTimeFormat(locale.time_format === "system" ? undefined : locale.language, {
      hour: "numeric",
    });
    const is12 = locale.time_format === "12" || (locale.time_format !== "24" && usual.resolvedOptions().hour12);
    const dates = (options: Intl.DateTimeFormatOptions) =>
      new Intl.DateTimeFormat(locale.language, { ...options, timeZone, hourCycle: is12 ? "h12" : "h23" }).format;
    this.time = dates({ hour: is12 ? "numeric" : "2-digit", minute: "2-digit" });
    this.hour = is12 ? dates({ hour: "numeric" }) : this.time;
    this.weekday = dates({ weekday: "short" });
    this.date = dates({ weekday: "short", day: "numeric", month: "short" });
    this.wallClock = clockIn(timeZone);
    this.homeClock = clockIn(config.time_zone);
  }

  /** A day or a month of the home's calendar, by its ISO name. */
  period(name: string): string {
    const parts =
      name.length > 7
        ? ({ weekday: "short", day: "numeric", month: "short" } as const)
        : ({ month: "long", year: "numeric" } as const);
    return new Intl.DateTimeFormat(this.locale.language, { ...parts, timeZone: "UTC" }).format(Date.parse(name));
  }

  /** A time, with its weekday unless it is on the same day as `beside`, and with its date if it is far off. */
  moment(instant: number, beside: number): string {
    if (Math.abs(instant - beside) > 6 * 24 * HOUR) return `${this.date(instant)}, ${this.time(instant)}`;
    const isSameDay = this.wallClock(instant).day === this.wallClock(beside).day;
    return isSameDay ? this.time(instant) : `${this.weekday(instant)}\u00a0${this.time(instant)}`;
  }

  duration(ms: number): string {
    const minutes = Math.max(Math.round(ms / MINUTE), 1);
    const parts = { hour: Math.floor((minutes * MINUTE) / HOUR), minute: minutes % 60 };
    return Object.entries(parts)
      .filter(([, count]) => count)
      .map(([unit, count]) => new Intl.NumberFormat(this.locale.language, { style: "unit", unit }).format(count))
      .join(" ");
  }

  number(value: number, digits: number, options: Intl.NumberFormatOptions = {}): string {
    const { number_format, language } = this.locale;
    const key = JSON.stringify([digits, options]);
    const format =
      this.numbers.get(key) ??
      new Intl.NumberFormat(number_format in NUMBER_LOCALES ? NUMBER_LOCALES[number_format] : language, {
        ...options,
        minimumFractionDigits: digits,
        maximumFractionDigits: digits,
        useGrouping: number_format !== "none",
      });
    this.numbers.set(key, format);
    // Without this, a value just under zero would show as "-0.00".
    return format.format(Number(value.toFixed(digits)) || 0);
  }

  amount(value: number, unit: string, digits = 1): string {
    return `${this.number(value, digits)}\u00a0${unit}`;
  }

  percent(value: number): string {
    return this.number(value, 0, { style: "unit", unit: "percent" });
  }

  money(value: number, currency: string, digits = Math.abs(value) < 1000 ? 2 : 0): string {
    const isCode = /^[A-Z]{3}$/.test(currency);
    return isCode ? this.number(value, digits, { style: "currency", currency }) : this.amount(value, currency, digits);
  }

  /** Of one kWh. */
  price(value: number, currency: string): string {
    const size = Math.abs(value);
    return this.money(value, currency, size < 1 ? 3 : size < 100 ? 2 : 0);
  }

  volume(litres: number): string {
    return this.volumeUnit === "gal" ? this.amount(litres / 3.785, "gal", 0) : this.amount(litres, "L", 0);
  }

  temperature(celsius: number): string {
    return this.amount(this.degrees(celsius), this.temperatureUnit);
  }

  band(lowC: number, highC: number): string {
    const ends = [this.degrees(lowC), this.degrees(highC)];
    const digits = ends.some((end) => Math.abs(end - Math.round(end)) > 0.45) ? 1 : 0;
    return `${ends.map((end) => this.number(end, digits)).join("–")}\u00a0${this.temperatureUnit}`;
  }

  private degrees(celsius: number): number {
    return this.temperatureUnit === "°F" ? celsius * 1.8 + 32 : celsius;
  }

  /** A difference of temperatures. */
  warming(kelvin: number): string {
    return this.amount(this.degrees(kelvin) - this.degrees(0), this.temperatureUnit);
  }
}
