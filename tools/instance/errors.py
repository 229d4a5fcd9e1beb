"""What can go wrong with an instance."""


class InstanceError(Exception):
    """Home Assistant could not be installed, started or stopped."""


class ApiError(InstanceError):
    """Home Assistant refused a request."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status
