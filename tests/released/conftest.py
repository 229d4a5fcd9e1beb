import pytest

from .home import Release


@pytest.fixture
async def release(house):
    """The home as commit 1f47dd4 left it, not yet started."""
    return await Release.of(house, "1f47dd4")
