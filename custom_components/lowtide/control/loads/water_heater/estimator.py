"""What a tank knows of its water, whatever it is measured by."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from datetime import datetime, tzinfo
from typing import ClassVar

from ....forecast.past import Past
from ...types.reasons import Fault, FaultKind
from ..capabilities import ErrorUnit
from ..load import ControlContext, LoadController
from ..switcher import STANDBY_SHARE, Switcher, Wish
from ..thermal.config import HISTORY_WANTED_UNTIL_HOURS
from ..thermal.thermometer import Thermometer
from .config import TankConfig, TankState
from .model.belief import Belief, Water
from .model.builds import LOW_LAYER, Heater
from .model.layers import LAYERS
from .model.physics import Vessel
from .model.tracker import Sample, TankRecord, Tracker
from .model.use import Use
from .model.zones import ZonedTank
from .stall import Stall

# A sound tank's doubt stayed under 0.25 in the simulated households. The tank is handed back above the first of these,
# and taken over again under the second.
LOST_AT_DOUBT, FOUND_AT_DOUBT = 0.45, 0.15
# Cold water counts this much more again for a household that is not known yet, and at the most doubt.
CAUTION_WHILE_NEW, CAUTION_IN_DOUBT = 1.0, 8.0
# All of the water must be believed this close to the legionella temperature, with this chance.
HOT_WITHIN_K, SURELY = 3.0, 0.8
# Six minutes under a usual shower head.
SHOWER_LITRES = 50.0


class TankEstimator(ABC):
    """Feeds a tank's readings to the belief about its water. Subclasses say what a sensor or a meter shows."""

    error_unit: ErrorUnit = "kWh"
    """The error is that of the heat used in six hours."""
    has_sensor: ClassVar[bool]

    def __init__(self, tank: LoadController[TankConfig, TankState], switcher: Switcher[TankConfig, TankState]) -> None:
        self._tank = tank
        self._state = state = tank.state
        self._switcher = switcher
        self.thermometer = Thermometer()
        self.is_lost = False
        """The readings have long disagreed with every way in which the water could lie."""
        config = tank.config
        basis = f"{config.volume_l} {config.power_kw} {config.heat_pump}" + ("" if self.has_sensor else " metered")
        if state.learned_for not in (basis, ""):
            state.model, state.stall = TankRecord(use=state.model.use), Stall()
        state.learned_for = basis
        self._tracker = self._tracker_of(state.model)

    def _tracker_of(self, record: TankRecord) -> Tracker:
        config = self._tank.config
        return Tracker(record, config.assumed_vessel, config.people, has_sensor=self.has_sensor)

    @abstractmethod
    def observe(self, context: ControlContext) -> None:
        """Take in the tank's readings."""

    @abstractmethod
    def _samples_of(self, past: Past) -> Iterator[tuple[datetime, Sample]]:
        """The readings of a history."""

    @property
    @abstractmethod
    def is_stalled(self) -> bool:
        """Whether the tank takes no heat although it is asked to."""

    @property
    @abstractmethod
    def is_heated_through(self) -> bool:
        """Whether all of it is known to be hot enough against legionella."""

    @property
    @abstractmethod
    def thermostat_mean_c(self) -> float:
        """The mean temperature that a plain thermostat would keep."""

    @abstractmethod
    def stopping_c(self, ceiling_c: float) -> float:
        """The reading at which the heater is switched off, given the highest temperature that is wanted."""

    def _heating_kw(self, power_kw: float | None) -> float | None:
        return None if power_kw is None else power_kw * (power_kw > STANDBY_SHARE * self._tank.config.power_kw)

    def _follow(self, context: ControlContext, opens_c: float, celsius: float | None) -> None:
        """Pass the readings on. `opens_c` is for a tank whose thermostat can't be read."""
        tank, device = self._tank, self._tank.driver.reading
        setpoint_c = device.setting.setpoint_c if device and tank.driver.dial else None
        is_powered = self._state.run if self._switcher.is_driven_by_others(context) else tank.driver.is_on is not False
        says_if_working = device is not None and device.working is not None
        sample = Sample(
            is_powered=is_powered and not tank.driver.is_out_of_service,
            opens_c=opens_c if setpoint_c is None else setpoint_c,
            power_kw=self._heating_kw(self._switcher.power_kw if says_if_working else tank.readings.power_kw),
            celsius=celsius,
            reads_thermostat=setpoint_c is not None and self.has_sensor and tank.config.temperature_sensor is None,
            away=self._state.nobody_is_home,
        )
        self._tracker.observe(sample, context.now, context.zone)
        self.is_lost = self._state.model.belief.doubt > (FOUND_AT_DOUBT if self.is_lost else LOST_AT_DOUBT)

    def fit_history(self, past: Past, zone: tzinfo) -> Callable[[], None]:
        """Learn the household's use from history. Calling the result adopts it."""
        tracker, state = self._tracker_of(TankRecord()), self._state
        for at, sample in self._samples_of(past):
            tracker.observe(sample, at, zone)

        def adopt() -> None:
            state.has_studied = True
            if tracker.record.use.hours_learned > state.model.use.hours_learned:
                # What the heater did may be only a guess, so nothing is taken over of the water or the build.
                state.model.use = tracker.record.use
                self._tracker.use = self._tracker.belief.use = tracker.use

        return adopt

    def reset(self) -> None:
        """Forget what was learned. The water is still there, so what is believed of it stays."""
        state, before = self._state, self._state.model
        state.model = TankRecord(followed_until=before.followed_until, full_at=before.full_at)
        state.model.belief.waters, state.model.heated_at = before.belief.waters, before.heated_at
        state.stall, state.has_studied = Stall(), True
        self._tracker, self.is_lost = self._tracker_of(state.model), False

    def faults(self, context: ControlContext) -> list[Fault]:
        """What the readings show to be wrong."""
        sensors = self._tank.config.sensors
        entity_id = sensors.temperature if self.has_sensor else sensors.power
        return [Fault(FaultKind.WATER_UNKNOWN, self._tank.id, entity_id)] if self.is_lost else []

    @property
    def belief(self) -> Belief:
        """All that is believed of the tank."""
        return self._tracker.belief

    @property
    def use(self) -> Use:
        """The household's use."""
        return self._tracker.use

    @property
    def water(self) -> Water | None:
        """The water, while it is known."""
        return None if self.thermometer.celsius is None or self.is_lost else self._tracker.water

    @property
    def vessel(self) -> Vessel:
        """The physics, as far as they are known."""
        return self._tracker.belief.vessel

    @property
    def top_c(self) -> float | None:
        """The water that leaves next, which is never colder than the sensor."""
        water, celsius = self.water, self.thermometer.celsius
        return None if water is None or celsius is None else max(water.top_c, celsius)

    @property
    def hot_litres(self) -> float | None:
        """The hot water that is left, mixed down to 40 °C."""
        if (water := self.water) is None:
            return None
        size = self.vessel.capacity_kwh_per_k / self._tank.config.assumed_vessel.capacity_kwh_per_k
        return water.usable_share * self._tank.config.volume_l * size

    @property
    def showers(self) -> int | None:
        """How many whole showers that is."""
        return None if (litres := self.hot_litres) is None else int(litres // SHOWER_LITRES)

    def zoned(self, max_c: float) -> ZonedTank:
        """The physics as learned, of the water that can be heated."""
        belief = self._tracker.belief
        is_stirred = belief.chance_of(Heater.STIRRED) > SURELY
        vessel = belief.vessel.part(1.0 if is_stirred else 1 - LOW_LAYER / LAYERS)
        return ZonedTank(vessel, max_c, is_stirred, self.has_sensor and not self._tank.driver.self_regulating)

    @property
    def caution(self) -> float:
        """The factor on the price of cold water, in steps. The higher it is, the more the tank is kept full."""
        record = self._state.model
        doubt = max(record.belief.doubt - FOUND_AT_DOUBT, 0) / (LOST_AT_DOUBT - FOUND_AT_DOUBT)
        return 1 + round(4 * CAUTION_WHILE_NEW * record.use.newness) / 4 + round(CAUTION_IN_DOUBT * doubt)

    def _is_all_hot(self) -> bool:
        water = self.water
        return water is not None and water.chance_all_above(self._tank.config.legionella_c - HOT_WITHIN_K) > SURELY

    @property
    def model_error(self) -> float | None:
        """How far off its recent predictions were, once there are any."""
        return self._state.model.use.error_kwh

    @property
    def wants_history(self) -> bool:
        """Whether the recorder's history would help."""
        return not self._state.has_studied and self._state.model.use.hours_learned < HISTORY_WANTED_UNTIL_HOURS

    @property
    def limit_c(self) -> float:
        """The temperature that the tank has been seen to stop at."""
        return self._state.stall.limit_c or math.inf

    def probing_wish(self, context: ControlContext) -> Wish | None:
        """Power that the plan doesn't ask for, and that is needed to find out about the water."""
        return None
