"""A clock that is set back draws out no timer, and moves no appointment."""

import json
import re
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from custom_components import lowtide
from custom_components.lowtide.control.home import HomeControl
from custom_components.lowtide.control.types.readings import Readings

from ..unruly_house import SPEC

NOW, HOUR = datetime(2026, 3, 9, 12, tzinfo=UTC), timedelta(hours=1)


@pytest.mark.parametrize("restarts", [False, True])
def test_override_keeps_its_time_left_and_a_deadline_its_time_of_day(restarts):
    control = HomeControl(SPEC, {}, NOW)
    control.loads["pump"].runner.set_run(control.context(NOW), run=True)
    control.loads["dishes"].cycles.schedule_cycle(control.context(NOW), finish_by=NOW + 9 * HOUR)
    control.step(Readings(), NOW + HOUR)

    earlier = NOW - 5 * HOUR
    if restarts:
        control = HomeControl(SPEC, json.loads(json.dumps(control.stored())), earlier)
    control.step(Readings(), earlier)

    assert control.loads["pump"].override.override_until == earlier + HOUR
    assert control.loads["dishes"].deadline == NOW + 9 * HOUR


def test_no_timer_is_annotated_where_it_would_not_be_shifted():
    sources = Path(lowtide.__file__).parent.rglob("*.py")

    assert [path.name for path in sources if re.search(r"self\.\w+: [^=\n]*\bTimer\b", path.read_text())] == []
