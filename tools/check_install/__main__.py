"""Install Lowtide into clean Home Assistants, from the zip, a clone and a release, and see it plan and switch."""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from zipfile import ZipFile

from uv import find_uv_bin

from ..instance import InstanceError
from ..instance.environment import prepare_environment
from ..package import INTEGRATION, PROJECT, build
from .trial import CheckError, run_trial
from .upgrade import RELEASED_COMMIT, run_upgrade

SOURCES = ("zip", "clone", "upgrade")


def _run(*command: str | Path, given: str = "") -> str:
    result = subprocess.run(command, input=given, capture_output=True, text=True, check=False)
    if result.returncode:
        raise CheckError(f"{Path(command[0]).name} failed:\n{result.stderr.strip()}")
    return result.stdout.strip()


def _newest_version() -> str:
    options = ("--no-deps", "--no-header", "--no-annotate", "--refresh", "--python", sys.executable)
    return _run(find_uv_bin(), "pip", "compile", "-", *options, given="homeassistant").partition("==")[2]


def _fetch(folder: Path) -> None:
    """Make what a user can get: the release's zip, the repository, and the archive that HACS downloads of it."""
    build(folder / "lowtide.zip")
    with ZipFile(folder / "lowtide.zip") as archive:
        archive.extractall(folder / "zip")
    _run("git", "clone", "--quiet", PROJECT, folder / "repository")
    _run("git", "-C", folder / "repository", "archive", "--prefix=lowtide/", "-o", folder / "repository.zip", "HEAD")
    shutil.copytree(folder / "repository" / INTEGRATION, folder / "clone")
    _run("git", "-C", PROJECT, "archive", "-o", folder / "released.zip", f"{RELEASED_COMMIT}:{INTEGRATION}")
    shutil.unpack_archive(folder / "released.zip", folder / "released")


def _validate(folder: Path, version: str) -> None:
    python = prepare_environment(version, ["marketplace"], [], cache=folder / "marketplace")
    _run(python, "-I", Path(__file__).with_name("marketplace.py"), folder)


def _passes(what: str, check: Callable[[], None]) -> bool:
    began = time.monotonic()
    try:
        check()
    except (CheckError, InstanceError, TimeoutError) as error:
        print(f"FAILED  {what}: {error}", flush=True)
        return False
    print(f"ok      {what} ({time.monotonic() - began:.0f} s)", flush=True)
    return True


def main() -> int:
    """Run every check, and return the exit status."""
    parser = argparse.ArgumentParser(prog="scripts/check-install", description=__doc__)
    parser.add_argument(
        "--home-assistant", action="append", metavar="VERSION", help="default: the oldest in hacs.json, and the newest"
    )
    parser.add_argument("--source", action="append", choices=SOURCES, help="default: all three")
    options = parser.parse_args()
    folder = Path(tempfile.mkdtemp(prefix="lowtide-install-"))
    try:
        newest = _newest_version()
        _fetch(folder)
    except CheckError as error:
        shutil.rmtree(folder)
        parser.exit(1, f"{error}\n")
    oldest = json.loads((PROJECT / "hacs.json").read_bytes())["homeassistant"]
    print("The zip has the working tree, and the clone the last commit.", flush=True)
    checks = {f"the validators of {newest}'s marketplace": partial(_validate, folder, newest)}
    for version in options.home_assistant or (oldest, newest):
        for source in options.source or SOURCES:
            where = (folder / f"trial-{len(checks)}", version)
            if source == "upgrade":
                checks[f"{version} upgraded from {RELEASED_COMMIT}"] = partial(
                    run_upgrade, folder / "released", folder / "zip", *where
                )
            else:
                checks[f"{version} from the {source}"] = partial(run_trial, folder / source, *where)
    results = [_passes(what, check) for what, check in checks.items()]
    if not all(results):
        print(f"The configurations and their logs are kept in {folder}")
        return 1
    shutil.rmtree(folder)
    return 0


if __name__ == "__main__":
    sys.exit(main())
