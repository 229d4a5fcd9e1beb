"""How one search differs from another."""

from typing import NamedTuple


class Style(NamedTuple):
    """A search is only as good as its guess at the future, so searches that guess differently find different plans."""

    width: int
    """How many labels go on from each slot."""
    alike: float
    """Levels that are this near, in slots of running, count as the same."""
    steps: int
    """About the most in the staircase of a load's outlook."""
    by_market: bool = False
    """Whether the future is priced as the present schedule leaves it, rather than as the relaxation does."""
    seed: int = 0
    """If not zero, those prices are shaken a little, which breaks their ties another way."""
    is_rough: bool = False
    """Whether an outlook on a grid will do, where one suits."""
