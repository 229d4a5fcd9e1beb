"""Home Assistant's states, as the control loop's readings."""

from collections.abc import Iterable
from typing import Any

from homeassistant.const import ATTR_ENTITY_ID, STATE_ON, STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import HomeAssistant, State
from homeassistant.exceptions import HomeAssistantError

from ..control.home_spec import HomeSpec
from ..control.loads.appliance.config import ApplianceConfig
from ..control.loads.car.config import CarConfig
from ..control.loads.config import Sensors
from ..control.types.car import CarReadings
from ..control.types.readings import DeviceRef, LoadReadings, Readings
from ..control.types.wall_clock import WeeklyBlock
from ..devices import read_device, read_thermometer_c
from ..devices.appliances import StateSensor
from ..devices.chargers import read_car
from ..sources import HomeConfig, HomeSources, read_load_kw
from ..sources.meters import read_reports

SCHEDULE_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


class Reader:
    """Reads one home's meters, devices and load sensors."""

    def __init__(self, hass: HomeAssistant, spec: HomeSpec, config: HomeConfig, sources: HomeSources) -> None:
        self._hass = hass
        self._loads = {key: load.config.sensors for key, load in spec.loads.items()}
        self._state_sensors = {
            key: StateSensor(hass, machine.running_sensor, machine.running_states, machine.idle_states)
            for key, load in spec.loads.items()
            if isinstance(machine := load.config, ApplianceConfig) and machine.running_sensor
        }
        self._config = config
        self._cars = {key: load.config for key, load in spec.loads.items() if isinstance(load.config, CarConfig)}
        self._sources = sources
        self._comfort_times: dict[str, tuple[WeeklyBlock, ...]] = {}

    def read(self, devices: Iterable[DeviceRef]) -> Readings:
        """Everything as it is now."""
        grid = (state for entity_id in self._config.grid_entities if (state := self._state(entity_id)))
        return Readings(
            meters=self._sources.meters(),
            reports=read_reports(self._hass, self._config),
            grid_reported_at=max((state.last_reported for state in grid), default=None),
            devices=self.read_devices(devices).devices,
            loads={key: self._read_load(key, sensors) for key, sensors in self._loads.items()},
        )

    def read_devices(self, devices: Iterable[DeviceRef]) -> Readings:
        """The devices alone, which is all that handing them back takes."""
        return Readings(devices={device: found for device in devices if (found := read_device(self._hass, device))})

    def _state(self, entity_id: str | None) -> State | None:
        state = self._hass.states.get(entity_id) if entity_id else None
        return None if state is None or state.state in (STATE_UNAVAILABLE, STATE_UNKNOWN) else state

    def _read_load(self, key: str, sensors: Sensors) -> LoadReadings:
        power, armed = self._state(sensors.power), self._state(sensors.remote_start)
        thermometer = sensors.temperature
        return LoadReadings(
            power_kw=read_load_kw(power),
            power_since=power.last_changed if power else None,
            temperature_c=read_thermometer_c(self._hass, self._hass.states.get(thermometer)) if thermometer else None,
            comfort_times=self._comfort_times.get(sensors.comfort_schedule or ""),
            machine=self._state_sensors[key].read() if key in self._state_sensors else None,
            armed=armed.state == STATE_ON if armed else None,
            car=read_car(self._hass, self._cars[key]) if key in self._cars else CarReadings(),
        )

    async def async_read_schedules(self) -> bool:
        """Fetch the weeks of the schedule helpers, and say whether any has changed. One that is away counts as on."""
        before, found = self._comfort_times, {}
        for entity_id in {sensors.comfort_schedule for sensors in self._loads.values()}:
            if entity_id is None or self._state(entity_id) is None:
                continue
            try:
                response: Any = await self._hass.services.async_call(
                    "schedule", "get_schedule", {ATTR_ENTITY_ID: entity_id}, blocking=True, return_response=True
                )
            except HomeAssistantError:
                continue
            found[entity_id] = tuple(
                WeeklyBlock(weekday, block["from"], block["to"])
                for weekday, day in enumerate(SCHEDULE_DAYS)
                for block in response[entity_id].get(day, ())
            )
        self._comfort_times = found
        return found != before
