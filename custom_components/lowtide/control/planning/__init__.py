"""The home as a problem for the engine, and the engine's plan as a schedule."""
