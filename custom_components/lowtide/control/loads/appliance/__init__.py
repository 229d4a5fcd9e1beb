"""Machines that run a programme."""
