"""Steers a home battery through its integration's own entities and actions."""
