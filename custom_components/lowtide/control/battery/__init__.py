"""The home battery."""
