"""The forms of heating or cooling."""

from typing import override

from ...control.loads.kinds import Kind
from ...control.loads.room.config import ROOM_RANGE_C, Function
from ...control.loads.room.model.physics import Insulation
from ...devices import can_do
from .fields import Field, amount, area, entity, flag, one_of
from .flow import POWER_SENSOR, RELAYS
from .thermal import TEMPERATURE_SENSOR, ThermalFlow


class RoomFlow(ThermalFlow):
    """Heating or cooling."""

    kind = Kind.ROOM

    @property
    @override
    def variant(self) -> str:
        return "room"

    @override
    def device_fields(self) -> list[Field]:
        function = one_of("function", list(Function), Function.HEAT)
        device = entity("device", "climate", *RELAYS)
        return [function, flag("heat_pump", default=True), device, TEMPERATURE_SENSOR, POWER_SENSOR]

    @override
    def detail_fields(self) -> list[Field]:
        cools = self.data["function"] == Function.COOL
        on_relay = self.data.get("device", "").startswith(RELAYS)
        return [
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
        return errors
