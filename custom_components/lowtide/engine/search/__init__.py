"""The best schedules for a few loads at once, together with the battery."""

from .beam import MOST_LOADS, best_powers
from .descent import descend
from .grid import GridOutlook
from .style import Style

__all__ = ["MOST_LOADS", "GridOutlook", "Style", "best_powers", "descend"]
