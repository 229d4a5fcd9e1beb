"""Heating and cooling."""
