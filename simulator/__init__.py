"""A simulated home for the demo, the backtest and the tests.

Outside `simulated_home`, it knows nothing of Home Assistant and reads no clock: the same seed gives the same home.
Its physics differ from the planner's on purpose.
"""
