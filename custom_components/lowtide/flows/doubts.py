"""Questions a number that looks like a slip of the decimal point or of the unit."""

from collections.abc import Sequence

from .home.checks import FieldError

type Range = tuple[float, float]

# A lost or a stray decimal point.
SLIPS = (0.1, 0.01, 10, 100)
# Under this, a number in a field for kW is not taken for watts.
_LEAST_WATTS = 100


def meant(value: float, likely: Range, slips: Sequence[float] = SLIPS) -> float | None:
    """The likely value that a slip would turn into this one, if this one is unlikely."""
    if likely[0] <= value <= likely[1]:
        return None
    factors = (0.001, *slips) if value >= _LEAST_WATTS else slips
    return next((value * factor for factor in factors if likely[0] <= value * factor <= likely[1]), None)


class Doubts:
    """Asks once about each value. One that is sent again is meant."""

    def __init__(self) -> None:
        self._asked: set[tuple[str, object]] = set()

    def is_new(self, field: str, value: object) -> bool:
        """Tell whether a value has yet to be questioned, and note that it now is."""
        is_new = (field, value) not in self._asked
        self._asked.add((field, value))
        return is_new

    def check(self, field: str, value: float, likely: Range, slips: Sequence[float] = SLIPS) -> None:
        """Raise the question, by its field."""
        if (other := meant(value, likely, slips)) is not None and self.is_new(field, value):
            raise FieldError(field, "unlikely", given=f"{value:g}", meant=f"{other:g}")
