"""Checks the readings against each other, so that a doubtful one buys nothing and teaches nothing."""
