"""The forms of a car, and of a charger as a flexible load."""

import pytest

from ..devices import Dial, Relay
from ..garage import Garage
from ..integrations.registry import Integration

ENTITIES = {"status_sensor": "binary_sensor.plug", "device": "switch.charger", "power_number": "number.amps"}


async def submit(house, kind, *steps, subentry_id=None):
    flows = house.hass.config_entries.subentries
    context = {"source": "reconfigure", "subentry_id": subentry_id} if subentry_id else {"source": "user"}
    form = await flows.async_init((house.entry.entry_id, kind), context=context)
    for answers in steps:
        form = await flows.async_configure(form["flow_id"], answers)
    await house.settle()
    return form


def proposed(form, *keys):
    markers = {str(marker): marker for marker in form["data_schema"].schema}
    return tuple((markers[key].description or {}).get("suggested_value") or markers[key].default() for key in keys)


@pytest.mark.parametrize("unit", [None, "A"])
@pytest.mark.parametrize("kind", ["car", "flexible_load"])
async def test_current_from_6_to_16_is_accepted_and_proposes_its_powers(house, kind, unit):
    house.prices()
    house.sense("binary_sensor.plug", "off")
    await house.add(Relay("switch.charger"))
    amps = {"native_value": 16, "native_min_value": 6, "native_max_value": 16, "native_unit_of_measurement": unit}
    await house.add(Dial("number.amps", **amps))
    await house.start()
    flexible = {"name": "Car", "device": "switch.charger", "power_number": "number.amps"}

    form = await submit(house, kind, *([{"name": "Car"}, ENTITIES] if kind == "car" else [flexible]))

    assert (form["step_id"], proposed(form, "min_power_kw", "power_kw")) == ("details", (1.4, 3.7))


async def test_car_is_added_by_its_entities_and_keeps_a_cleared_departure_when_changed(house):
    house.prices()
    await Garage.build(house)
    await house.start()
    first = {"name": "Car", "level_sensor": "sensor.level", "number_phases": "3"}

    assert proposed(await submit(house, "car", first, ENTITIES), "departure_sunday", "power_kw") == ("07:00:00", 11)
    await submit(house, "car", first, ENTITIES, {"capacity_kwh": 60, "departure_monday": "08:30"})
    assert (house.state("time.car_departure_on_monday"), house.state("sensor.car_reason")) == ("08:30:00", "unplugged")
    form = await submit(house, "car", first, ENTITIES, subentry_id=house.load_id("Car"))

    assert proposed(form, "capacity_kwh", "departure_monday") == (60, "08:30:00")
    assert not next(marker for marker in form["data_schema"].schema if marker == "departure_sunday").description


@pytest.mark.parametrize(
    ("steps", "errors"),
    [
        ([{"level_sensor": "sensor.car_power"}], {"level_sensor": "not_percent"}),
        ([{}, ENTITIES | {"status_sensor": "sensor.level"}], {"status_sensor": "status_unknown"}),
        ([{}, {"status_sensor": "binary_sensor.plug", "power_number": "number.amps"}], {"device": "switch_needed"}),
        ([{}, ENTITIES, {"power_kw": 11}], {"power_kw": "above_number"}),
        (
            [{"level_sensor": "sensor.level"}, ENTITIES, {"capacity_kwh": 60, "min_percent": 90}],
            {"min_percent": "minimum_above_target"},
        ),
    ],
)
async def test_answers_that_cant_work_are_refused(house, steps, errors):
    house.prices()
    await Garage.build(house)
    await house.start()

    assert (await submit(house, "car", {"name": "Car"} | steps[0], *steps[1:]))["errors"] == errors


@pytest.mark.parametrize(
    ("chargers", "has_current", "error"),
    [(0, True, "not_a_charger"), (1, False, "charger_incomplete"), (2, True, "charger_shared")],
)
async def test_device_that_cant_be_steered_alone_is_refused(house, chargers, has_current, error):
    house.prices()
    zaptec = Integration(house.hass, "zaptec")
    if has_current:
        zaptec.register("number.available", device="installation", translation_key="available_current")
    for number in range(chargers):
        zaptec.register(f"sensor.mode_{number}", device=f"charger {number}", translation_key="charger_operation_mode")
    await house.start()
    device = zaptec.device("charger 0" if chargers else "installation")

    assert (await submit(house, "car", {"name": "Car", "charger": device.id}))["errors"] == {"charger": error}
