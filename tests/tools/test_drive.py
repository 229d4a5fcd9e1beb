"""`scripts/drive` steers a home that it knows only from lines, and names what is malformed in them."""

import json
import subprocess
from datetime import UTC, datetime, timedelta
from pathlib import Path
from unittest.mock import patch

import pytest

from tools import offline
from tools.drive.__main__ import drive

NOW, HOUR = datetime(2026, 1, 12, tzinfo=UTC), timedelta(hours=1)
PUMP = {"device": "switch.pump", "power_kw": 1, "hours_per_day": 1, "start_after": "00:00", "finish_by": "00:00"}
ROOM = {"device": "climate.room", "function": "heat", "power_kw": 2, "floor_area_m2": 80, "min_c": 20, "max_c": 23}
PRICES = [
    [(NOW + hour * HOUR).isoformat(), (NOW + (hour + 1) * HOUR).isoformat(), 0.05 if hour == 1 else 0.4, 0]
    for hour in range(-24, 24)
]


def home(**changes):
    pump = {"type": "flexible_load", "data": PUMP} | changes
    return {"time_zone": "UTC", "now": NOW.isoformat(), "loads": {"it": pump}}


def seen(minutes=0, it=None, **more):
    return {"now": (NOW + timedelta(minutes=minutes)).isoformat(), "loads": {"it": it or {"on": False}}} | more


def encoded(*lines):
    return [line if isinstance(line, bytes) else json.dumps(line).encode() for line in lines]


def test_pump_is_run_in_the_cheap_hour_on_a_plan_for_each_quarter(capsys):
    switched = []

    def lines():
        yield from encoded(home())
        for minutes in range(150):
            for seconds in (0, 20):
                more = {} if minutes or seconds else {"prices": PRICES}
                yield from encoded(seen(minutes + seconds / 60, {"on": len(switched) == 1}, **more))
                if not (answer := json.loads(capsys.readouterr().out.splitlines()[-1])):
                    break
                switched.append((minutes, answer))

    with patch.object(offline, "answer", wraps=offline.answer) as plans:
        assert drive(lines()) == 0

    # Its hour counts from when it was seen on.
    assert switched == [(60, {"it": {"on": True}}), (121, {"it": {"on": False}})]
    assert plans.call_count == 10


def test_script_sets_a_thermostat_in_whole_steps():
    room = home(type="heating_cooling", data=ROOM, dial=[10, 32, 1])
    lines = encoded(
        room, seen(it={"setpoint_c": 15, "temperature_c": 18, "working": False}, prices=PRICES, outdoor_c=5)
    )

    script = Path(__file__).parents[2] / "scripts/drive"
    done = subprocess.run([script], input=b"\n".join(lines), capture_output=True, check=True)

    first, second = map(json.loads, done.stdout.splitlines())
    assert (first, done.stderr) == ({}, b"")
    assert second["it"]["setpoint_c"] in (19, 20, 21, 22, 23)


@pytest.mark.parametrize(
    ("lines", "start"),
    [
        ([b"{"], "line 1: is not JSON"),
        ([b"\xff"], "line 1: is not JSON"),
        ([[]], "line 1: expected an object"),
        ([home() | {"time_zone": "Mars/Olympus"}], "line 1: time_zone:"),
        ([home() | {"now": "2026-01-12T00:00:00"}], "line 1: now:"),
        ([home(type="sauna")], "line 1: loads.it.type:"),
        ([home(dial=[10, 32])], "line 1: loads.it.dial:"),
        ([home(dial=[10, 32, 0])], "line 1: loads.it.dial:"),
        ([home(data=PUMP | {"power_kw": "1,5"})], "line 1: loads.it.data.power_kw:"),
        ([home(data=PUMP | {"power_kw": 0})], "line 1: loads.it.data.power_kw:"),
        ([home(data={"power_kw": 1})], "line 1: loads.it.data.start_after: is missing"),
        ([home(), {"loads": {}}], "line 2: now: is missing"),
        ([home(), seen(5), seen(4)], "line 3: now: goes back"),
        ([home(), seen() | {"loads": {"other": {"on": True}}}], "line 2: loads.other:"),
        ([home(), seen(it={"on": "yes"})], "line 2: loads.it.on:"),
        ([home(), seen(it={"power_kw": 1})], "line 2: loads.it.on: is missing"),
        ([home(), seen(it={"on": True, "power_kw": float("nan")})], "line 2: loads.it.power_kw:"),
        ([home(), seen(outdoor_c=True)], "line 2: outdoor_c:"),
        ([home(), seen(prices=[PRICES[0][:3]])], "line 2: prices[0]:"),
        ([home(), seen(prices=[[PRICES[0][0]] * 2 + [1, 0]])], "line 2: prices[0]:"),
        ([home(), seen(weather=[["noon", 3]])], "line 2: weather[0][0]:"),
    ],
)
def test_malformed_line_gets_one_message_that_names_the_field(capsys, lines, start):
    assert drive(encoded(*lines)) == 2

    printed = capsys.readouterr()
    (message,) = printed.err.splitlines()
    assert message.startswith(start)
    assert len(printed.out.splitlines()) == len(lines) - 1
