"""The water in a tank, and the household's use of it."""
