"""The algorithms of Qin and Li, "Household Electrical Load Scheduling Algorithms with Renewable Energy" (2018).

Numbers in brackets are the paper's equations. docs/dev/paper.md maps the text to the code.
"""

from .planner import plan_by_paper

__all__ = ["plan_by_paper"]
