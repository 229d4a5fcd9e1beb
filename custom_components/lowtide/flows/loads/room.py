"""The forms of heating or cooling."""

from dataclasses import replace
from typing import override

from ...control.loads.kinds import Kind
from ...control.loads.room.config import ROOM_RANGE_C, Function
from ...control.loads.room.model.physics import Insulation
from ...devices import can_do
from .circuit import CIRCUIT, NO_CIRCUIT, circuit_errors, circuit_fields
from .fields import Field, amount, area, entity, flag, one_of, temperature
from .flow import POWER_SENSOR, RELAYS
from .thermal import TEMPERATURE_SENSOR, ThermalFlow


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
            *self.band_fields(*((22, 25) if cools else (20, 22)), ROOM_RANGE_C),
            *([flag("normally_on", default=False)] if on_relay else []),
            *self.compressor_times(15, 10),
        ]

    @override
    async def async_device_errors(self) -> dict[str, str]:
        errors = await super().async_device_errors()
        device = self.hass.states.get(self.data.get("device", ""))
        if device and not can_do(device, self.data["function"]):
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
