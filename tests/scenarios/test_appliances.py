"""“I loaded it; finish by seven.”"""

import csv
from collections import defaultdict
from datetime import timedelta

import pytest
from homeassistant.exceptions import ServiceValidationError
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import async_mock_service

from ..devices import Button, Relay
from ..house import CHEAP, DEAR, QUARTER, at, washer

ON_PLUG = {"device": "switch.plug", "power_sensor": "sensor.plug_power"}


class Machine:
    """Runs a programme of watts by the minute while its plug is on."""

    def __init__(self, house, plug):
        self.house, self.plug, self.watts, self.minutes = house, plug, [], 0.0
        house.physics.append(self.move)
        house.sense("sensor.plug_power", 0, "W")

    def switch_on(self, watts):
        self.watts, self.minutes = watts, 0.0
        self.move(0)

    def move(self, hours):
        self.minutes += 60 * hours * (float(self.house.state("sensor.plug_power")) > 0 or self.plug.is_on)
        is_running = self.plug.is_on and self.minutes < len(self.watts)
        self.house.sense("sensor.plug_power", self.watts[int(self.minutes)] if is_running else 0, "W")


@pytest.fixture
async def machine(house):
    house.begin("08:00")
    machine = Machine(house, await house.add(Relay("switch.plug", is_on=True)))
    house.begin("09:00")
    return machine


async def test_running_cycle_is_not_moved_by_a_cheaper_night(house):
    house.prices(("09:00", "11:00"))
    start = await house.add(Button("button.start"))
    await house.start(washer())
    await house.press("button.washer_schedule_cycle")
    await house.wait_until("09:30")

    house.prices(("22:00", "+1 02:00", -0.2))
    await house.wait(seconds=5)

    assert await house.runs("Washer") == [(at("09:00"), at("11:00"))]
    assert [kw > 0 for kw in (await house.lane("Washer"))["power_kw"]] == [True] * 6 + [False] * 186
    await house.wait_until("+1 07:00", step=3600)
    assert start.writes == ["press"]
    assert house.state("sensor.washer_reason") == "no_cycle"


async def test_dryers_plug_is_not_cut_by_alternating_prices_nor_by_an_overload(house, machine):
    house.prices(price_at=lambda start: CHEAP if start.minute % 30 == 0 else DEAR)
    house.sense("sensor.grid", 500, "W")
    await house.start(washer(**ON_PLUG), meters={"grid_power": ["sensor.grid"]}, fuse={"import_limit_kw": 9})
    machine.switch_on([2000] * 90)

    await house.wait(minutes=20)
    house.sense("sensor.grid", 12000, "W")
    await house.wait(minutes=5, step=5)
    with pytest.raises(ServiceValidationError, match="never interrupts"):
        await house.call("switch.turn_off", "switch.washer_run")
    with pytest.raises(ServiceValidationError, match="never interrupts"):
        await house.press("button.washer_schedule_cycle")
    await house.wait(minutes=120)

    assert machine.plug.writes == []
    assert house.state("sensor.washer_reason") == "no_cycle"


async def test_machine_started_by_hand_is_held_and_resumed_at_the_best_time(house, machine):
    house.prices(("12:00", "14:00"))
    await house.start(washer(**ON_PLUG, hold_when_started=True))

    machine.switch_on([60] + [2000] * 20 + [0] * 25 + [150] * 70)
    await house.wait_until("15:00", step=60)

    assert machine.plug.history == [(at("09:00"), False), (at("12:00"), True)]
    assert house.state("sensor.washer_reason") == "no_cycle"


async def test_machine_found_running_at_start_is_not_held(house, machine):
    house.prices(("12:00", "14:00"))
    machine.switch_on([0.5] * 10 + [2000] * 60)

    await house.start(washer(**ON_PLUG, hold_when_started=True))
    await house.wait(minutes=15)

    assert machine.plug.writes == []
    assert house.state("sensor.washer_reason") == "cycle_running"


async def test_switching_a_held_plug_on_runs_the_cycle_now(house, machine):
    house.prices(("12:00", "14:00"))
    await house.start(washer(**ON_PLUG, hold_when_started=True))
    machine.switch_on([2000] * 60)
    await house.wait(minutes=1)

    machine.plug.by_itself(is_on=True)
    await house.wait(minutes=30)

    assert machine.plug.writes == [False]
    assert house.state("sensor.washer_reason") == "cycle_running"


async def test_real_cycles_are_each_one_job_through_their_pauses(house, machine, shared):
    cycles = defaultdict(list)
    with (shared / "data" / "appliance_cycles_1min.csv").open() as file:
        for row in csv.DictReader(file):
            cycles[row["cycle_id"]].append(float(row["power_w"]))
    house.prices(usual=0.3)
    await house.start(washer(**ON_PLUG, cycle_minutes=45, standby_w=20))

    for name, watts in cycles.items():
        active = [minute for minute, power in enumerate(watts) if power > 20]
        machine.switch_on(watts[active[0] : active[-1] + 1])
        for minute in range(len(machine.watts)):
            await house.settle()
            assert house.state("switch.washer_run") == "on", f"{name} was taken for finished in minute {minute}"
            await house.wait(minutes=1)
        await house.wait(minutes=31, step=600)
        assert house.state("switch.washer_run") == "off", f"the end of {name} went unnoticed"


async def test_unarmed_machine_is_reported_at_once_and_starts_when_armed(house):
    house.prices(("10:00", "12:00"))
    start = await house.add(Button("button.start"))
    house.sense("binary_sensor.remote", "off")
    await house.start(washer(remote_start_sensor="binary_sensor.remote"))
    await house.wait(minutes=5)

    await house.press("button.washer_schedule_cycle")
    assert (house.repairs, house.state("sensor.washer_reason")) == (["not_armed"], "not_armed")
    await house.wait_until("10:20")
    assert start.writes == []

    house.sense("binary_sensor.remote", "on")
    await house.settle()
    assert (start.history, house.repairs) == ([(at("10:20"), "press")], [])


async def test_arming_remote_start_schedules_a_cycle_and_disarming_cancels_it(house):
    house.prices(("22:00", "+1 00:00"))
    house.sense("binary_sensor.remote", "off")
    await house.add(Button("button.start"))
    await house.start(washer(remote_start_sensor="binary_sensor.remote"))

    house.sense("binary_sensor.remote", "on")
    await house.wait(seconds=5)
    assert await house.runs("Washer") == [(at("22:00"), at("+1 00:00"))]

    house.sense("binary_sensor.remote", "off")
    await house.wait(seconds=5)
    assert await house.runs("Washer") == []


async def test_machines_own_state_confirms_the_start_and_tells_the_end(house):
    house.prices(("09:00", "11:00"))
    starts = async_mock_service(house.hass, "test", "start")
    house.sense("sensor.machine", "ready")
    await house.start(washer(device=None, start_action=[{"action": "test.start"}], running_sensor="sensor.machine"))

    await house.press("button.washer_schedule_cycle")
    assert (len(starts), house.state("sensor.washer_reason")) == (1, "cycle_starting")
    for state in ("detecting", "pause", "unavailable", "not_connected", "spinning"):
        house.sense("sensor.machine", state)
        await house.wait(minutes=15)
        assert house.state("sensor.washer_reason") == "cycle_running"
    house.sense("sensor.machine", "finished")
    await house.settle()

    assert (len(starts), house.state("sensor.washer_reason")) == (1, "no_cycle")


async def test_start_that_nothing_confirms_is_reported_and_not_repeated(house):
    house.prices(("09:00", "11:00"))
    start = await house.add(Button("button.start"))
    house.sense("sensor.machine", "ready")
    await house.start(washer(running_sensor="sensor.machine"))

    await house.press("button.washer_schedule_cycle")
    await house.wait(minutes=30)
    assert (start.writes, house.repairs) == (["press"], ["did_not_start"])

    house.sense("sensor.machine", "run")
    await house.settle()
    assert house.repairs == []


async def test_start_that_raises_an_error_is_tried_again(house):
    house.prices(("09:00", "11:00"))
    start = await house.add(Button("button.start"))
    start.fails = True
    await house.start(washer())

    await house.press("button.washer_schedule_cycle")
    await house.wait(minutes=5)
    assert (len(start.writes), house.repairs) == (3, ["did_not_start"])
    start.fails = False
    await house.wait(minutes=30)

    assert (len(start.writes), house.repairs, house.state("sensor.washer_reason")) == (4, [], "cycle_running")


async def test_dryer_waits_for_a_washer_that_overruns(house):
    house.prices(("10:00", "13:00"))
    wash, dry = await house.add(Button("button.start")), await house.add(Button("button.dry"))
    house.sense("sensor.machine", "ready")
    first = washer(running_sensor="sensor.machine") | {"subentry_id": "first"}
    await house.start(first, washer("Dryer", device="button.dry", cycle_minutes=60, follows="first"))
    await house.press("button.washer_schedule_cycle")
    await house.press("button.dryer_schedule_cycle")
    assert await house.runs("Dryer") == [(at("12:00"), at("13:00"))]

    await house.wait_until("10:00")
    house.sense("sensor.machine", "run")
    await house.wait_until("12:10")
    assert (wash.writes, dry.writes) == (["press"], [])
    house.sense("sensor.machine", "finished")
    await house.wait_until("12:20", step=5)

    assert dry.writes == ["press"]


@pytest.mark.parametrize(("asked", "runs"), [("09:00", "20:00"), ("20:10", "+1 06:00"), ("23:00", "+1 06:00")])
async def test_quiet_hours_hold_against_cheap_nights_and_deadlines(house, asked, runs):
    house.begin(asked)
    house.prices(("20:00", "22:00", 0.3), ("22:00", "+1 06:00"))
    start = await house.add(Button("button.start"))
    await house.start(washer(quiet_from="22:00:00", quiet_until="06:00:00"))

    await house.press("button.washer_schedule_cycle")
    assert await house.runs("Washer") == [(at(runs), at(runs) + 8 * QUARTER)]
    assert house.state("sensor.home_status") == ("ok" if asked == "09:00" else "shortfall")
    await house.wait_until("+1 09:00", step=3600)

    assert start.history == [(at(runs), "press")]


async def test_weekly_rule_runs_once_on_its_days_and_stays_cancelled(house):
    house.prices(price_at=lambda start: CHEAP if 2 <= dt_util.as_local(start).hour < 4 else DEAR)
    start = await house.add(Button("button.start"))
    await house.start(washer(weekdays=["mon", "tue"], weekly_from="20:00:00"))

    await house.wait_until("+1 21:00", step=3600)
    assert house.state("sensor.washer_next_start") == at("+2 02:00").isoformat()
    await house.press("button.washer_cancel_cycle")
    await house.wait_until("+3 08:00", step=7200)

    assert start.history == [(at("+1 02:00"), "press")]


async def test_later_finish_time_does_not_run_the_weekly_cycle_again(house):
    house.begin("06:00")
    house.prices(usual=0.3)
    start = await house.add(Button("button.start"))
    await house.start(washer(weekdays=["sun"], weekly_from="20:00:00", cycle_minutes=30))
    await house.wait_until("07:30", step=1800)

    await house.call("time.set_value", "time.washer_finish_by", time="08:00:00")

    assert (start.writes, house.state("sensor.washer_reason")) == (["press"], "no_cycle")


async def test_sensor_that_is_stuck_on_running_is_ignored_until_it_moves(house):
    house.prices(usual=0.3)
    house.sense("sensor.machine", "run")
    plug = await house.add(Relay("switch.plug", is_on=True))
    await house.start(washer(device="switch.plug", running_sensor="sensor.machine"))

    await house.wait(hours=15, step=5 * 3600)
    assert house.state("sensor.washer_reason") == "no_cycle"
    house.prices(("+1 04:00", "+1 06:00"))
    await house.wait(seconds=5)
    await house.press("button.washer_schedule_cycle")
    assert (plug.writes, house.state("sensor.washer_reason")) == ([], "waiting_for_better_time")
    await house.press("button.washer_cancel_cycle")
    for state in ("ready", "run"):
        house.sense("sensor.machine", state)
        await house.settle()

    assert house.state("sensor.washer_reason") == "cycle_running"


async def test_action_sets_a_cycles_own_window_and_length(house):
    house.prices(("10:00", "11:00"), ("15:00", "16:00", 0.1), ("20:00", "21:00"))
    await house.start(washer(device=None))

    times = {"start_after": "12:00", "finish_by": "2026-11-02 18:00"}
    await house.call("lowtide.schedule_cycle", "switch.washer_run", duration="01:00:00", energy_kwh=1.5, **times)
    assert await house.runs("Washer") == [(at("15:00"), at("16:00"))]
    assert house.state("sensor.washer_planned_energy") == "1.5"

    await house.call("lowtide.cancel_cycle", "switch.washer_run")
    assert await house.runs("Washer") == []


async def test_waiting_cycle_meets_its_deadline_with_no_prices_at_all(house):
    house.sense("sensor.price", "unavailable")
    start = await house.add(Button("button.start"))
    await house.start(washer(finish_by="12:00:00"))

    await house.press("button.washer_schedule_cycle")
    await house.wait_until("12:00")

    assert start.history == [(at("10:00"), "press")]
    assert house.state("sensor.home_status") == "no_prices"


async def test_kill_right_after_the_start_does_not_start_it_again(house):
    house.prices(("09:00", "11:00"))
    start = await house.add(Button("button.start"))
    await house.start(washer())
    await house.press("button.washer_schedule_cycle")

    await house.kill()
    await house.boot()
    await house.wait(hours=3, step=900)

    assert start.writes == ["press"]


async def test_run_switch_starts_a_cycle_now(house):
    house.prices(("22:00", "+1 00:00"))
    plug = await house.add(Relay("switch.plug"))
    await house.start(washer(device="switch.plug"))

    await house.call("switch.turn_on", "switch.washer_run")
    await house.wait(seconds=5)

    assert plug.writes == [True]
    assert await house.runs("Washer") == [(at("09:00"), at("09:00") + timedelta(hours=2))]
