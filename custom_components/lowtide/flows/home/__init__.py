"""The forms that set up a home, and change it later."""
