"""The commands behind scripts/. None of this ships."""
