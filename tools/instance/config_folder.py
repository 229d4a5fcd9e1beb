"""Writes an instance's configuration folder."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any, Self

from homeassistant.const import __version__ as tested_version

from .environment import CACHE, PROJECT

LOWTIDE = PROJECT / "custom_components" / "lowtide"
SIMULATED_HOME = PROJECT / "simulator" / "simulated_home"
HURRY = Path(__file__).with_name("hurry")

# Scripts, helpers and the frontend load by default. `default_config` is left out: it searches the network.
CORE_DOMAINS = ("api", "config", "energy", "history", "isal", "logbook", "recorder")

# These complain of system libraries for cameras and speech, which no instance here uses.
QUIET_LOGGERS = dict.fromkeys(("haffmpeg", "homeassistant.components.camera.img_util"), "critical")
MARK_LOGGER = "launcher"
CLOCK_REQUIREMENT = "time-machine==3.6.0"


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How to run an instance."""

    version: str = tested_version
    port: int | None = None
    """None picks a free one."""
    time_zone: str = "Europe/Berlin"
    starts_at: datetime | None = None
    """What its clock shows at the first start. None is the real time."""
    imperial: bool = False
    integrations: tuple[Path, ...] = (LOWTIDE, SIMULATED_HOME)
    """Custom integrations to link into the folder. Their requirements are installed beforehand."""
    configuration: Mapping[str, Any] = field(default_factory=dict)
    """More of configuration.yaml, by domain."""
    offline: bool = True
    """False lets Home Assistant install requirements by itself. Give such an instance a `cache` of its own."""
    cache: Path = CACHE
    username: str = "demo"
    password: str = "lowtide"

    def with_hurry(self) -> Self:
        """The same, for an instance that can be hurried. It needs `starts_at`."""
        return replace(
            self, integrations=(*self.integrations, HURRY), configuration={**self.configuration, "hurry": {}}
        )

    def needs(self) -> tuple[set[str], set[str]]:
        """The core integrations and the packages that this instance uses."""
        domains = {*CORE_DOMAINS, *self.configuration}
        requirements = {CLOCK_REQUIREMENT} if self.starts_at else set()
        for integration in self.integrations:
            manifest = json.loads((integration / "manifest.json").read_bytes())
            domains.update(manifest.get("dependencies", []), manifest.get("after_dependencies", []))
            requirements.update(manifest.get("requirements", []))
        return domains, requirements


def write_config_folder(folder: Path, settings: Settings, port: int) -> None:
    """Make the folder ready for a start, keeping what Home Assistant has stored in it."""
    for integration in settings.integrations:
        _link(folder / "custom_components" / integration.name, integration)
    # With the whole project on its path, Home Assistant would find Lowtide there, installed or not.
    _link(folder / "lib" / "simulator", PROJECT / "simulator")

    core = {
        "name": "Home",
        "latitude": 50.0,
        "longitude": 10.0,
        "elevation": 200,
        "country": "DE",
        "currency": "EUR",
        "time_zone": settings.time_zone,
        "unit_system": "us_customary" if settings.imperial else "metric",
    }
    sections: dict[str, Any] = {
        "homeassistant": core,
        **{domain: {} for domain in CORE_DOMAINS},
        **settings.configuration,
    }
    logger = sections.get("logger", {})
    levels = {**QUIET_LOGGERS, MARK_LOGGER: "info", **logger.get("logs", {})}
    sections["logger"] = {"default": "warning", **logger, "logs": levels}
    lines = [f"{domain}: {json.dumps(section)}" for domain, section in sections.items()]
    for domain, empty in (("automation", "[]"), ("scene", "[]"), ("script", "{}")):
        # The frontend's editors write to these files.
        lines.append(f"{domain} from_editor: !include {domain}s.yaml")
        _write_once(folder / f"{domain}s.yaml", empty)
    (folder / "configuration.yaml").write_text("\n".join(lines) + "\n")

    storage = folder / ".storage"
    storage.mkdir(exist_ok=True)
    # In YAML these would be only a trial, undone after five minutes.
    server = {
        "server_host": ["127.0.0.1"],
        "server_port": port,
        "cors_allowed_origins": [],
        "ip_ban_enabled": False,
        "login_attempts_threshold": -1,
        "ssl_profile": "modern",
        "use_x_frame_options": True,
        "created_at": "2026-01-01T00:00:00+00:00",
        "error": None,
        "error_message": None,
    }
    http = {"stable": server, "pending": None, "yaml_migration_done": True}
    (storage / "http").write_text(json.dumps({"key": "http", "version": 2, "minor_version": 2, "data": http}))
    # These steps would add integrations that reach for the network.
    skipped = {"done": ["core_config", "analytics", "integration"]}
    _write_once(storage / "onboarding", json.dumps({"key": "onboarding", "version": 4, "data": skipped}))


def _link(link: Path, target: Path) -> None:
    link.parent.mkdir(parents=True, exist_ok=True)
    link.unlink(missing_ok=True)
    link.symlink_to(target.resolve(), target_is_directory=True)


def _write_once(path: Path, text: str) -> None:
    if not path.exists():
        path.write_text(text)
