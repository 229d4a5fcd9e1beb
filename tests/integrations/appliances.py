"""Washers behind their real core integrations. Only the client libraries are mocked, with made-up answers."""

import asyncio
import time
from collections import defaultdict
from types import SimpleNamespace
from typing import ClassVar
from unittest.mock import AsyncMock, patch

from aiohomeconnect import model as bsh
from aiohomeconnect.client import Client
from aiohomeconnect.model.error import HomeConnectApiError, NoProgramActiveError
from aiohomeconnect.model.program import Program, ProgramDefinition
from aiohttp import ClientResponseError, RequestInfo
from homeassistant.components.application_credentials import ClientCredential, async_import_client_credential
from homeassistant.helpers import device_registry as dr
from homeassistant.setup import async_setup_component
from pymiele import MieleAPI
from pysmartthings import Attribute, Capability, Device, SmartThings, Status
from pysmartthings.exceptions import SmartThingsCommandError
from pytest_homeassistant_custom_component.common import MockConfigEntry
from thinqconnect import ThinQAPIException


class Washer:
    """`show` takes the words of the vendor's cloud. `starts` lists what that was told."""

    domain: str
    words: tuple[str, str, str, str]
    """Being loaded, armed, running and finished."""
    error: str
    """Part of what the integration says of a start that is refused."""

    def __init__(self, house):
        self.house, self.hass, self.starts, self.refuses = house, house.hass, [], False

    async def set_up(self, version=(1, 1), **data):
        assert await async_setup_component(self.hass, "application_credentials", {})
        if "access_token" not in data:
            await async_import_client_credential(self.hass, self.domain, ClientCredential("id", "secret"), self.domain)
            token = {"access_token": "token", "expires_at": time.time() + 1e6, "installed_app_id": "app"}
            data |= {"auth_implementation": self.domain, "token": token}
        self.entry = MockConfigEntry(domain=self.domain, data=data, version=version[0], minor_version=version[1])
        self.entry.add_to_hass(self.hass)
        assert await self.hass.config_entries.async_setup(self.entry.entry_id)

    @property
    def device_id(self):
        (device,) = dr.async_entries_for_config_entry(dr.async_get(self.hass), self.entry.entry_id)
        return device.id


class Miele(Washer):
    domain, words, error = "miele", (2, 4, 5, 7), "Failed to set state"
    start: ClassVar = {"processAction": 1}

    def patches(self):
        self.status, self.armed = 1, False
        self.api = api = AsyncMock(MieleAPI)
        api.get_devices.side_effect, api.get_actions.side_effect = self._devices, self._actions
        api.get_filling_levels.return_value = []
        api.send_action.side_effect = self._send
        return [patch("homeassistant.components.miele.MieleAPI", return_value=api)]

    def _devices(self):
        ident = {"type": {"value_raw": 1}, "deviceName": "Machine", "deviceIdentLabel": {"techType": "WX 1"}}
        state = {"status": {"value_raw": self.status}, "remoteEnable": {"mobileStart": self.armed}}
        lists = ("temperature", "targetTemperature", "coreTemperature", "coreTargetTemperature", "plateStep")
        return {"serial": {"ident": ident, "state": state | {key: [] for key in lists}}}

    def _actions(self, _):
        return {"processAction": [1] if self.armed and self.status == 4 else [], "targetTemperature": []}

    def _send(self, _, action):
        if self.refuses:
            raise ClientResponseError(RequestInfo("", "PUT", {}), (), status=400)
        self.starts.append(action)

    async def show(self, word, *, armed):
        self.status, self.armed = word, armed
        listeners = self.api.listen_events.call_args.kwargs
        await listeners["data_callback"](self._devices())
        await listeners["actions_callback"]({"serial": self._actions(None)})


class HomeConnect(Washer):
    domain, words, error = "home_connect", ("Ready", "Ready", "Run", "Finished"), "The door is open"
    start = bsh.ProgramKey.LAUNDRY_CARE_WASHER_COTTON

    def patches(self):
        self.events = asyncio.Queue()
        machine = bsh.HomeAppliance("serial", "Machine", "Washer", "Bosch", "WX1", "WX1/01", connected=True)
        client = AsyncMock(Client)
        client.get_home_appliances.return_value = bsh.ArrayOfHomeAppliances([machine])
        client.get_specific_appliance.return_value = machine
        client.get_settings.return_value = bsh.ArrayOfSettings([])
        statuses = [
            bsh.Status(bsh.StatusKey(key), key, value) for key, value in self._status("Inactive", False).items()
        ]
        client.get_status.return_value = bsh.ArrayOfStatus(statuses)
        client.get_all_programs.return_value = bsh.ArrayOfPrograms([])
        client.get_available_commands.return_value = bsh.ArrayOfCommands([])
        client.get_active_program.side_effect = NoProgramActiveError("SDK.Error.NoProgramActive")
        client.get_selected_program.return_value = Program(self.start)
        client.get_available_program.return_value = ProgramDefinition(self.start)
        client.start_program.side_effect = self._start
        client.stream_all_events = self._stream
        return [patch("homeassistant.components.home_connect.HomeConnectClient", return_value=client)]

    async def set_up(self):
        await super().set_up((1, 3))
        # The stream never ends, so the house must not wait for it to settle.
        awaited = self.hass._background_tasks  # noqa: SLF001 Home Assistant has no public way to leave one task out.
        awaited.remove(self.streaming)
        self.streaming.remove_done_callback(awaited.remove)

    @staticmethod
    def _status(word, armed):
        return {
            "BSH.Common.Status.OperationState": f"BSH.Common.EnumType.OperationState.{word}",
            "BSH.Common.Status.RemoteControlStartAllowed": armed,
        }

    async def _stream(self):
        self.streaming = asyncio.current_task()
        while True:
            yield await self.events.get()
            self.events.task_done()

    def _start(self, _, *, program_key, options):
        if self.refuses:
            raise HomeConnectApiError("SDK.Error.WrongOperationState", self.error)
        self.starts.append(program_key)

    async def show(self, word, *, armed):
        items = [
            bsh.Event(bsh.EventKey(key), key, 0, "", "", value) for key, value in self._status(word, armed).items()
        ]
        self.events.put_nowait(bsh.EventMessage("serial", bsh.EventType.STATUS, bsh.ArrayOfEvents(items)))
        await self.events.join()


class Samsung(Washer):
    domain, words, error = "smartthings", ("stop", "stop", "run", "stop"), "The door is open"
    start = ("washerOperatingState", "setMachineState", "run")

    def patches(self):
        self.listeners = defaultdict(list)
        client = AsyncMock(SmartThings)
        main = {"id": "main", "capabilities": [], "categories": [{"name": "Washer", "categoryType": "manufacturer"}]}
        machine = {"deviceId": "serial", "name": "", "label": "Machine", "locationId": "home", "type": "OCF"}
        client.get_devices.return_value = [Device.from_dict(machine | {"components": [main]})]
        client.get_rooms.return_value = client.get_scenes.return_value = []
        client.create_subscription.return_value = SimpleNamespace(subscription_id="subscription")
        client.get_device_health.return_value = SimpleNamespace(state="ONLINE")
        status = defaultdict(dict)
        for (capability, attribute), value in self._status("stop", False, "none").items():
            status[capability][attribute] = Status(value)
        status[Capability.WASHER_OPERATING_STATE][Attribute.SUPPORTED_MACHINE_STATES] = Status(["stop", "run", "pause"])
        client.get_device_status.return_value = {"main": dict(status)}
        client.add_device_capability_event_listener.side_effect = self._listen
        client.execute_device_command.side_effect = self._execute
        return [patch("homeassistant.components.smartthings.SmartThings", return_value=client)]

    async def set_up(self):
        await super().set_up((3, 3), location_id="home")

    @staticmethod
    def _status(word, armed, job):
        return {
            (Capability.WASHER_OPERATING_STATE, Attribute.WASHER_JOB_STATE): job,
            (Capability.WASHER_OPERATING_STATE, Attribute.MACHINE_STATE): word,
            (Capability.REMOTE_CONTROL_STATUS, Attribute.REMOTE_CONTROL_ENABLED): str(armed).lower(),
        }

    def _listen(self, _device, _component, capability, listener):
        self.listeners[capability].append(listener)
        return lambda: self.listeners[capability].remove(listener)

    def _execute(self, _device, capability, command, _component, argument):
        if self.refuses:
            raise SmartThingsCommandError(
                SimpleNamespace(error=SimpleNamespace(message=self.error, details=[], code=""))
            )
        self.starts.append((capability, command, argument))

    async def show(self, word, *, armed, job="none"):
        for (capability, attribute), value in self._status(word, armed, job).items():
            for listener in self.listeners[capability]:
                listener(SimpleNamespace(capability=capability, attribute=attribute, value=value, data=None))


class LG(Washer):
    domain, words, error = "lg_thinq", ("INITIAL", "INITIAL", "DETECTING", "END"), "The door is open"
    start = "START"

    def patches(self):
        def field(kind, mode, values):
            return {"type": kind, "mode": [mode], "value": {mode: values}}

        states = ["POWER_OFF", "SLEEP", *set(self.words)]
        main = {
            "location": {"locationName": "MAIN"},
            "runState": {"currentState": field("enum", "r", states)},
            "operation": {"washerOperationMode": field("enum", "w", ["START", "STOP", "POWER_OFF", "WAKE_UP"])},
            "remoteControlEnable": {"remoteControlEnabled": field("boolean", "r", [False, True])},
        }
        api, about = AsyncMock(), {"deviceType": "DEVICE_WASHER", "modelName": "WX1", "alias": "Machine"}
        api.async_get_device_list.return_value = [{"deviceId": "serial", "deviceInfo": about | {"reportable": True}}]
        api.async_get_device_profile.return_value = {"property": [main]}
        api.async_get_device_energy_profile.return_value = {}
        api.async_get_device_status.return_value = self._status("POWER_OFF", False)
        api.async_post_device_control.side_effect = self._control
        return [
            patch("homeassistant.components.lg_thinq.ThinQApi", return_value=api),
            patch("homeassistant.components.lg_thinq.mqtt.ThinQMQTTClient", AsyncMock(return_value=AsyncMock())),
        ]

    async def set_up(self):
        await super().set_up(access_token="token", connect_client_id="client", country="DE")

    @staticmethod
    def _status(word, armed):
        remote = {"remoteControlEnable": {"remoteControlEnabled": armed}}
        return [{"location": {"locationName": "MAIN"}, "runState": {"currentState": word}} | remote]

    def _control(self, device_id, payload):
        if self.refuses:
            raise ThinQAPIException("2208", self.error, {})
        self.starts.append(payload["operation"]["washerOperationMode"])

    async def show(self, word, *, armed):
        (coordinator,) = self.entry.runtime_data.coordinators.values()
        coordinator.handle_update_status(self._status(word, armed))
