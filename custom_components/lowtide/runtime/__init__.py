"""A home as it runs in Home Assistant: its loops, its readings and its store."""
