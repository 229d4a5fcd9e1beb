"""Steer a simulated home: read one JSON object a line, and answer each with one line."""

import argparse
import json
import sys
from collections.abc import Iterable
from datetime import UTC
from typing import Any

from custom_components.lowtide.control.home import HomeControl
from custom_components.lowtide.control.home_spec import HomeSpec
from custom_components.lowtide.control.recovery import DAMAGE, dry_run
from custom_components.lowtide.control.types.codec import FormatError
from custom_components.lowtide.control.types.commands import SetDevice, StartCycle
from custom_components.lowtide.control.types.readings import Dial, LoadReadings, Readings
from custom_components.lowtide.engine import ProblemError
from custom_components.lowtide.forecast.outlook import Meters
from tools.offline import OfflineHome

from .forecasts import Forecasts
from .lines import HomeLine, ReadingsLine, parse

BAD_INPUT, INTERRUPTED = 2, 130


class DrivenHome:
    """The home of the first line."""

    def __init__(self, line: HomeLine) -> None:
        self._now, specs = line.now.astimezone(UTC), {key: load.spec for key, load in line.loads.items()}
        zone = line.zone
        for key, spec in specs.items():
            try:
                dry_run(HomeSpec(zone=zone, loads={key: spec}), {}, self._now)
            except DAMAGE as error:
                raise FormatError(f"can't be run: {error}", "loads", key, "data") from error
        self._devices = {key: spec.config.device_ref for key, spec in specs.items()}
        self._dials = {key: Dial(*load.dial) if load.dial else None for key, load in line.loads.items()}
        self._forecasts = Forecasts(zone)
        control = HomeControl(HomeSpec(zone=zone, loads=specs), {}, self._now)
        self._home = OfflineHome(control, self._forecasts.outlook)

    def answer(self, line: ReadingsLine) -> dict[str, dict[str, Any]]:
        """The commands by load."""
        if line.now < self._now:
            raise FormatError(f"goes back from {self._now.isoformat()}", "now")
        self._now, readings = line.now.astimezone(UTC), self._readings(line)
        if line.prices:
            self._forecasts.publish(line.prices, self._now)
            self._home.has_new_forecast = True
        if line.weather is not None:
            self._forecasts.weather = sorted((at.astimezone(UTC), celsius) for at, celsius in line.weather)
        answer: dict[str, dict[str, Any]] = {}
        for command in self._home.step(readings, self._now):
            if isinstance(command, StartCycle):
                answer[command.load_id] = {"start": True}
            elif isinstance(command, SetDevice):
                key = next(key for key, device in self._devices.items() if device == command.device)
                setting = command.setting
                answer[key] = {"on": setting.on} if setting.setpoint_c is None else {"setpoint_c": setting.setpoint_c}
        return answer

    def _readings(self, line: ReadingsLine) -> Readings:
        for key in sorted(line.loads.keys() - self._devices.keys()):
            raise FormatError("is not a load of the first line", "loads", key)
        seen = line.loads.items()
        return Readings(
            meters=Meters(outdoor_c=line.outdoor_c),
            devices={device: one.device(self._dials[key], key) for key, one in seen if (device := self._devices[key])},
            loads={key: LoadReadings(power_kw=one.power_kw, temperature_c=one.temperature_c) for key, one in seen},
        )


def drive(lines: Iterable[bytes]) -> int:
    """Answer each line, and return the exit status."""
    home = None
    for number, text in enumerate(lines, 1):
        try:
            if not text.strip():
                continue
            answer: dict[str, Any] = home.answer(parse(ReadingsLine, text)) if home else {}
            home = home or DrivenHome(parse(HomeLine, text))
        except (FormatError, ProblemError) as error:
            print(f"line {number}: {error}", file=sys.stderr)
            return BAD_INPUT
        print(json.dumps(answer), flush=True)
    return 0


if __name__ == "__main__":
    argparse.ArgumentParser(prog="scripts/drive", description=__doc__, epilog="See docs/dev/drive.md.").parse_args()
    try:
        sys.exit(drive(sys.stdin.buffer))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
