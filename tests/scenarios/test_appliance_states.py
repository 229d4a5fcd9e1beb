"""What machines say and draw besides their programme. None of these has a profile."""

from datetime import timedelta

import pytest
from homeassistant.helpers import issue_registry as ir
from homeassistant.util import dt as dt_util

from ..automations.helpers import ask
from ..devices import Button, Relay
from ..house import at, washer

ON_PLUG = {"device": "switch.plug", "power_sensor": "sensor.plug_power"}
STATUS = {"running_sensor": "sensor.status"}


async def say(house, *words, minutes=1):
    for word in words:
        house.sense("sensor.status", word)
        await house.wait(minutes=minutes, step=1800)


def placeholders(house):
    (issue,) = (issue for issue in ir.async_get(house.hass).issues.values() if issue.domain == "lowtide")
    return issue.translation_placeholders


@pytest.fixture
async def plug(house):
    house.begin("08:00")
    house.sense("sensor.plug_power", 0, "W")
    house.sense("sensor.status", "off")
    house.begin("09:00")
    house.prices(("14:00", "16:00"))
    return await house.add(Relay("switch.plug", is_on=True))


@pytest.mark.parametrize(
    ("words", "minutes"), [(("on", "programmed", "waiting_to_start"), 1), (("power_on", "door_open", "Tür zu"), 20)]
)
async def test_cycle_survives_switching_the_machine_on_to_load_it(house, words, minutes):
    house.prices(("11:00", "13:00"))
    start = await house.add(Button("button.start"))
    house.sense("sensor.status", "off")
    await house.start(washer(**STATUS))
    await house.press("button.washer_schedule_cycle")

    await say(house, *words, minutes=minutes)
    await house.wait_until("11:05", step=1800)

    assert (start.history, house.repairs) == ([(at("11:00"), "press")], [])


async def test_drum_light_does_not_use_up_the_cycle_but_a_programme_does(house, plug):
    start = await house.add(Button("button.start"))
    await house.start(washer(power_sensor="sensor.plug_power"))
    await house.press("button.washer_schedule_cycle")
    await house.wait(minutes=5, step=300)
    reasons = []

    for watts, minutes in ((15, 4), (500, 20)):
        house.sense("sensor.plug_power", watts, "W")
        await house.wait(minutes=minutes, step=1800)
        house.sense("sensor.plug_power", 0, "W")
        await house.wait(minutes=31, step=1800)
        reasons.append(house.state("sensor.washer_reason"))

    assert (reasons, start.writes) == (["waiting_for_better_time", "no_cycle"], [])


async def test_words_for_no_and_yes(house, plug):
    await house.start(washer(device=None, **STATUS))
    no = ("False", "0", "0.0", "no", "Not running", "BSH.Common.EnumType.OperationState.Ready")
    yes = ("on", "True", "1", "yes", "In use", "BSH.Common.EnumType.OperationState.Run")

    for idle, running in zip(no, yes, strict=True):
        await say(house, running)
        assert house.state("sensor.washer_reason") == "cycle_running", running
        await say(house, idle)
        assert house.state("sensor.washer_reason") == "no_cycle", idle
    await say(house, "on")
    assert house.state("sensor.washer_reason") == "no_cycle"


@pytest.mark.parametrize("word", ["bubble_rest", "error", "firmware"])
@pytest.mark.parametrize("meter", [None, "sensor.plug_power"])
async def test_plug_is_not_cut_under_a_word_that_may_hide_a_programme(house, plug, word, meter):
    await house.start(washer(device="switch.plug", power_sensor=meter, **STATUS, hold_when_started=True))
    await say(house, word, minutes=45)

    await house.press("button.washer_schedule_cycle")
    await house.wait(minutes=15, step=900)
    house.sense("sensor.plug_power", 300, "W")
    await say(house, "rinse")

    assert (plug.writes, house.state("sensor.washer_reason")) == ([], "cycle_running")


async def test_programme_that_goes_on_after_an_unknown_step_is_not_held(house, plug):
    await house.start(washer(**ON_PLUG, **STATUS, hold_when_started=True))
    await say(house, "bubble_rest", minutes=45)

    house.sense("sensor.plug_power", 300, "W")
    await say(house, "rinse")

    assert (plug.writes, house.state("sensor.washer_reason")) == ([], "cycle_running")


async def test_unknown_word_that_keeps_the_plug_on_is_reported_until_the_owner_explains_it(house, plug):
    house.sense("sensor.status", "Prêt")
    await house.start(washer(device="switch.plug", **STATUS))
    await house.press("button.washer_schedule_cycle")
    await house.wait(minutes=15, step=900)
    assert (plug.writes, house.repairs, placeholders(house)["error"]) == ([], ["unknown_state"], "Prêt")

    (load,) = house.entry.subentries.values()
    house.hass.config_entries.async_update_subentry(house.entry, load, data={**load.data, "idle_states": ["prêt"]})
    await house.wait(seconds=10)

    assert (plug.writes, house.repairs) == ([False], [])


async def test_unknown_word_after_our_start_confirms_it(house):
    house.prices(("09:00", "11:00"))
    start = await house.add(Button("button.start"))
    house.sense("sensor.status", "ready")
    await house.start(washer(**STATUS))
    await house.press("button.washer_schedule_cycle")

    await say(house, "lavage", minutes=60)
    assert house.state("sensor.washer_reason") == "cycle_running"
    await say(house, "finished")

    assert (start.writes, house.repairs, house.state("sensor.washer_reason")) == (["press"], [], "no_cycle")


async def test_crease_guard_is_not_part_of_the_cycle(house, plug):
    def dryer(_):
        minute = (dt_util.utcnow() - at("09:00")) / timedelta(minutes=1)
        house.sense("sensor.plug_power", 800 if minute < 90 else 250 if minute % 4 < 0.3 else 2, "W")

    await house.start(washer("Dryer", **ON_PLUG, cycle_minutes=90, power_kw=0.8, cycle_kwh=1.2))
    house.physics.append(dryer)
    dryer(0)
    await house.wait_until("10:30", step=1800)
    await house.wait_until("10:45", step=20)
    assert house.state("sensor.dryer_reason") == "no_cycle"
    await house.wait_until("11:10", step=20)
    await house.press("button.dryer_schedule_cycle")

    ((start, end),) = await house.runs("Dryer")
    assert end - start == timedelta(minutes=90)
    (model,) = (await ask(house, "get_models"))["loads"].values()
    assert model["learned"][:2] == ["Programmes that it goes by: 1.", "A programme usually takes 90 min."]
    # A soak looks the same.
    assert plug.writes == []
