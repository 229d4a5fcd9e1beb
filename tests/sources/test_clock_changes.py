"""Every format gives back the true series, over days of 23, 24 and 25 hours."""

import subprocess
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path

import pytest

from tools.read_source import async_read_case

from . import formats
from .helpers import BERLIN, DAY, HOUR, MIDNIGHT, QUARTER

HALF_HOUR = 2 * QUARTER


@pytest.fixture(params=["2026-10-24", "2026-10-25", "2027-03-27", "2027-03-28"])
async def true_series(request, hass, freezer):
    """Makes two days of distinct values, one of which has a clock change."""
    today = date.fromisoformat(request.param)
    await hass.config.async_set_time_zone("Europe/Berlin")
    freezer.move_to(datetime.combine(today, time(14), BERLIN))
    start, end = (datetime.combine(day, time.min, BERLIN).astimezone(UTC) for day in (today, today + 2 * DAY))

    def make(step):
        return [(start + n * step, start + (n + 1) * step, (n - 3) / 100) for n in range((end - start) // step)]

    return make


async def assert_reads(hass, series, kind="import_price", **case):
    read = await async_read_case(hass, {"kind": kind, "time_zone": "Europe/Berlin", **case})
    if kind == "solar":
        read, series = [interval for interval in read if interval.value], [row for row in series if row[2]]
    assert [(interval.start, interval.end) for interval in read] == [row[:2] for row in series]
    assert [interval.value for interval in read] == pytest.approx([row[2] for row in series])


@pytest.mark.parametrize(
    ("write", "step", "kind"),
    [
        *(
            (write, QUARTER, "import_price")
            for write in (
                *(formats.custom_nordpool, formats.epex_spot, formats.energi_data_service, formats.frank_energie),
                *(formats.zonneplan_one, formats.ge_spot, formats.czech_spot, formats.stromligning),
                *(formats.rce_by_the_clock, formats.rce_with_02a_and_24, formats.rce_with_02a_and_02b),
                *(formats.naive_template, formats.bare_times_template, formats.printed_template),
            )
        ),
        *(
            (write, HALF_HOUR, "import_price")
            for write in (formats.octopus, formats.amber, formats.amber_express, formats.aemo)
        ),
        *(
            (write, HOUR, "import_price")
            for write in (formats.entsoe, formats.pvpc, formats.epex_spot_before_2024, formats.zonneplan_one_deprecated)
        ),
        *(
            (write, QUARTER, "import_price")
            for write in (
                *(formats.spot_hinta, formats.emhass, formats.epex_predictor, formats.parallel_days, formats.evcc),
                *(formats.one_step_for_all, formats.rows_of_three, formats.only_ends, formats.localvolts),
            )
        ),
        *(
            (write, HALF_HOUR, "import_price")
            for write in (formats.flow_power, formats.agile_predict, formats.edf_freephase)
        ),
        *((write, HALF_HOUR, "export_price") for write in (formats.amber2mqtt_feed_in, formats.localvolts_export)),
        *((write, HALF_HOUR, "solar") for write in (formats.emhass_pv, formats.evcc_solar)),
        (formats.counted_hours, HOUR, "import_price"),
        (formats.ge_spot_export, QUARTER, "export_price"),
        (formats.solcast, HALF_HOUR, "solar"),
        (formats.open_meteo, QUARTER, "solar"),
    ],
)
async def test_attributes_are_read(hass, true_series, write, step, kind):
    series = true_series(step)
    await assert_reads(hass, series, kind, entities=write(series))


@pytest.mark.parametrize(
    ("write", "kind"), [(formats.ge_spot, "import_price"), (formats.ge_spot_export, "export_price")]
)
async def test_ge_spots_own_time_zone_counts_in_a_home_with_another(hass, true_series, write, kind):
    series = true_series(QUARTER)
    case = {"kind": kind, "time_zone": "Etc/GMT-3", "entities": write(series)}
    assert [(part.start, part.end, round(part.value, 6)) for part in await async_read_case(hass, case)] == series


@pytest.mark.parametrize("action", formats.ANSWERS)
async def test_an_actions_answer_is_read(hass, true_series, action):
    series = true_series(QUARTER)
    await assert_reads(hass, series, action={"name": action, "response": formats.ANSWERS[action](series)})


@pytest.mark.parametrize(
    ("domain", "step"),
    [("solcast_solar", HALF_HOUR), ("open_meteo_solar_forecast", HOUR), ("victron_remote_monitoring", HOUR)],
)
async def test_a_providers_gap_is_night(hass, true_series, domain, step):
    series = [row for row in true_series(step) if 7 <= formats.local(row[0]).hour < 18]
    wh_hours = {start.isoformat(): kw * 1000 * (step / HOUR) for start, _, kw in series}
    platform = {"domain": domain, "ha_version": "2026.12.2", "response": {"wh_hours": wh_hours}}
    await assert_reads(hass, series, "solar", energy_platform=platform)


@pytest.mark.parametrize(("version", "key"), [("2026.10.4", 1), ("2026.11.0", 0), ("2027.1.0", 0)])
async def test_forecast_solars_keys_are_ends_until_2026_10_and_starts_after(hass, true_series, version, key):
    series = []
    for start, end, kw in true_series(HOUR):
        if 7 <= (hour := formats.local(start).hour) < 18:
            sunrise = start + timedelta(minutes=41, seconds=12) if hour == 7 else start
            if hour == 7 and series:
                series.append((series[-1][1], sunrise, 0))
            series.append((sunrise, end, kw))
    wh_hours = {formats.iso(row[key]): row[2] * 1000 * ((row[1] - row[0]) / HOUR) for row in series}
    if key:
        wh_hours[formats.iso(series[0][0])] = 0
    platform = {"domain": "forecast_solar", "ha_version": version, "response": {"wh_hours": wh_hours}}
    await assert_reads(hass, series, "solar", energy_platform=platform)


async def test_of_several_recorded_areas_the_sensors_own_is_read(hass):
    series = [(MIDNIGHT, MIDNIGHT + HOUR, 0.2)]
    response = {area: formats.spans(series, str, scale) for area, scale in (("SE3", 9), ("SE4", 1000))}
    action = {"name": "nordpool.get_prices_for_date", "data": {"areas": list(response)}, "response": response}
    await assert_reads(hass, series, action=action, entities=[formats.entity("sensor.se4_price", "SEK/kWh")])


def test_the_recorded_cases_are_read_correctly(shared):
    command = [shared / "tools/check_sources.py", shared / "sources/cases"]
    run = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout + run.stderr
