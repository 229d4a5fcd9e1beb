"""What planning saves: measured so far, and expected of a plan."""
