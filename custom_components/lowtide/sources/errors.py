"""Why a source can't be read."""

from typing import Self

from homeassistant.exceptions import HomeAssistantError

from ..const import DOMAIN

_LONGEST_DETAIL = 300


class SourceError(HomeAssistantError):
    """A source can't be read. `key` names the message, and `source` is the entity or integration at fault."""

    def __init__(self, key: str, source: str, **details: str) -> None:
        self.key = key
        self.placeholders = {"source": source} | {name: text[:_LONGEST_DETAIL] for name, text in details.items()}
        super().__init__(translation_domain=DOMAIN, translation_key=key, translation_placeholders=self.placeholders)

    @classmethod
    def failed(cls, source: str, error: Exception) -> Self:
        """Another integration's code raised."""
        return cls("source_action_failed", source, reason=str(error) or type(error).__name__)

    @classmethod
    def too_long(cls, source: str) -> Self:
        """A list was refused."""
        return cls("source_too_long", source)


class ListTooLongError(Exception):
    """A list holds far more than any forecast needs."""
