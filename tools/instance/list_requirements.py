"""Prints the requirements of the integrations that Home Assistant always loads, and of those named as arguments.

It runs inside the instance's environment, so the answer fits that version.
"""

import json
import sys
from pathlib import Path

from homeassistant import bootstrap, components
from homeassistant.auth.mfa_modules import totp
from homeassistant.const import BASE_PLATFORMS


def main() -> None:
    """Walk the manifests. Home Assistant checks the requirements of `after_dependencies` too, loaded or not."""
    waiting = {*bootstrap.CORE_INTEGRATIONS, *bootstrap.DEFAULT_INTEGRATIONS, *BASE_PLATFORMS, *sys.argv[1:]}
    seen: set[str] = set()
    requirements = set(totp.REQUIREMENTS)
    while waiting:
        seen.add(domain := waiting.pop())
        path = Path(components.__path__[0], domain, "manifest.json")
        if path.exists():
            manifest = json.loads(path.read_bytes())
            requirements.update(manifest.get("requirements", []))
            waiting |= {*manifest.get("dependencies", []), *manifest.get("after_dependencies", [])} - seen
    print(*sorted(requirements), sep="\n")


if __name__ == "__main__":
    main()
