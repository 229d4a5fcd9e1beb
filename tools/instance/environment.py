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

# Home Assistant always imports these, but uses them only on a voice assistant's audio. They have no wheels for this
# Python, so the real ones would need a C++ compiler and most of the install's time.
VOICE_CLASSES = {"pymicro-vad": "MicroVad", "pyspeex-noise": "AudioProcessor"}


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
        package = next(folder.glob("lib/*/site-packages/homeassistant"))
        needed = _leave_out_voice(needed, package.parent)
        # uv splits a constraints path at spaces, so it gets the bare name.
        _run(*install, "--constraint", "package_constraints.txt", *needed, *wanted["requirements"], cwd=package)
        record.write_text(
            json.dumps({kind: sorted({*names, *installed.get(kind, [])}) for kind, names in wanted.items()})
        )
    return python


def _leave_out_voice(requirements: list[str], site_packages: Path) -> list[str]:
    """Put placeholders where the voice packages would be, and return the other requirements."""
    others = []
    for requirement in requirements:
        name, _, version = requirement.partition("==")
        if name not in VOICE_CLASSES:
            others.append(requirement)
            continue
        module = name.replace("-", "_")
        (site_packages / f"{module}.py").write_text(
            f"def {VOICE_CLASSES[name]}(*args):\n    raise RuntimeError('This instance has no voice support')\n"
        )
        metadata = site_packages / f"{module}-{version}.dist-info" / "METADATA"
        metadata.parent.mkdir(exist_ok=True)
        metadata.write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")
    return others


def _run(*command: str | Path, cwd: Path | None = None) -> str:
    result = subprocess.run(command, capture_output=True, text=True, check=False, cwd=cwd)
    if result.returncode:
        raise InstanceError(f"Could not install Home Assistant:\n{result.stderr.strip()}")
    return result.stdout
