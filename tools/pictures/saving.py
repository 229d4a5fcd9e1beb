"""Saves part of a page as a small PNG."""

from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import Locator

# Transitions and late icons have no event to wait for.
SETTLE_MS = 1500


def save(part: Locator, path: Path, *, palette: bool = True) -> None:
    """A palette makes a screenshot about a third as large, but spoils gradients and pale colours."""
    part.wait_for()
    part.page.mouse.move(0, 0)
    part.page.wait_for_timeout(SETTLE_MS)
    picture = Image.open(BytesIO(part.screenshot())).convert("RGB")
    if palette:
        picture = picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    picture.save(path, optimize=True)
    print(f"{path} ({path.stat().st_size // 1000} kB)", flush=True)
