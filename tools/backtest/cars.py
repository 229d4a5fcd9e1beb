"""Charge people's measured car sessions on German prices, and compare the cost with charging at once and foresight."""

import argparse
import json
import sys
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path

from simulator.replayed import DataError, Replay, replayed_world
from simulator.world import World

from .cars_charger import Charged, at_once, with_foresight, with_lowtide
from .cars_sessions import FIRST_DAY, MOST_WEEKS, ZONE, Session, read_sessions

BAD_INPUT, INTERRUPTED = 2, 130
# The steps of a charger's current and of the minutes leave this much.
MAY_LACK_KWH = 0.05


@dataclass(frozen=True, slots=True)
class Score:
    """Of one user, or of all. Energy that Lowtide didn't give is counted at the price of charging at once."""

    sessions: int
    reachable: int
    met: int
    kwh: float
    cost_at_once: float
    cost_lowtide: float
    cost_foresight: float
    starts_per_session: float

    @property
    def share_of_foresight(self) -> float:
        """Lowtide's saving as a share of the greatest possible."""
        possible = self.cost_at_once - self.cost_foresight
        return (self.cost_at_once - self.cost_lowtide) / possible if possible else 1.0


type Compared = tuple[Session, Charged, Charged, Charged]


def compare(sessions: list[Session], world: World) -> list[Compared]:
    """Charge each of one user's sessions at once, with Lowtide and with foresight."""
    return [
        (session, at_once(session, world), charged, with_foresight(session, world))
        for session, charged in zip(sessions, with_lowtide(sessions, world), strict=True)
    ]


def score(compared: Iterable[Compared]) -> Score:
    """Sum up sessions. One is reachable if full power from plugging in gives its energy."""
    rows = list(compared)
    reachable = [(session, ours) for session, plain, ours, _ in rows if plain.kwh >= session.kwh - 1e-9]
    return Score(
        sessions=len(rows),
        reachable=len(reachable),
        met=sum(ours.kwh >= session.kwh - MAY_LACK_KWH for session, ours in reachable),
        kwh=sum(plain.kwh for _, plain, _, _ in rows),
        cost_at_once=sum(plain.cost for _, plain, _, _ in rows),
        cost_lowtide=sum(ours.cost + max(1 - ours.kwh / plain.kwh, 0) * plain.cost for _, plain, ours, _ in rows),
        cost_foresight=sum(best.cost for *_, best in rows),
        starts_per_session=sum(ours.starts for _, _, ours, _ in rows) / len(rows),
    )


def table(scores: dict[str, Score]) -> str:
    """Lay the scores out in Markdown."""
    head = "| User | Sessions | Reachable | Met | kWh | At once, EUR | Lowtide | Foresight | Of its saving | Starts |"
    lines = (
        f"| {user} | {one.sessions} | {one.reachable} | {one.met} | {one.kwh:.0f} | {one.cost_at_once:.2f} "
        f"| {one.cost_lowtide:.2f} | {one.cost_foresight:.2f} | {100 * one.share_of_foresight:.1f} % "
        f"| {one.starts_per_session:.1f} |"
        for user, one in scores.items()
    )
    return "\n".join([head, "|---" * 10 + "|", *lines])


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="scripts/backtest --home car", description=__doc__)
    add = parser.add_argument
    add("--data", type=Path, required=True, metavar="FOLDER", help="the recorded prices and sessions")
    add("--home", choices=["car"], help=argparse.SUPPRESS)
    add("--users", type=int, choices=range(1, 43), default=12, metavar="N", help="default: %(default)s")
    add("--weeks", type=int, choices=range(1, MOST_WEEKS + 1), default=6, metavar="N", help="default: %(default)s")
    add("--json", action="store_true", help="print one object, with each user's figures")
    return parser


def main(arguments: list[str]) -> int:
    """Run the backtest, and return the exit status."""
    options = _parser().parse_args(arguments)
    try:
        world = replayed_world(options.data, ZONE, Replay(first_day=FIRST_DAY, prices_from=FIRST_DAY))
        users = read_sessions(options.data, options.users, options.weeks)
        compared = {user: compare(sessions, world) for user, sessions in users.items()}
    except DataError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    scores = {user: score(rows) for user, rows in compared.items()}
    scores["all"] = score(row for rows in compared.values() for row in rows)
    figures = {user: asdict(one) | {"share_of_foresight": one.share_of_foresight} for user, one in scores.items()}
    title = f"A simulated charger, with {options.weeks} weeks of each user's measured sessions, on German prices"
    print(json.dumps(figures) if options.json else f"{title}\n\n{table(scores)}")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
