"""Opens an instance's frontend in the machine's own Chromium, logged in as the owner."""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from playwright.sync_api import Browser, Page, sync_playwright

from .client import PATIENCE_S
from .errors import InstanceError
from .process import Instance

PATIENCE_MS = 1000 * PATIENCE_S
# The frontend and Chromium both reach for the network by themselves.
ONLY_THIS_MACHINE = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"


@contextmanager
def chromium() -> Iterator[Browser]:
    """The browser that $CHROMIUM names, or else the one on the path."""
    names = filter(None, (os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"))
    if (path := next(filter(None, map(shutil.which, names)), None)) is None:
        raise InstanceError("Install Chromium, or set CHROMIUM to its path.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=[ONLY_THIS_MACHINE, "--disable-gpu"])


def open_page(browser: Browser, instance: Instance, **context: Any) -> Page:
    """A blank page with a profile of its own. Keywords go to Playwright's `new_context`."""
    tokens = {
        "hassUrl": instance.url,
        "clientId": f"{instance.url}/",
        "access_token": instance.client.token,
        "refresh_token": "",
        "expires": 2**42,
    }
    usual: dict[str, Any] = {"base_url": instance.url, "locale": "en-GB", "timezone_id": instance.settings.time_zone}
    page = browser.new_context(**usual | context, service_workers="block").new_page()
    page.set_default_timeout(PATIENCE_MS)
    page.add_init_script(f"localStorage.hassTokens = {json.dumps(json.dumps(tokens))}")
    # The card takes the time from Date.now alone. Playwright's own clock would replace every timer too.
    shift_ms = round(1000 * instance.clock_shift.total_seconds())
    page.add_init_script(f"{{ const now = Date.now; Date.now = () => now() + {shift_ms}; }}")
    return page
