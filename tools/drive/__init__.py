"""Lowtide's control behind a line protocol, for simulators that run in another process."""
