"""Takes the pictures in the manual."""
