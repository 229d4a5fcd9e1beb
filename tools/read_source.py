"""Put recorded sources into a Home Assistant, and print what Lowtide reads from them.

docs/guide/sources.md describes the files.
"""

import argparse
import asyncio
import json
import sys
import tempfile
from collections.abc import Mapping
from contextlib import AbstractContextManager, suppress
from datetime import datetime
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from unittest.mock import AsyncMock, patch
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import __version__
from homeassistant.core import HomeAssistant, ServiceResponse, SupportsResponse, split_entity_id
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import (  # type: ignore[import-untyped]
    MockConfigEntry,
    MockModule,
    async_test_home_assistant,
    mock_integration,
    mock_platform,
)

from custom_components.lowtide.forecast.timeline import Interval, Timeline, overlay, value_at
from custom_components.lowtide.sources import SourceError
from custom_components.lowtide.sources.contract import PriceEntity
from custom_components.lowtide.sources.events import free_session_ids, listed_spans
from custom_components.lowtide.sources.price_actions import action_of
from custom_components.lowtide.sources.price_lists import EXPORT_NAME
from custom_components.lowtide.sources.price_reader import PriceReader
from custom_components.lowtide.sources.solar import async_read_entity, async_read_provider

type Case = Mapping[str, Any]

_TEXTS = Path(__file__).parents[1] / "custom_components/lowtide/translations/en.json"


def load_case(path: Path) -> Case:
    """Read a file, with `{"$datetime": ISO}` as a datetime in the case's time zone."""
    content = path.read_bytes()
    zone = ZoneInfo(json.loads(content)["time_zone"])

    def revive(item: dict[str, Any]) -> Any:
        return datetime.fromisoformat(item["$datetime"]).astimezone(zone) if "$datetime" in item else item

    case: Case = json.loads(content, object_hook=revive)
    return case


async def async_read_case(hass: HomeAssistant, case: Case) -> Timeline:
    """What Lowtide reads from a case, before any tariff or estimate. The clock must stand at the case's `now`."""
    await hass.config.async_set_time_zone(case["time_zone"])
    if "action" in case:
        with _version_of(case["action"]):
            return await _async_read_action(hass, case)
    if "energy_platform" in case:
        timeline = await _async_read_platform(hass, case["energy_platform"])
    else:
        for entity in case["entities"]:
            hass.states.async_set(
                entity["entity_id"], entity["state"], entity.get("attributes"), timestamp=dt_util.utcnow().timestamp()
            )
        timeline = await _async_read_first_usable(hass, case)
    return [interval for interval in timeline if interval.end > dt_util.start_of_local_day()]


async def _async_read_first_usable(hass: HomeAssistant, case: Case) -> Timeline:
    """Pick as a user would: the first entity that has a series, and for export one that is named so."""
    entity_ids = [entity["entity_id"] for entity in case["entities"]]
    entity_ids.sort(key=lambda entity_id: bool(EXPORT_NAME.search(entity_id)) != (case["kind"] == "export_price"))
    for entity_id in entity_ids:
        with suppress(SourceError):
            if timeline := await _async_read(hass, case, entity_id):
                return timeline
    return await _async_read(hass, case, entity_ids[0])


async def _async_read(hass: HomeAssistant, case: Case, entity_id: str) -> Timeline:
    if case["kind"] == "solar":
        return await async_read_entity(hass, entity_id, None)
    source = PriceEntity(entity_id, for_export=case["kind"] == "export_price")
    reading = await PriceReader(hass, source).async_read(dt_util.utcnow())
    if found := reading.mismatch:
        print(f"{entity_id}: the state is {found.state:g}, and the list has {found.listed:g}", file=sys.stderr)
    timeline = reading.published
    for state in map(hass.states.get, () if source.for_export else free_session_ids(hass, entity_id)):
        for start, end in listed_spans(state.attributes if state else {}, dt_util.get_default_time_zone()):
            if value_at(timeline, start) is not None:
                timeline = overlay([Interval(start, end, 0.0)], timeline)
    return timeline


def _version_of(recorded: Case) -> AbstractContextManager[object]:
    """Pretend to be the Home Assistant that an answer was recorded on, if it says which."""
    major, minor = map(int, str(recorded.get("ha_version", __version__)).split(".")[:2])
    return patch.multiple("homeassistant.const", MAJOR_VERSION=major, MINOR_VERSION=minor)


def _loaded_entry(hass: HomeAssistant, domain: str) -> Any:
    mock_integration(hass, MockModule(domain))
    entry = MockConfigEntry(domain=domain, state=ConfigEntryState.LOADED)
    entry.add_to_hass(hass)
    return entry


async def _async_read_platform(hass: HomeAssistant, platform: Case) -> Timeline:
    entry = _loaded_entry(hass, platform["domain"])
    provider: Any = SimpleNamespace(async_get_solar_forecast=AsyncMock(return_value=platform["response"]))
    mock_platform(hass, f"{platform['domain']}.energy", provider)
    with _version_of(platform):
        return await async_read_provider(hass, entry.entry_id)


async def _async_read_action(hass: HomeAssistant, case: Case) -> Timeline:
    """Give the recorded answer to every call, and let the user pick a sensor of the integration."""
    domain = case["action"]["name"].partition(".")[0]
    request, response = case["action"].get("data", {}), case["action"]["response"]
    action = action_of(domain, for_export=case["kind"] == "export_price")
    if action is None:
        # Lowtide doesn't call this action, but reads its answer from a template sensor that keeps it.
        hass.states.async_set("sensor.answer", "0", response)
        return await _async_read(hass, case, "sensor.answer")

    async def answer(_: object) -> ServiceResponse:
        return dict(response)

    hass.services.async_register(domain, action.name, answer, supports_response=SupportsResponse.ONLY)
    picked: Case = next(iter(case.get("entities", ())), {"entity_id": f"sensor.{domain}"})
    object_id = split_entity_id(picked["entity_id"])[1]
    asked_for = request.get("areas") or request.get("countries") or ("" if case.get("entities") else list(response)[:1])
    if any(str(key).lower() in object_id.split("_") for key in response):
        # Of several areas that were asked for, the sensor names its own.
        asked_for = ""
    entity = er.async_get(hass).async_get_or_create(
        "sensor",
        domain,
        f"{object_id} {asked_for}",
        config_entry=_loaded_entry(hass, domain),
        suggested_object_id=object_id,
    )
    unit = picked.get("attributes", {}).get("unit_of_measurement", "EUR/kWh")
    hass.states.async_set(entity.entity_id, "unknown", {"unit_of_measurement": unit})
    return await _async_read(hass, case, entity.entity_id)


async def _async_read_file(path: Path) -> Timeline:
    case = load_case(path)
    now = datetime.fromisoformat(case["now"])
    clock = patch.multiple(dt_util, utcnow=lambda: dt_util.as_utc(now), now=lambda _=None: dt_util.as_local(now))
    with tempfile.TemporaryDirectory() as folder, clock:
        async with async_test_home_assistant(config_dir=folder) as hass:
            try:
                return await async_read_case(hass, case)
            finally:
                await hass.async_stop(force=True)


def _explain(error: Exception) -> str:
    if isinstance(error, SourceError):
        message: str = json.loads(_TEXTS.read_bytes())["exceptions"][error.key]["message"]
        return message.format_map(error.placeholders)
    if isinstance(error, UnicodeDecodeError):
        return f"byte {error.start} is not Unicode text; save the file as UTF-8"
    if isinstance(error, json.JSONDecodeError):
        return f"it is not JSON: {error}"
    if isinstance(error, ZoneInfoNotFoundError):
        return str(error.args[0])
    return f"it has no {error}" if isinstance(error, KeyError) else str(error)


def _report(path: Path) -> bool:
    line: dict[str, Any] = {"case": str(path), "intervals": []}
    try:
        line["intervals"] = [
            {"start": interval.start.isoformat(), "end": interval.end.isoformat(), "value": interval.value}
            for interval in asyncio.run(_async_read_file(path))
        ]
    except (SourceError, OSError, ValueError, LookupError, TypeError, AttributeError) as error:
        line["error"] = _explain(error)
        print(f"{path}: {line['error']}", file=sys.stderr)
    print(json.dumps(line), flush=True)
    return "error" not in line


def main() -> int:
    """Print one line for each file. The exit status is 1 if any could not be read."""
    parser = argparse.ArgumentParser(prog="scripts/read-source", description=__doc__)
    parser.add_argument("cases", nargs="+", type=Path, metavar="CASE.json")
    paths = parser.parse_args().cases
    were_read = [_report(path) for path in paths]
    return 0 if all(were_read) else 1


if __name__ == "__main__":
    sys.exit(main())
