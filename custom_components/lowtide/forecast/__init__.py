"""History in, expectations out."""
