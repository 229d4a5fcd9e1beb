"""A simulated home for the demo and the tests. None of this ships."""
