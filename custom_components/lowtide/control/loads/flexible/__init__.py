"""Loads that need some hours or some energy a day."""
