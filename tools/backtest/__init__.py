"""Lowtide and its rivals in closed loop, in simulated homes on recorded prices, weather and draws."""
