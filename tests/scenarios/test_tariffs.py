"""Peak windows and steps, limits that come and go, dimming and a second meter: in the plan, live, and in the saving.

The prices are those of the worked bills in docs/guide/tariffs.md.
"""

from datetime import datetime

import pytest
from homeassistant.core import callback
from homeassistant.helpers.event import async_track_state_change_event

from ..automations.helpers import ask
from ..devices import Dial, Relay
from ..house import at, load, pump

METERS = {"grid_power": ["sensor.grid"]}
WORKDAYS = ["mon", "tue", "wed", "thu", "fri"]


def period(start, end, **fields):
    return {"start": start, "end": end, **fields}


APS = {"price_per_kw": 13.5, "times": {"periods": [period("16:00", "19:00", percent=100, weekdays=WORKDAYS)]}}
ENERGEX = {"price_per_kw": 0.2, "window_minutes": "30", "rates": {"per_day": True}}
ENERGEX["times"] = {"periods": [period("16:00", "21:00", percent=100)]}
ELLEVIO = {"price_per_kw": 81.25, "top_days": 3, "times": {"periods": [period("22:00", "06:00", percent=50)]}}
ELVIA_STEPS = [{"from_kw": kw, "amount": amount} for kw, amount in ((0, 120), (2, 200), (5, 336), (10, 468))]
ELVIA = {"top_days": 3, "rates": {"steps": ELVIA_STEPS}}
SRP_BLOCKS = [{"from_kw": kw, "price_per_kw": price} for kw, price in ((0, 9.59), (3, 17.82), (10, 34.19))]
SRP = {"window_minutes": "30", "rates": {"steps": [block | {"months": ["nov"]} for block in SRP_BLOCKS]}}


class Meter:
    """A grid meter. `loads` are functions that give kW."""

    def __init__(self, house, *loads):
        self.house, self.loads, self.other_kw = house, loads, 0.3
        house.physics.append(self.report)
        self.report()

    def report(self, _=0):
        kw = self.other_kw + sum(load_kw() for load_kw in self.loads)
        self.house.hass.states.async_set("sensor.grid", str(kw), {"unit_of_measurement": "kW"}, force_update=True)


async def relay_of(house, name, kw):
    relay = await house.add(Relay(f"switch.{name}"))
    return relay, lambda: kw * relay.is_on


async def set_for_loads(house, part, names, **fields):
    """Set a part that names loads, as the form does once they exist."""
    data = house.entry.data | {part: {"loads": [house.load_id(name) for name in names], **fields}}
    house.hass.config_entries.async_update_entry(house.entry, data=data)
    await house.wait(seconds=15, step=5)


@pytest.mark.parametrize(
    ("peak", "hours", "bill"),
    [
        pytest.param(APS, {"17:00": 4, "23:00": 11}, 54.00, id="APS"),
        pytest.param(SRP, {"17:00": 5}, 64.41, id="SRP"),
        pytest.param(ENERGEX, {"12:00": 7, "17:00": 3}, 18.00, id="Energex"),
        pytest.param(ELLEVIO, {"23:00": 10, "+1 12:00": 4, "+2 12:00": 3}, 325.00, id="Ellevio"),
        pytest.param(ELVIA, {"12:00": 4.9, "+1 12:00": 4.8, "+2 12:00": 4.7}, 200, id="Elvia under the step"),
        pytest.param(ELVIA, {"12:00": 5.6, "+1 12:00": 4.8, "+2 12:00": 4.7}, 336, id="Elvia over it"),
        pytest.param(ELVIA, {"12:00": 9.9, "+1 12:00": 9.9, "+2 12:00": 9.9}, 336, id="Elvia under the next"),
    ],
)
async def test_measured_peaks_come_to_the_worked_bill(house, peak, hours, bill):
    house.prices()
    meter = Meter(house)
    await house.start(meters=METERS, peak=peak)
    for start, kw in hours.items():
        house.freezer.move_to(at(start))
        meter.other_kw = kw
        meter.report()
        await house.wait(minutes=60, step=900)
        meter.other_kw = 0.3
        meter.report()
        await house.wait(seconds=5)

    assert house.hass.states.get("sensor.home_peak_so_far").attributes["charge"] == pytest.approx(bill, abs=0.005)


async def test_load_and_window_keep_out_of_the_hours_that_count_and_are_free_outside_them(house):
    house.prices(("16:00", "17:00"), ("19:00", "20:00", 0.1))
    relay, kw = await relay_of(house, "pump", 5)
    Meter(house, kw)
    await house.start(pump(power_kw=5, hours_per_day=1), meters=METERS, peak=APS)

    window = await ask(house, "find_window", power_kw=3, duration="01:00")
    assert (datetime.fromisoformat(window["start"]), window["peak_cost"]) == (at("19:00"), 0)
    forced = await ask(house, "find_window", power_kw=3, duration="01:00", start_after="17:00", finish_by="18:00")
    assert forced["peak_cost"] == pytest.approx(3 * 13.5, rel=0.05)

    house.begin("18:50")
    await house.wait_until("20:05", step=60)
    [(on_at, _), (off_at, _)] = relay.history
    assert (on_at, off_at) == (at("19:00"), at("20:00"))


async def test_loads_run_together_up_to_the_next_step_and_one_pauses_for_the_oven(house):
    house.prices(("09:00", "10:00"), ("10:00", "12:00", 0.1))
    kws = [(await relay_of(house, name, 2))[1] for name in "abc"]
    meter = Meter(house, *kws)
    pumps = [pump(name, device=f"switch.{name}", power_kw=2, hours_per_day=1, min_run_minutes=0) for name in "abc"]
    await house.start(*pumps, meters=METERS, peak={"rates": {"steps": ELVIA_STEPS[:1] + ELVIA_STEPS[2:]}})
    assert 4.2 < sum((await house.plan())["grid_kw"][:4]) / 4 < 5

    await house.wait_until("09:45")
    meter.other_kw = 5
    await house.wait_until("10:00", step=30)

    assert 4.2 < float(house.state("sensor.home_peak_so_far")) < 5
    assert house.hass.states.get("sensor.home_peak_so_far").attributes["charge"] == 120


async def test_peaks_that_were_counted_at_other_hours_are_forgotten_when_the_hours_change(house):
    house.prices()
    meter = Meter(house)
    meter.other_kw = 8
    await house.start(meters=METERS, peak={"price_per_kw": 13.5})
    await house.wait_until("10:00", step=900)
    assert float(house.state("sensor.home_peak_so_far")) > 5

    house.hass.config_entries.async_update_entry(house.entry, data=house.entry.data | {"peak": APS})
    await house.wait(minutes=1)
    assert float(house.state("sensor.home_peak_so_far")) == 0


SPAIN = {"limits": {"periods": [period("08:00", "00:00", limit_kw=3.45, weekdays=WORKDAYS)]}}


async def test_charger_runs_only_under_spains_second_power_even_when_asked_by_hand(house):
    house.prices(("12:00", "14:00"), ("+1 02:00", "+1 04:00", 0.2))
    relay, kw = await relay_of(house, "pump", 6)
    Meter(house, kw)
    charger = pump(power_kw=6, start_after="09:00:00", finish_by="09:00:00")
    await house.start(charger, meters=METERS, fuse={"import_limit_kw": 7}, **SPAIN)

    assert (await house.runs("Pump"))[0] == (at("+1 02:00"), at("+1 04:00"))
    window = await ask(house, "find_window", power_kw=6, duration="01:00")
    assert datetime.fromisoformat(window["start"]) == at("+1 00:00")

    await house.call("switch.turn_on", "switch.pump_run")
    await house.wait(minutes=5)
    assert (relay.is_on, house.state("sensor.pump_reason")) == (False, "waiting_for_capacity")


@pytest.mark.parametrize(
    ("entity_id", "states", "fields"),
    [("sensor.limit", ("0", "2500"), {}), ("binary_sensor.free", ("on", "off"), {"limit_kw": 2.5, "inverted": True})],
)
async def test_limit_of_an_entity_sheds_at_once_holds_through_an_outage_and_ends(house, entity_id, states, fields):
    house.prices(("09:00", "15:00"))
    relay, kw = await relay_of(house, "pump", 3)
    Meter(house, kw)
    house.sense(entity_id, states[0], "W")
    await house.start(pump(power_kw=3, hours_per_day=6), meters=METERS, limits={"entity": entity_id} | fields)
    await house.wait(minutes=5)
    assert relay.is_on

    house.sense(entity_id, states[1], "W")
    await house.settle()
    assert not relay.is_on
    house.sense(entity_id, "unavailable")
    await house.wait(minutes=50, step=300)
    assert (relay.is_on, house.repairs) == (False, ["no_limit"])
    assert not any((await house.lane("Pump"))["power_kw"][:8])

    house.sense(entity_id, states[0], "W")
    await house.wait(minutes=15)
    assert (relay.is_on, house.repairs) == (True, [])


async def charger(house, name):
    limits = {"native_min_value": 6, "native_max_value": 16, "native_unit_of_measurement": "A"}
    switch, amps = (
        await house.add(Relay(f"switch.{name}")),
        await house.add(Dial(f"number.{name}", native_value=16, **limits)),
    )
    data = {"device": switch.entity_id, "power_number": amps.entity_id, "number_phases": 3, "power_kw": 11}
    data |= {"min_power_kw": 4.1, "energy_per_day_kwh": 44, "start_after": "09:00:00", "finish_by": "18:00:00"}
    return load("flexible_load", name, **data), lambda: 0.69 * amps.native_value * switch.is_on


@pytest.mark.parametrize(("sun_kw", "allowed_kw"), [(0, 7.56), (5.3, 12.56)])
async def test_two_dimmed_chargers_share_7_56_kw_and_the_spare_sun(house, sun_kw, allowed_kw):
    house.prices(("09:00", "13:00"))
    cars, kws = zip(*[await charger(house, name) for name in "ab"], strict=True)
    other, other_kw = await relay_of(house, "pump", 0)
    meter = Meter(house, *kws, other_kw)
    meter.other_kw -= sun_kw
    house.sense("binary_sensor.dimmed", "off")
    await house.start(*cars, pump(power_kw=0.1, hours_per_day=4), meters=METERS)
    await set_for_loads(house, "dimming", "ab", entity="binary_sensor.dimmed")
    await house.wait(minutes=3)
    assert sum(kw() for kw in kws) > 20

    house.sense("binary_sensor.dimmed", "on")
    drawn_kw = []
    for _ in range(16):
        await house.wait(seconds=15, step=15)
        drawn_kw.append(sum(kw() for kw in kws))
    assert max(drawn_kw) <= allowed_kw
    assert drawn_kw[-1] > 6.8
    assert other.is_on
    lanes = [(await house.lane(name))["power_kw"] for name in "ab"]
    assert lanes[0][4] + lanes[1][4] <= allowed_kw + 0.01

    house.sense("binary_sensor.dimmed", "off")
    await house.wait(minutes=5)
    assert sum(kw() for kw in kws) > 20


async def test_dimming_holds_without_a_grid_meter_and_against_a_request(house):
    house.prices(("20:00", "22:00"))
    relay, _ = await relay_of(house, "pump", 11)
    house.sense("binary_sensor.dimmed", "off")
    await house.start(pump(power_kw=11))
    await set_for_loads(house, "dimming", ["Pump"], entity="binary_sensor.dimmed")
    await house.call("switch.turn_on", "switch.pump_run")
    assert relay.is_on

    house.sense("binary_sensor.dimmed", "on")
    await house.settle()
    assert (relay.is_on, house.state("sensor.pump_reason")) == (False, "dimmed")


@pytest.mark.parametrize("in_readings", [False, True])
async def test_controlled_load_runs_in_its_hours_at_its_price_and_sets_no_peak(house, in_readings):
    house.begin("21:45")
    house.prices(("21:00", "22:00", 0.01), usual=0.3)
    relay, kw = await relay_of(house, "pump", 3)
    meter = Meter(house, *[kw] * in_readings)
    async_track_state_change_event(house.hass, relay.entity_id, callback(lambda _: meter.report()))
    tank = pump(power_kw=3, start_after="21:50:00", finish_by="01:00:00")
    await house.start(tank, meters=METERS, peak={"price_per_kw": 4})
    own = {"price": 0.2, "periods": [period("22:30", "00:30", price=0.15)], "supply": [period("22:00", "07:00")]}
    await set_for_loads(house, "own_meter", ["Pump"], in_readings=in_readings, **own)

    [run, *_] = (await house.lane("Pump"))["runs"]
    assert (datetime.fromisoformat(run["start"]), run["reason"]) == (at("22:30"), "cheap_price")
    assert run["cost"] + 10 * 0.3 == pytest.approx(3.90)

    await house.wait_until("+1 01:15", step=900)

    assert [when for when, is_on in relay.history if is_on] == [at("22:30")]
    assert float(house.state("sensor.home_peak_so_far")) == pytest.approx(0.3)
    # Unplanned, it would have run as soon as its meter had power.
    assert float(house.state("sensor.home_saving")) == pytest.approx(1.5 * (0.2 - 0.15), abs=0.01)

    house.begin("+1 07:00")
    await house.call("switch.turn_on", "switch.pump_run")
    assert (relay.is_on, house.state("sensor.pump_reason")) == (False, "no_supply")
