"""Water heater entities with the quirks of real ones. Only those that say so have a profile."""

import pytest
from homeassistant.components.water_heater import WaterHeaterEntityFeature as Feature

from ..devices import Boiler
from ..house import load, tank
from ..integrations.core import add_through_form
from ..integrations.registry import Integration

SENSED = {"device": "water_heater.tank", "temperature_sensor": None, "min_c": 45, "max_c": 60}
TIMED = {"device": "water_heater.tank", "power_kw": 3, "volume_l": 200, "hours_per_day": 4, "longest_pause_hours": 12}


class Heater(Boiler):
    def __init__(self, **attributes):
        super().__init__("water_heater.tank", **{"current_temperature": 56, "current_operation": "eco"} | attributes)

    async def async_set_operation_mode(self, operation_mode):
        self.take(operation_mode, "current_operation")


def by_mode(*modes, features=Feature.OPERATION_MODE, **more):
    return Heater(supported_features=features, operation_list=list(modes), current_operation=modes[0], **more)


@pytest.fixture(autouse=True)
def cheap_in_the_afternoon(house):
    house.prices(("13:00", "16:00"))


async def run(house, *, on):
    await house.call("switch.turn_on" if on else "switch.turn_off", "switch.tank_run")
    await house.wait(minutes=1)


@pytest.mark.parametrize("shown_while_idle", ["the same", None, 40], ids=["its setpoint", "none", "another"])
async def test_heater_that_shows_off_while_idle_is_steered_and_handed_back(house, shown_while_idle):
    class OffWhileIdle(Heater):
        stored_c = 58

        async def async_set_temperature(self, temperature, **_):
            self.stored_c = temperature
            self.take(temperature)

        def poll(self, _):
            heats = self.current_temperature < self.stored_c
            shown_c = self.stored_c if heats or shown_while_idle == "the same" else shown_while_idle
            self.by_itself(current_operation="gas" if heats else "off", target_temperature=shown_c)

    heater = await house.add(OffWhileIdle(target_temperature=58, current_operation="gas"))
    house.physics.append(heater.poll)
    await house.start(tank(**SENSED))
    await run(house, on=False)
    await house.wait(minutes=20, step=300)
    assert (heater.stored_c, heater.current_operation, house.repairs) == (45, "off", [])

    await run(house, on=True)
    assert heater.current_operation == "gas"
    await run(house, on=False)
    await house.stop()

    assert heater.writes == [45, 60, 45, 58]


@pytest.mark.parametrize("while_off", [Feature.TARGET_TEMPERATURE, Feature(0)], ids=["keeps its setpoint", "loses it"])
async def test_heater_that_a_person_turns_off_stays_off_and_is_handed_back_later(house, while_off):
    both = Feature.TARGET_TEMPERATURE | Feature.ON_OFF
    heater = await house.add(Heater(target_temperature=58, supported_features=both))
    await house.start(tank(**SENSED))

    heater.by_itself(current_operation="off", supported_features=Feature.ON_OFF | while_off, current_temperature=50)
    await house.wait_until("14:00", step=3600)
    assert (heater.writes, house.state("sensor.tank_reason"), house.repairs) == ([45], "device_off", [])
    await house.call("switch.turn_off", "switch.tank_automatic_control")
    heater.by_itself(current_operation="eco", supported_features=both)
    await house.wait(minutes=1)

    assert heater.writes == [45, 58]


@pytest.mark.parametrize(
    ("modes", "writes"),
    [
        (("eco", "on", "off"), ["off", "on", "eco"]),
        (("auto", "heat", "off"), ["off", "heat", "auto"]),
        (("heat_pump", "electric", "off"), ["off", "heat_pump"]),
        (("heat_pump", "high_demand"), ["high_demand", "heat_pump"]),
    ],
    ids=["schedule as eco", "schedule as auto", "no schedule", "only a boost"],
)
async def test_heater_with_only_modes_is_steered_by_them_and_ends_in_its_own(house, modes, writes):
    heater = await house.add(by_mode(*modes))
    await house.start(tank(**SENSED))

    await run(house, on=False)
    await run(house, on=True)
    await house.stop()

    assert heater.writes == writes


async def test_boost_that_ends_by_itself_is_no_person_and_is_not_begun_again_at_once(house):
    heater = await house.add(by_mode("heat_pump", "high_demand", current_temperature=42))
    await house.start(tank(**SENSED))
    await house.wait(minutes=20, step=300)

    heater.by_itself(current_operation="heat_pump")
    await house.wait(minutes=20, step=300)

    assert (heater.writes, house.state("sensor.tank_reason") != "manual", house.repairs) == (["high_demand"], True, [])


async def test_heater_with_modes_that_a_person_turns_off_is_not_powered_again(house):
    heater = await house.add(by_mode("eco", "on", "off", current_temperature=None))
    await house.start(load("water_heater", "Tank", **TIMED))
    await house.wait(minutes=7)

    heater.by_itself(current_operation="off")
    await house.wait_until("14:00", step=3600)
    await house.stop()
    await house.boot()

    assert (heater.writes, house.state("sensor.tank_reason")) == (["on"], "device_off")


async def test_modes_with_unknown_names_are_asked_for(house):
    heater = await house.add(by_mode("komfort", "spar", "turbo"))
    await house.start()
    first = {"name": "Tank", "device": "water_heater.tank", "heat_pump": False}
    assert (await add_through_form(house, "water_heater", first))["errors"] == {"base": "modes_needed"}

    await add_through_form(house, "water_heater", first, {"advanced": {"run_mode": "turbo", "rest_mode": "spar"}})
    await run(house, on=False)
    await run(house, on=True)
    await house.stop()

    assert heater.writes[-3:] == ["spar", "turbo", "komfort"]


async def test_oso_is_boosted_and_never_gets_the_setpoint_that_would_wipe_its_profile(house):
    heater = await Integration(house.hass, "osoenergy").add(house, Heater(target_temperature=65))
    for action, shown in (("turn_on", "high_demand"), ("turn_off", "off")):

        async def call(_, shown=shown):
            heater.take(shown, "current_operation")

        house.hass.services.async_register("osoenergy", action, call)
    await house.start(tank(**SENSED))

    await run(house, on=True)
    await house.stop()

    assert heater.writes == ["high_demand", "off"]


async def test_viessmann_is_only_raised_and_its_hours_with_no_setpoint_are_no_fault(house):
    heater = await Integration(house.hass, "vicare").add(house, Heater(target_temperature=50, current_operation="on"))
    await house.start(tank(**SENSED))
    await run(house, on=False)
    await run(house, on=True)

    heater.by_itself(current_operation="off", target_temperature=None)
    await house.wait(minutes=90, step=1800)
    assert house.repairs == []
    await house.stop()

    assert heater.writes == [60, 50]
