"""Installs a version of Home Assistant, with all that it needs to start, into a cached virtual environment."""

import fcntl
import json
import re
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from uv import find_uv_bin

from .errors import InstanceError

PROJECT = Path(__file__).resolve().parents[2]
CACHE = PROJECT / ".cache" / "home-assistant"


def prepare_environment(version: str, domains: Iterable[str], requirements: Iterable[str], cache: Path = CACHE) -> Path:
    """Return a Python that has this Home Assistant, the requirements of these core integrations, and others."""
    if not re.fullmatch(r"\d{4}\.\d+\.\d+(b\d+)?", version):
        raise InstanceError(f"{version!r} is not a Home Assistant version. They look like 2026.12.2.")
    folder = cache.resolve() / version
    python = folder / "bin" / "python"
    record = folder / "installed.json"
    wanted = {"domains": set(domains), "requirements": set(requirements)}
    cache.mkdir(parents=True, exist_ok=True)
    # Tests in parallel share the environment.
    with (cache / f"{version}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        installed = json.loads(record.read_bytes()) if record.exists() and python.exists() else {}
        if installed and all(names <= set(installed[kind]) for kind, names in wanted.items()):
            return python

        print(f"Installing Home Assistant {version} into {folder}", file=sys.stderr)
        install = (find_uv_bin(), "pip", "install", "--quiet", "--python", python)
        if not installed:
            _run(find_uv_bin(), "venv", "--quiet", "--clear", "--python", sys.executable, folder)
            _run(*install, f"homeassistant=={version}")
        needed = _run(python, "-I", Path(__file__).with_name("list_requirements.py"), *wanted["domains"]).splitlines()
        # uv splits a constraints path at spaces, so it gets the bare name.
        package = next(folder.glob("lib/*/site-packages/homeassistant"))
        _run(*install, "--constraint", "package_constraints.txt", *needed, *wanted["requirements"], cwd=package)
        record.write_text(
            json.dumps({kind: sorted({*names, *installed.get(kind, [])}) for kind, names in wanted.items()})
        )
    return python


def _run(*command: str | Path, cwd: Path | None = None) -> str:
    result = subprocess.run(command, capture_output=True, text=True, check=False, cwd=cwd)
    if result.returncode:
        raise InstanceError(f"Could not install Home Assistant:\n{result.stderr.strip()}")
    return result.stdout
