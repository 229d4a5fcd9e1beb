"""The forms of heating or cooling."""

from dataclasses import replace
from typing import override

from homeassistant.components.climate.const import HVACMode
from homeassistant.core import State

from ...control.loads.kinds import Kind
from ...control.loads.room.config import ROOM_RANGE_C, Function
from ...control.loads.room.model.physics import Insulation
from ...devices import can_do
from ..doubts import Range
from .circuit import CIRCUIT, NO_CIRCUIT, circuit_errors, circuit_fields
from .fields import Field, amount, area, entity, flag, one_of, temperature
from .flow import POWER_SENSOR, RELAYS
from .quirks import read_chosen
from .thermal import TEMPERATURE_SENSOR, ThermalFlow

# The usual band, and the setpoints that are taken for a comfortable one and not for a night's or a holiday's.
USUAL_BAND_C = {Function.HEAT: (20, 22), Function.COOL: (22, 25)}
COMFORTABLE_C = {Function.HEAT: (18, 24), Function.COOL: (21, 27)}
# Direct heating of a badly insulated house. A single heater has up to 4 kW.
LIKELY_KW_PER_M2, LIKELY_KW = 0.2, 4


class RoomFlow(ThermalFlow):
    """Heating or cooling."""

    kind = Kind.ROOM

    @property
    @override
    def variant(self) -> str:
        circuit: str = self.data.get("circuit", NO_CIRCUIT)
        return "room" if circuit == NO_CIRCUIT else circuit

    @override
    def device_fields(self) -> list[Field]:
        function = one_of("function", list(Function), Function.HEAT)
        device = entity("device", "climate", *RELAYS)
        return [function, flag("heat_pump", default=True), device, CIRCUIT, TEMPERATURE_SENSOR, POWER_SENSOR]

    @override
    def detail_fields(self) -> list[Field]:
        cools = self.data["function"] == Function.COOL
        on_relay = self.data.get("device", "").startswith(RELAYS)
        may_have_backup = self.data["heat_pump"] and not cools and self.data.get("device", "").startswith("climate.")
        has_circuit = self.variant != "room"
        return [
            *circuit_fields(self.variant),
            *([] if cools else [replace(flag("heated_floor", default=has_circuit), advanced=not has_circuit)]),
            *([replace(flag("no_backup_heat", default=False), advanced=True)] if may_have_backup else []),
            temperature(self.hass, "away_c", None, ROOM_RANGE_C, required=False, advanced=True),
            area(self.hass, "floor_area_m2", 80, (2, 2000)),
            one_of("insulation", list(Insulation), Insulation.AVERAGE),
            amount("power_kw", "kW", 2, (0.05, 50)),
            *self.band_fields(*self._usual_band_c(), ROOM_RANGE_C),
            *([flag("normally_on", default=False)] if on_relay else []),
            *self.compressor_times(15, 10),
        ]

    def _usual_band_c(self) -> tuple[float, float]:
        """Put the end that comfort needs at the thermostat's setpoint."""
        function, reading = Function(self.data["function"]), read_chosen(self.hass, self.data)
        (min_c, max_c), (coolest_c, warmest_c) = USUAL_BAND_C[function], COMFORTABLE_C[function]
        own_c = reading.setting.setpoint_c if reading and reading.in_service else None
        if own_c is None or not coolest_c <= own_c <= warmest_c:
            return min_c, max_c
        shift_k = own_c - (min_c if function is Function.HEAT else max_c)
        return min_c + shift_k, max_c + shift_k

    @override
    def likely_ranges(self) -> dict[str, Range]:
        return {"power_kw": (0.1, max(LIKELY_KW, LIKELY_KW_PER_M2 * self.data["floor_area_m2"]))}

    @property
    @override
    def missing_sensor(self) -> str | None:
        return None if "power_sensor" in self.data else "room_without_meter"

    def _proposes_cooling(self, device: State) -> bool:
        """Ask once before a unit that is cooling is saved as heating, unless its cooling is there already."""
        if device.state != HVACMode.COOL or self.data["function"] != Function.HEAT:
            return False
        loads = (self.saved, *(load.data for load in self.other_loads()))
        uses = {load.get("function") for load in loads if load.get("device") == device.entity_id}
        is_settled = Function.HEAT in uses if self.saved else Function.COOL in uses
        return not is_settled and self.doubts.is_new("function", device.entity_id)

    @override
    async def async_device_errors(self) -> dict[str, str]:
        errors = await super().async_device_errors()
        device = self.hass.states.get(self.data.get("device", ""))
        if device and self._proposes_cooling(device):
            self.data["function"], errors["function"] = Function.COOL.value, "is_cooling"
        elif device and not can_do(device, self.data["function"]):
            errors["function"] = "mode_unsupported"
        if self.variant != "room" and (
            "device" in self.data or self.data["function"] == Function.COOL or not self.data["heat_pump"]
        ):
            errors["base"] = "circuit_alone"
        return errors

    @override
    def detail_errors(self) -> dict[str, str]:
        others = [load.data for load in self.other_loads(in_all_homes=True)]
        return circuit_errors(self.hass, self.variant, self.data, others) or super().detail_errors()
