"""Refuses input that can't be right, by the field at fault."""

from collections.abc import Callable, Iterable, Sequence

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant

from ...const import DOMAIN
from ...forecast.tariff import Timetable
from ...sources import SourceError
from ...sources.config import DEFAULT_VOLTS, solar_config
from ...sources.connection import peak_tariff
from ...sources.parts import Part, ids, period
from ...sources.solar import async_provider_of, async_read_entity
from ...sources.units import amps_per, kw_per, to_celsius, unit_of

_POWER_FIELDS = ("grid_power", "grid_export_power", "solar_power", "battery_power", "house_power")


class FieldError(Exception):
    """A field's input is refused. `key` names the message."""

    def __init__(self, field: str, key: str, **placeholders: str) -> None:
        super().__init__(field, key)
        self.field = field
        self.key = key
        self.placeholders = placeholders

    @classmethod
    def of_source(cls, field: str, error: SourceError) -> FieldError:
        """The field names a source that can't be read."""
        return cls(field, error.key, **error.placeholders)


def check_rows(field: str, rows: Sequence[Part], competes: Callable[[Part], bool] = lambda _: True) -> None:
    """Every period must count at some time, among those that it competes with."""
    numbers = [number for number, row in enumerate(rows, 1) if competes(row)]
    try:
        index = Timetable(0, tuple(period(rows[number - 1], 0) for number in numbers)).hidden_period()
    except ValueError, TypeError:
        raise FieldError(field, "period_unreadable") from None
    if index is not None:
        raise FieldError(field, "period_hidden", number=str(numbers[index]))


def check_exists(hass: HomeAssistant, part: Part, *fields: str) -> None:
    """Every entity in these fields must exist."""
    for field in fields:
        if missing := next((one for one in ids(part, field) if hass.states.get(one) is None), None):
            raise FieldError(field, "entity_missing", source=missing)


def check_bill(part: Part) -> None:
    """Support needs both its numbers."""
    check_rows("periods", part.get("periods", ()))
    if len(part.get("support", ())) == 1:
        raise FieldError("base", "support_incomplete")


def check_tariff(part: Part) -> None:
    """A tariff needs a price for the times outside its periods."""
    if "price" not in part:
        raise FieldError("price", "price_needed")
    check_rows("periods", part.get("periods", ()))


async def async_check_solar(hass: HomeAssistant, part: Part) -> None:
    """Every entity must have a forecast, and not one that a chosen provider gives already."""
    config = solar_config(part)
    for entity_id in config.entity_ids:
        if await async_provider_of(hass, entity_id) in config.provider_ids:
            raise FieldError("entities", "solar_twice", source=entity_id)
        try:
            await async_read_entity(hass, entity_id, config.unit)
        except SourceError as error:
            if error.key != "source_unavailable" or hass.states.get(entity_id) is None:
                raise FieldError.of_source("entities", error) from error


def check_meters(hass: HomeAssistant, home: Part, part: Part) -> None:
    """Every sensor must measure power, and have one role. A peak charge keeps its grid meter."""
    used: set[str] = set()
    for field in _POWER_FIELDS:
        check_units(hass, part, field, "not_power", lambda unit: kw_per(unit) is not None)
        # In a home with neither solar nor a battery, the grid meter does measure the house.
        if field != "house_power" and (twice := used.intersection(part.get(field, ()))):
            raise FieldError(field, "sensor_twice", source=min(twice))
        used.update(part.get(field, ()))
    if part.get("grid_export_power") and not part.get("grid_power"):
        raise FieldError("grid_power", "import_sensor_needed")
    if peak_tariff(home.get("peak", {})) and not part.get("grid_power"):
        raise FieldError("grid_power", "peak_needs_meter")
    if part.get("grid_export_power") and part["grid_sign"] == "export":
        raise FieldError("grid_sign", "sign_with_export_sensor")
    history = part.get("history", {})
    if twice := set(history.get("energy_in", ())).intersection(history.get("energy_out", ())):
        raise FieldError("base", "sensor_twice", source=min(twice))


def check_meter_is_free(other_homes: Iterable[ConfigEntry], part: Part) -> None:
    """Two homes behind one meter would each count on all of its sun and all of its fuse."""
    for entry in other_homes:
        if shared := set(part.get("grid_power", ())).intersection(entry.data.get("meters", {}).get("grid_power", ())):
            raise FieldError("grid_power", "meter_taken", source=min(shared))


def check_battery(hass: HomeAssistant, part: Part) -> None:
    """A battery needs both its level and its size. Several are asked for their sizes one by one."""
    check_units(hass, part, "level", "not_percent", lambda unit: unit in ("%", ""))
    check_units(hass, part, "battery_power", "not_power", lambda unit: kw_per(unit) is not None)
    if len(ids(part, "level")) == 1 and "capacity_kwh" not in part:
        raise FieldError("capacity_kwh", "capacity_needed")
    if "capacity_kwh" in part and not part.get("level"):
        raise FieldError("level", "level_needed")


def check_weather(hass: HomeAssistant, part: Part) -> None:
    """The thermometer must measure temperature."""
    check_units(
        hass, part, "outdoor_temperature", "not_temperature", lambda unit: to_celsius(hass, 0, unit) is not None
    )


def check_fuse(hass: HomeAssistant, part: Part) -> None:
    """The limit must fit the fuse, and the sensors the phases."""
    check_units(hass, part, "phase_currents", "not_current", lambda unit: amps_per(unit, DEFAULT_VOLTS) is not None)
    phases, sensors = int(part["phases"]), set(part.get("phase_currents", ()))
    if sensors and "fuse_amps" not in part:
        raise FieldError("fuse_amps", "fuse_needed")
    if sensors and len(sensors) != phases:
        raise FieldError("phase_currents", "one_sensor_per_phase", phases=str(phases))
    if "fuse_amps" in part:
        fuse_kw = part["fuse_amps"] * phases * part["volts"] / 1000
        # Contracts round their limit, as 17.3 kW for 17.25.
        if part.get("import_limit_kw", 0) > fuse_kw * 1.05:
            raise FieldError("import_limit_kw", "limit_above_fuse", fuse_kw=f"{fuse_kw:.1f}")


def check_curtailment(hass: HomeAssistant, part: Part) -> None:
    """A number must be a limit on export: one in percent usually limits the panels themselves."""
    if "device" in part and not part["curtail"]:
        raise FieldError("curtail", "curtail_needed")
    loads = (load.data for entry in hass.config_entries.async_entries(DOMAIN) for load in entry.subentries.values())
    if "device" in part and any(part["device"] in (load.get("device"), load.get("power_number")) for load in loads):
        raise FieldError("device", "device_taken")
    is_number = part.get("device", "").startswith(("number.", "input_number."))
    check_units(hass, part, "device", "not_power", lambda unit: not is_number or kw_per(unit) is not None)


def check_units(hass: HomeAssistant, part: Part, field: str, key: str, fits: Callable[[str], bool]) -> None:
    """Every entity in a field must exist and have a unit that fits, or `key` is the error."""
    picked = part.get(field, ())
    for entity_id in [picked] if isinstance(picked, str) else picked:
        if (state := hass.states.get(entity_id)) is None:
            raise FieldError(field, "entity_missing", source=entity_id)
        unit = unit_of(state.attributes)
        # An inverter that sleeps at night may show no unit.
        if not fits(unit) and (unit or state.state != STATE_UNAVAILABLE):
            raise FieldError(field, key, source=entity_id, unit=unit or "–")
