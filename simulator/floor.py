"""A house with a heated floor, and its heat pump on a heating curve."""

from dataclasses import dataclass

KELVIN = 273.15


@dataclass(kw_only=True, slots=True)
class HeatedFloor:
    """140 m² on a screed. The pump modulates to hold a flow temperature that follows the weather alone."""

    air_kwh_per_k: float = 1.5
    screed_kwh_per_k: float = 5.5
    walls_kwh_per_k: float = 8.0
    water_to_screed_kw_per_k: float = 1.1
    screed_to_air_kw_per_k: float = 1.5
    air_to_walls_kw_per_k: float = 1.0
    air_loss_kw_per_k: float = 0.09
    walls_loss_kw_per_k: float = 0.07
    occupants_kw: float = 0.5
    heat_pump_kw: float = 2.5
    carnot_share: float = 0.42
    curve_c: float = 21.0
    """The room temperature that its owner has set the curve for."""
    offset: float = 0
    kelvin_per_offset: float = 2.5
    raised_by_k: float = 5.0
    blocked: bool = False
    """SG Ready's contact 1."""
    raised: bool = False
    """Its contact 2."""
    air_c: float = 21.0
    screed_c: float = 22.8
    walls_c: float = 19.7
    power_kw: float = 0.0

    @property
    def heat_kwh(self) -> float:
        """Above 0 °C."""
        return (
            self.air_c * self.air_kwh_per_k
            + self.screed_c * self.screed_kwh_per_k
            + self.walls_c * self.walls_kwh_per_k
        )

    def flow_c(self, outdoor_c: float) -> float:
        """The water's mean temperature, by the curve and what shifts it."""
        loss_kw = (self.air_loss_kw_per_k + self.walls_loss_kw_per_k) * (self.curve_c - outdoor_c)
        resistance = 1 / self.water_to_screed_kw_per_k + 1 / self.screed_to_air_kw_per_k
        shift_k = self.offset * self.kelvin_per_offset + self.raised * self.raised_by_k
        return self.curve_c + max(0.95 * loss_kw - self.occupants_kw, 0) * resistance + shift_k

    def step(self, seconds: float, outdoor_c: float, sun_kw: float = 0) -> float:
        """Advance by a minute or less. Return the power in kW."""
        flow_c, hours = self.flow_c(outdoor_c), seconds / 3600
        # The refrigerant condenses above the water and evaporates below the air.
        cop = min(self.carnot_share * (flow_c + 5 + KELVIN) / max(flow_c + 5 - (outdoor_c - 6), 1), 6.0)
        wanted_kw = max(self.water_to_screed_kw_per_k * (flow_c - self.screed_c), 0)
        self.power_kw = 0.0 if self.blocked or outdoor_c > 16 else min(wanted_kw / cop, self.heat_pump_kw)
        up_kw = self.screed_to_air_kw_per_k * (self.screed_c - self.air_c)
        out_kw = self.air_to_walls_kw_per_k * (self.air_c - self.walls_c)
        air_kw = up_kw + self.occupants_kw - out_kw + self.air_loss_kw_per_k * (outdoor_c - self.air_c)
        walls_kw = out_kw + sun_kw + self.walls_loss_kw_per_k * (outdoor_c - self.walls_c)
        self.screed_c += (self.power_kw * cop - up_kw) * hours / self.screed_kwh_per_k
        self.air_c += air_kw * hours / self.air_kwh_per_k
        self.walls_c += walls_kw * hours / self.walls_kwh_per_k
        return self.power_kw
