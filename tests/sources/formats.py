"""Writes a true series of (start, end, value), in UTC, the way each integration exposes it."""

import re
from datetime import UTC, timedelta, timezone
from zoneinfo import ZoneInfo

from homeassistant.util import dt as dt_util

NEM = timezone(timedelta(hours=10))


def local(instant):
    return dt_util.as_local(instant)


def iso(instant):
    return local(instant).isoformat()


def tibber_iso(instant):
    return local(instant).isoformat(timespec="milliseconds")


def by_day(series, write):
    today = dt_util.now().date()
    return (
        [write(*row) for row in series if local(row[0]).date() == today],
        [write(*row) for row in series if local(row[0]).date() > today],
    )


def each(series, write):
    return [write(*row) for row in series]


def entity(entity_id, unit=None, state="1", **attributes):
    return {
        "entity_id": entity_id,
        "state": state,
        "attributes": attributes | ({"unit_of_measurement": unit} if unit else {}),
    }


def custom_nordpool(series):
    today, tomorrow = by_day(series, lambda s, e, v: {"start": local(s), "end": local(e), "value": v * 100})
    bare = [item["value"] for item in today]
    return [
        entity(
            "sensor.np",
            "Øre/kWh",
            today=bare,
            raw_today=today,
            raw_tomorrow=tomorrow,
            currency="NOK",
            price_in_cents=True,
        )
    ]


def entsoe(series):
    """On a host in UTC, with the lists split at the wrong place."""
    items = each(series, lambda s, e, v: {"time": str(s), "price": v * 1000})
    return [entity("sensor.average", "€/MWh", prices_today=items[:22], prices_tomorrow=items[22:46], prices=items)]


def octopus(series):
    today, tomorrow = by_day(series, lambda s, e, v: {"start": local(s), "end": local(e), "value_inc_vat": v})
    return [
        entity("sensor.octopus_1_current_rate", "GBP/kWh"),
        entity("event.octopus_1_current_day_rates", rates=today),
        entity("event.octopus_1_next_day_rates", rates=tomorrow),
        entity("event.octopus_1_export_next_day_rates", rates=[item | {"value_inc_vat": 9} for item in tomorrow]),
    ]


def epex_spot(series):
    return [
        entity(
            "sensor.epex",
            "£/kWh",
            data=each(series, lambda s, e, v: {"start_time": iso(s), "end_time": iso(e), "price_per_kwh": v}),
        )
    ]


def epex_spot_before_2024(series):
    data = each(series, lambda s, e, v: {"start_time": iso(s), "end_time": iso(e), "price_eur_per_mwh": v * 1000})
    return [entity("sensor.epex", "ct/kWh", data=data)]


def energi_data_service(series):
    today, tomorrow = by_day(series, lambda s, e, v: {"hour": local(s), "price": v / 1000})
    forecast = [{"hour": local(series[-1][1]), "price": 9}]
    return [entity("sensor.eds", "DKK/Wh", raw_today=today, raw_tomorrow=tomorrow, forecast=forecast)]


def counted_hours(series):
    days = by_day(series, lambda s, e, v: {"date": str(local(s).date()), "price": v})
    prices = [item | {"hour": hour} for day in days for hour, item in enumerate(day, 1)]
    return [entity("sensor.counted", "EUR/kWh", prices=prices)]


def frank_energie(series):
    return [
        entity(
            "sensor.frank",
            "€/kWh",
            prices=each(series, lambda s, e, v: {"from": local(s), "till": local(e), "price": v}),
        )
    ]


def zonneplan_one(series):
    def write(start, end, value):
        amounts = {"price_tax_excluded": {"amount": 1}, "price_tax_included": {"amount": round(value * 1e7)}}
        return {"start_date": iso(start), "end_date": iso(end), **amounts}

    return [entity("sensor.zonneplan", "€/kWh", forecast=each(series, write))]


def zonneplan_one_deprecated(series):
    return [
        entity(
            "sensor.zonneplan",
            "€/kWh",
            forecast=each(series, lambda s, e, v: {"datetime": local(s), "electricity_price": round(v * 1e7)}),
        )
    ]


def by_label(series):
    return sorted(series, key=lambda row: local(row[0]).replace(tzinfo=None, fold=0))


def ge_spot(series):
    today, tomorrow = by_day(
        by_label(series), lambda s, e, v: {"time": local(s).replace(fold=0), "value": v * 100, "raw_value": 1}
    )
    return [entity("sensor.gespot", "öre/kWh", today_interval_prices=today, tomorrow_interval_prices=tomorrow)]


def ge_spot_export(series):
    def write(start, end, value):
        repeated = local(start).replace(fold=0).utcoffset() != local(start).replace(fold=1).utcoffset()
        return {
            "time": f"{local(start):%H:%M}" + (f"_{local(start).fold + 1}" if repeated else ""),
            "value": value * 100,
        }

    today, tomorrow = by_day(by_label(series), write)
    [inherited] = ge_spot([(start, end, 9) for start, end, _ in series])
    inherited["attributes"] |= {"export_today_prices": today, "export_tomorrow_prices": tomorrow}
    return [inherited]


def czech_spot(series):
    return [entity("sensor.spot", "Kč/MWh", icon="mdi:cash", **{iso(s): v * 1000 for s, _, v in series})]


def amber_item(start, end, value):
    times = {"start_time": (start + timedelta(seconds=1)).isoformat(), "end_time": end.isoformat()}
    return {
        "duration": (end - start).seconds // 60,
        "nem_date": end.astimezone(NEM).isoformat(),
        "per_kwh": value,
        "spot_per_kwh": 9,
        **times,
    }


def amber(series):
    return [
        entity("sensor.home_general_price", "$/kWh", **amber_item(*series[0])),
        entity("sensor.home_general_forecast", "$/kWh", forecasts=each(series[1:], amber_item)),
        entity("sensor.home_feed_in_forecast", "$/kWh", forecasts=[amber_item(s, e, 9) for s, e, _ in series]),
    ]


def amber_express(series):
    forecast = each(series, lambda s, e, v: {"time": iso(s), "value": v})
    return [
        entity("sensor.amber", "$/kWh", forecast=forecast, detailedForecast=[amber_item(s, e, 9) for s, e, _ in series])
    ]


def aemo(series):
    forecast = each(
        series, lambda s, e, v: {"start_time": s.astimezone(NEM), "end_time": e.astimezone(NEM), "price": v}
    )
    return [entity("sensor.aemo", "$/kWh", forecast=forecast)]


def stromligning(series):
    today, tomorrow = by_day(series, lambda s, e, v: {"price": v, "start": local(s), "end": local(e)})
    return [
        entity("sensor.stromligning_current_price_vat", "kr/kWh", prices=today),
        entity("binary_sensor.stromligning_tomorrow_available_vat", state="on", prices=tomorrow, forecast_data=False),
        entity(
            "binary_sensor.stromligning_tomorrow_available_ex_vat", prices=[item | {"price": 9} for item in tomorrow]
        ),
    ]


def rce(series, end_text):
    today, tomorrow = by_day(series, lambda s, e, v: {"dtime": end_text(s, e), "rce_pln": f"{v * 1000:.2f}"})
    return [
        entity("sensor.rce_pse_price", "PLN/MWh", prices=today),
        entity("sensor.rce_pse_price_tomorrow", "PLN/MWh", "unknown", prices=tomorrow),
    ]


def rce_by_the_clock(series):
    return rce(series, lambda _, end: f"{local(end):%F %T}")


def rce_with_02a_and_24(series):
    def end_text(start, end):
        wall = local(start).replace(tzinfo=None) + (end - start)
        if wall.date() > local(start).date():
            return f"{local(start):%F} 24:00:00"
        return f"{wall:%F %H}{'a' if local(start).fold and wall.minute else ''}:{wall:%M:%S}"

    return rce(series, end_text)


def rce_with_02a_and_02b(series):
    def end_text(_, end):
        twice = local(end).replace(fold=0).utcoffset() != local(end).replace(fold=1).utcoffset()
        return f"{local(end):%F %H}{'ab'[local(end).fold] if twice else ''}:{local(end):%M:%S}"

    return rce(series, end_text)


def pvpc(series):
    today, tomorrow = by_day(series, lambda s, e, v: (f"{local(s):%H}h{'_d' if local(s).fold else ''}", v))
    prices = {f"price_{hour}": v for hour, v in today} | {f"price_next_day_{hour}": v for hour, v in tomorrow}
    return [entity("sensor.pvpc", "€/kWh", price_position=3, price_ratio=0.4, **prices)]


def naive_template(series):
    prices = each(series, lambda s, e, v: {"start": f"{local(s):%F %R}", "end": f"{local(e):%F %R}", "price": v})
    return [entity("sensor.template", "EUR/kWh", prices=prices)]


def printed_template(series):
    """What a template makes of a list with datetimes in it."""
    prices = each(series, lambda s, e, v: {"start": local(s), "end": local(e), "value": v})
    return [entity("sensor.template", "EUR/kWh", prices=re.sub(r"\w*FakeDatetime", "datetime.datetime", repr(prices)))]


def bare_times_template(series):
    today, tomorrow = by_day(series, lambda s, e, v: {"time": f"{local(s):%-H:%M}", "price": v})
    return [entity("sensor.template", "EUR/kWh", today=today, tomorrow=tomorrow)]


def flow_power(series):
    forecast = {f"{local(end):%F %T%z}": value for _, end, value in series}
    return [entity("sensor.flow", "$/kWh", forecast_dict=forecast, apex_import_history=[[series[0][0].timestamp(), 9]])]


def amber2mqtt_feed_in(series):
    forecasts = [amber_item(start, end, -value) for start, end, value in series]
    return [entity("sensor.amber_30min", "$/kWh", Forecasts=forecasts, channel_type="feedin")]


def spot_hinta(series):
    def write(start, _, value):
        prices = {"PriceNoTax": 8, "PriceWithTax": 9, "TotalPrice": value}
        return {"Rank": 1, "DateTime": iso(start), "Timestamp": start.timestamp(), **prices}

    return [entity("sensor.shf", "€/kWh", data=each(series, write), today_prices=[1, 2])]


def emhass(series, name="unit_load_cost", unit="€/kWh", scale=1):
    items = each(series, lambda s, e, v: {"date": iso(s), name: str(v * scale)})
    return [entity(f"sensor.renamed_{name}", unit, **{f"{name}_forecasts": items})]


def emhass_pv(series):
    return emhass(series, "p_pv_forecast", "W", 1000)


def epex_predictor(series):
    return [entity("sensor.epex", "ct/kWh", s=[s.timestamp() for s, _, _ in series], t=[v * 100 for _, _, v in series])]


def parallel_days(series):
    days = dict(zip(("today", "tomorrow"), by_day(series, lambda s, e, v: (iso(s), v)), strict=True))
    columns = {f"{day}_{name}": [row[n] for row in days[day]] for n, name in enumerate(("at", "cost")) for day in days}
    return [entity("sensor.template", "EUR/kWh", **columns)]


def packed(series, scale):
    deltas = [(end - start).seconds // 60 for start, end, _ in series[:-1]]
    return {
        "start_utc": utc_iso(series[0][0]),
        "deltas_in_minutes": deltas,
        "values": [v * scale for _, _, v in series],
    }


def evcc(series):
    return [entity("sensor.evcc_grid", "€/kWh", rates=packed(series, 1))]


def evcc_solar(series):
    return [entity("sensor.evcc_solar", "W", timeseries=packed(series, 1000))]


def one_step_for_all(series):
    values = [value for _, _, value in series]
    return [entity("sensor.template", "EUR/kWh", start=iso(series[0][0]), interval_minutes=15, prices=values)]


def rows_of_three(series):
    return [entity("sensor.template", "EUR/kWh", prices=each(series, lambda s, e, v: [iso(s), iso(e), v]))]


def only_ends(series):
    return [entity("sensor.template", "EUR/kWh", prices=each(series, lambda s, e, v: {"period_end": iso(e), "p": v}))]


def localvolts(series, key="costsFlexUp"):
    def write(start, end, value):
        others = {"duration": 5, "costsAll": 9, "costsFlexUp": 9, "earningsFlexUp": 9}
        return (
            {"intervalEnd": utc_iso(end), "start_time": utc_iso(start), "end_time": utc_iso(end)}
            | others
            | {key: value * 100}
        )

    return [entity("sensor.forecasted_costs_flex_up", "c/kWh", "9", forecast=each(series, write))]


def localvolts_export(series):
    return localvolts(series, "earningsFlexUp")


def agile_predict(series):
    prices = each(series, lambda s, e, v: {"date_time": iso(s), "agile_low": 1, "agile_pred": v * 100, "region": "G"})
    return [entity("sensor.agile_predict", state="2026-10-24 16:15", prices=prices)]


def edf_freephase(series):
    def write(start, end, value):
        times = {"start": f"{local(start):%R on %d/%m/%Y}", "start_dt": utc_iso(start), "end_dt": utc_iso(end)}
        return times | {"duration_minutes": 30, "price_pence_per_kwh": value * 100, "price_gbp_per_kwh": "9 £/kWh"}

    return [entity("sensor.edf", state="96", **{f"slot_{n}": write(*row) for n, row in enumerate(series, 1)})]


def solcast(series):
    today, tomorrow = by_day(series, lambda s, e, v: {"period_start": local(s), "pv_estimate": v, "pv_estimate10": 0})
    return [
        entity(
            "sensor.solcast_forecast_today",
            "kWh",
            detailedHourly=today[::2],
            detailedForecast=today,
            detailedForecast_a1=today,
        ),
        entity("sensor.solcast_forecast_day_3", "kWh", detailedForecast=tomorrow),
    ]


def open_meteo(series):
    offset = timezone(dt_util.now().utcoffset())
    today, tomorrow = by_day(series, lambda s, e, v: (s.astimezone(offset).isoformat(), v * 250))
    return [
        entity("sensor.energy_production_today", "kWh", watts=dict.fromkeys(dict(today), 9), wh_period_15m=dict(today)),
        entity("sensor.energy_production_d2", "kWh", wh_period_15m=dict(tomorrow)),
    ]


def spans(series, stamp, scale=1):
    return each(series, lambda s, e, v: {"start": stamp(s), "end": stamp(e), "price": v * scale})


def stamps(series, key, stamp, scale=1):
    return each(series, lambda s, e, v: {key: stamp(s), "price": v * scale})


def utc_iso(instant):
    return instant.astimezone(UTC).isoformat()


ANSWERS = {
    "nordpool.get_prices_for_date": lambda series: {"FI": spans(series, utc_iso, 1000)},
    "tibber.get_prices": lambda series: {"prices": {None: stamps(series, "start_time", tibber_iso)}},
    "energyzero.get_energy_prices": lambda series: {"prices": spans(series, str)},
    "easyenergy.get_energy_usage_prices": lambda series: {"prices": stamps(series, "timestamp", str)},
    "amberelectric.get_forecasts": lambda series: {"forecasts": each(series, amber_item)},
    "omie.get_prices_for_date": lambda series: {
        "pt": spans(series, lambda t: t.astimezone(ZoneInfo("CET")).isoformat())
    },
    "zonneplan.get_electricity_prices": lambda series: {"prices": spans(series, iso)},
    "green_planet_energy.get_prices": lambda series: {"prices": spans(series, iso), "hours_requested": 24},
    "ecosmart.get_forecasts": lambda series: {"forecasts": stamps(series, "start_time", utc_iso, 100)},
    "entsoe.get_energy_prices": lambda series: {"prices": stamps(series, "timestamp", iso)},
    "tibber_prices.get_price": lambda series: {
        "success": True,
        "price_info": each(series, lambda s, e, v: {"startsAt": tibber_iso(s), "total": v, "energy": 9}),
    },
}
