"""What tanks and rooms share."""
