"""Brings what an earlier release stored up to today's formats. A released step is never changed."""
