"""Lowtide plans when a home uses electricity, and switches its devices to match."""
