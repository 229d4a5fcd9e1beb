"""Tesla's cloud, as the three core integrations reach it, with one car or one Powerwall."""

import time
from copy import deepcopy
from unittest.mock import AsyncMock

import jwt
from homeassistant.components.application_credentials import ClientCredential, async_import_client_credential
from homeassistant.setup import async_setup_component

DOMAINS = ("tesla_fleet", "teslemetry", "tessie")
VIN, SITE = "5YJ3E7EB0NF000001", 1234
SCOPES = ["vehicle_device_data", "vehicle_cmds", "vehicle_location", "energy_device_data", "energy_cmds"]


class TeslaCloud:
    def __init__(self, core, *, has_car):
        self.core, self.has_car, self.writes = core, has_car, 0
        self.site = {"backup_reserve_percent": 20, "default_real_mode": "self_consumption"}
        self.components = {"battery": True, "solar": True, "disallow_charge_from_grid_with_solar_installed": True}
        self.charge = {"charging_state": "Charging", "charge_current_request": 16, "charge_current_request_max": 16}

    @property
    def settings(self):
        return self.charge

    @property
    def amps(self):
        return self.charge["charge_current_request"] * (self.charge["charging_state"] == "Charging")

    def _car(self):
        home = self.core.hass.config
        return {
            "vin": VIN,
            "state": "online",
            "display_name": "Car",
            "command_signing": "off",
            "charge_state": self.charge
            | {"battery_level": 50, "usable_battery_level": 50, "charger_power": round(0.23 * self.amps)},
            "drive_state": {"latitude": home.latitude, "longitude": home.longitude},
            "vehicle_config": {"car_type": "model3", "driver_assist": "TeslaAP3"},
            "vehicle_state": {"car_version": "2026.2 abc"},
        }

    def _command(self, **changes):
        self.writes += 1
        self.charge = self.charge | changes
        return {"result": True}

    def _answer(self, name, data):
        cars, site = [self._car()] * self.has_car, {"energy_site_id": SITE, "components": self.components}
        match name:
            case "products":
                return cars or [site]
            case "site_info":
                return site | self.site | {"installation_time_zone": "Europe/Berlin"}
            case "live_status":
                return {"percentage_charged": 60.4, "battery_power": -1200, "total_pack_energy": 10000}
            case "calendar_history":
                return {"time_series": [{"timestamp": "2026-11-02T00:00:00+01:00"}]}
            case "backup":
                self.site |= data
            case "grid_import_export":
                self.components |= {key: value for key, value in data.items() if value is not None}
            case "charge_start" | "charge_stop":
                return self._command(charging_state="Charging" if name == "charge_start" else "Stopped")
            case "set_charging_amps":
                return self._command(charge_current_request=data["charging_amps"])
            case _:
                assert name in (VIN, "vehicle_data", "state"), name
                return self._car()
        return {"code": 201}

    async def _request(self, method, path, params=None, json=None):
        name = path.rsplit("/", 1)[-1]
        access = {"access": True, "polling": True, "firmware": "2026.2"}
        bare = {
            "tesla_scopes": {"scopes": SCOPES},
            "vehicles": {"results": [{"vin": VIN, "last_state": self._car()}] * self.has_car},
            "state": self._car(),
            "metadata": {"scopes": SCOPES, "region": "EU", "vehicles": {VIN: access}, "energy_sites": {"1234": access}},
        }
        return deepcopy(bare[name] if name in bare else {"response": self._answer(name, json)})

    async def load(self):
        core, platforms = self.core, "sensor number switch " + ("device_tracker" if self.has_car else "select")
        core.patch("tesla_fleet_api.tesla.fleet.TeslaFleetApi._request", self._request)
        if core.domain == "tessie":
            core.mock("switch.start_charging", AsyncMock(side_effect=lambda **_: self._answer("charge_start", None)))
            core.mock("switch.stop_charging", AsyncMock(side_effect=lambda **_: self._answer("charge_stop", None)))
            set_amps = AsyncMock(side_effect=lambda amps, **_: self._command(charge_current_request=amps))
            core.mock("number.set_charging_amps", set_amps)
            await core.load(platforms, {"access_token": "made up"})
            return self
        assert await async_setup_component(core.hass, "application_credentials", {})
        await async_import_client_credential(core.hass, core.domain, ClientCredential("id", "secret"), "test")
        token = {"access_token": jwt.encode({"scp": SCOPES, "ou_code": "EU"}, None, "none")}
        data = {"auth_implementation": "test", "token": token | {"expires_at": time.time() + 10**6}}
        if core.domain == "teslemetry":
            core.patch("teslemetry_stream.TeslemetryStream.listen", AsyncMock())
        await core.load(platforms, data, version=2 if core.domain == "teslemetry" else 1)
        return self
