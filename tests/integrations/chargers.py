"""Each make of charger, with a car that has just begun to charge with 16 A on one phase."""

import asyncio
from unittest.mock import AsyncMock, MagicMock, PropertyMock

from .equipment import Core, Fake
from .tesla import TeslaCloud


class Box:
    """What a charger is set to."""

    def __init__(self, **settings):
        self.settings, self.writes = {"on": True, "amps": 16} | settings, 0

    def set(self, **changes):
        self.settings = self.settings | changes
        self.writes += 1

    @property
    def amps(self):
        return self.settings["amps"] * bool(self.settings["on"])


class SimpleData:
    """A library's record, in which all that isn't given is None."""

    def __init__(self, **fields):
        vars(self).update(fields)

    def __getattr__(self, name):
        return None


def _live(mock, **readings):
    for name, read in readings.items():
        setattr(type(mock), name, PropertyMock(side_effect=read))


async def peblar(house, monkeypatch):
    from peblar import ChargeLimiter, CPState

    core, box, client, api = Core(house, monkeypatch, "peblar"), Box(), AsyncMock(), AsyncMock()

    def ev_interface(charge_current_limit=None):
        if charge_current_limit is not None:
            box.set(amps=charge_current_limit // 1000)
        state = CPState.CHARGING if box.amps else CPState.CHARGING_SUSPENDED
        source = ChargeLimiter.LOCAL_REST_API
        return SimpleData(charge_current_limit=1000 * box.amps, cp_state=state, charge_current_limit_source=source)

    api.ev_interface.side_effect = ev_interface
    api.meter.side_effect = lambda: SimpleData(power_total=230 * box.amps)
    api.system.return_value = SimpleData(uptime=60)
    client.rest_api.return_value = api
    addresses = {"ethernet_mac_address": "00:11:22:33:44:55", "wlan_mac_address": "00:11:22:33:44:56"}
    client.system_information.return_value = SimpleData(
        product_serial_number="P1", hardware_max_current=16, **addresses
    )
    client.user_configuration.return_value = SimpleData(
        current_control_fixed_charge_current_limit=16, connected_phases=1
    )
    client.current_versions.return_value = client.meter_history.return_value = SimpleData()
    client.websocket = MagicMock(side_effect=asyncio.CancelledError)
    core.mock("Peblar", MagicMock(return_value=client))
    await core.load("sensor number switch", {"host": "charger.invalid", "password": "made up"}, unique_id="P1")
    return box


async def wallbox(house, monkeypatch):
    core, box = Core(house, monkeypatch, "wallbox"), Box()
    client = MagicMock(jwtToken="a", jwtRefreshToken="b", jwtTokenTtl=2**42, jwtRefreshTokenTtl=2**42)

    def status(_):
        data = {"max_charging_current": box.settings["amps"], "locked": 0, "energy_price": 0.3, "serial_number": "W1"}
        data |= {"currency": {"code": "EUR"}, "part_number": "PLP1", "software": {"currentVersion": "6"}}
        live = {"status_id": 193 if box.amps else 182, "charging_power": 0.23 * box.amps}
        return live | {"name": "Pulsar", "max_available_power": 16, "config_data": data}

    def set_current(_, amps):
        box.set(amps=amps)
        return {"data": {"chargerData": {"maxChargingCurrent": amps}}}

    client.getChargerStatus, client.setMaxChargingCurrent = status, set_current
    client.pauseChargingSession = lambda _: box.set(on=False)
    client.resumeChargingSession = lambda _: box.set(on=True)
    core.mock("Wallbox", MagicMock(return_value=client))
    await core.load("sensor number switch", {"username": "a", "password": "made up", "station": "W1"})
    return box


async def ohme(house, monkeypatch):
    from ohme import ChargerMode, ChargerStatus

    core, box = Core(house, monkeypatch, "ohme"), Box(mode="smart_charge")
    client = AsyncMock(serial="O1", battery=50, slots=[], vehicles=["Car"], current_vehicle="Car")
    client.device_info = {"name": "Ohme", "model": "Home Pro", "sw_version": "2"}
    client.async_set_mode.side_effect = lambda mode: box.set(mode=mode, on=mode != "paused")
    _live(
        client,
        mode=lambda: ChargerMode(box.settings["mode"]),
        status=lambda: ChargerStatus.CHARGING if box.amps else ChargerStatus.PAUSED,
        power=lambda: SimpleData(watts=230 * box.amps),
    )
    core.mock("OhmeApiClient", MagicMock(return_value=client))
    await core.load("sensor select", {"email": "a@example.invalid", "password": "made up"})
    return box


async def openevse(house, monkeypatch):
    """A current is part of the override, and goes when that is cleared."""
    core, box = Core(house, monkeypatch, "openevse"), Box(state="auto")
    client = SimpleData(vehicle=True, min_amps=6, max_amps=16, max_current_soft=16, charging_power=230_000 * 16)

    async def change(**settings):
        box.set(**settings)
        client.charging_power = 230_000 * box.amps
        await client.callback()

    client.test_and_get = client.update = client.ws_start = AsyncMock()
    client.get_override_state = AsyncMock(side_effect=lambda: box.settings["state"])
    client.set_override = lambda state: change(state=state, on=state == "active")
    client.clear_override = lambda: change(state="auto", on=True, amps=16)
    client.set_current = lambda amps: change(amps=amps)
    core.mock("OpenEVSE", MagicMock(return_value=client))
    await core.load("binary_sensor sensor number select", {"host": "charger.invalid"}, unique_id="E1")
    return box


def tesla(domain):
    async def build(house, monkeypatch):
        return await TeslaCloud(Core(house, monkeypatch, domain), has_car=True).load()

    return build


def _reporting(house, fake, box, status, power, words):
    """Show the status and the power in kW as time passes."""

    def report(_):
        fake.sensors[status](words[bool(box.amps)])
        fake.sensors[power](0.23 * box.amps)

    house.physics.append(report)
    report(0)
    return box


async def easee(house, _):
    fake, box = Fake(house, "easee", translated=True), Box()
    fake.sensor("easee_status", "charging")
    fake.sensor("power", 0, "kW")

    def limit(device_id, current):
        assert device_id == fake.integration.device().id
        box.set(amps=min(current, 16))

    fake.action("set_charger_dynamic_limit", limit)
    return _reporting(house, fake, box, "easee_status", "power", ("awaiting_start", "charging"))


async def ocpp(house, _):
    fake, box = Fake(house, "ocpp", "ocpp.garage.conn2.{}.sensor"), Box()
    fake.sensor("status_connector", "Charging")
    fake.sensor("power_active_import", 0, "kW")
    fake.sensor("transaction_id", 77)

    def limit(devid, conn_id, custom_profile):
        addressed = devid, conn_id, custom_profile["transactionId"], custom_profile["chargingProfilePurpose"]
        assert addressed == ("garage", 2, 77, "TxProfile")
        box.set(amps=min(custom_profile["chargingSchedule"]["chargingSchedulePeriod"][0]["limit"], 16))

    fake.action("set_charge_rate", limit)
    return _reporting(house, fake, box, "status_connector", "power_active_import", ("SuspendedEVSE", "Charging"))


class ByEntities:
    """A charger whose fake entities are its settings."""

    def __init__(self, fake, amps_of):
        self._fake, self._amps_of = fake, amps_of

    @property
    def settings(self):
        return self._fake.settings()

    @property
    def amps(self):
        return self._amps_of(**self.settings)

    @property
    def writes(self):
        return sum(len(control.writes) for control in self._fake.controls.values())


async def zaptec(house, _):
    fake = Fake(house, "zaptec", translated=True)
    fake.sensor("charger_operation_mode", "connected_charging")
    fake.sensor("total_charge_power", 0, "kW")
    await fake.number("available_current", 16, "A", (0, 16), device="installation")
    box, words = (
        ByEntities(fake, lambda available_current: available_current),
        ("connected_requesting", "connected_charging"),
    )
    return _reporting(house, fake, box, "charger_operation_mode", "total_charge_power", words)


async def go_e(house, _):
    fake = Fake(house, "goecharger_api2", translated=True)
    fake.sensor("car_0", "on", domain="binary_sensor")
    fake.sensor("nrg_11", 0, "kW")
    await fake.select("frc", "0", "1", "2")
    await fake.number("amp", 16, "A", (6, 16))
    return _reporting(
        house, fake, ByEntities(fake, lambda frc, amp: amp * (frc != "1")), "car_0", "nrg_11", ("on", "on")
    )


async def evcc(house, _):
    fake = Fake(house, "evcc_intg", translated=True)
    fake.sensor("connected", "on", domain="binary_sensor")
    fake.sensor("chargepower", 0, "kW")
    await fake.select("mode", "minpv", "off", "pv", "now")
    box = ByEntities(fake, lambda mode: 16 * (mode != "off"))
    return _reporting(house, fake, box, "connected", "chargepower", ("on", "on"))
