"""Hot-water tanks."""
