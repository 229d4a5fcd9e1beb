"""The battery's forms."""
