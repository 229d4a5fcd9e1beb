"""The values that all parts of control exchange."""
