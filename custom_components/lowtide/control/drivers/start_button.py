"""An appliance that is started by a button or an action, and has no setting to hold."""

from datetime import datetime
from typing import override

from ..types.commands import Command, StartCycle
from .driver import Action, Demand, Driver


class StartButton(Driver):
    """Starts a programme each time that it is asked to run."""

    can_steer = True

    def __init__(self, load_id: str) -> None:
        super().__init__()
        self._load_id = load_id

    @override
    def _drive(self, demand: Demand, now: datetime) -> list[Command]:
        return [StartCycle(self._load_id)] if demand.action is Action.RUN else []
