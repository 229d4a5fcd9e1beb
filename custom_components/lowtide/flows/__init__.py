"""The set-up forms."""
