"""The forms that set up a home, and change it later."""

from .flow import HomeFlow

__all__ = ["HomeFlow"]
