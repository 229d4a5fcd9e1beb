"""The zip and hacs.json."""

import json
import os
import subprocess
from importlib.metadata import requires
from zipfile import ZipFile

from homeassistant.const import __version__ as tested_version
from packaging.requirements import Requirement

from tools.package import INTEGRATION, PROJECT, build


def test_zip_has_the_manifest_at_its_root_and_every_file_of_the_integration(tmp_path):
    target = tmp_path / "new folder" / "lowtide.zip"

    subprocess.run([PROJECT / "scripts" / "package", "--output", target], check=True, cwd=tmp_path)

    with ZipFile(target) as archive:
        assert json.loads(archive.read("manifest.json"))["domain"] == "lowtide"
        names = set(archive.namelist())
    assert {"LICENSE", "translations/en.json", "engine/loads/cycle.py", "triggers.yaml"} <= names


def test_zip_leaves_out_caches_and_does_not_depend_on_file_times(tmp_path):
    for name in ("manifest.json", "engine/__pycache__/a.pyc", ".DS_Store", "../../LICENSE"):
        (path := tmp_path / INTEGRATION / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(name)

    build(tmp_path / "first.zip", tmp_path)
    os.utime(tmp_path / "LICENSE", (1e9, 1e9))
    build(tmp_path / "second.zip", tmp_path)

    assert (tmp_path / "first.zip").read_bytes() == (tmp_path / "second.zip").read_bytes()
    with ZipFile(tmp_path / "first.zip") as archive:
        assert archive.namelist() == ["LICENSE", "manifest.json"]


def test_hacs_offers_it_from_the_release_that_the_tests_run_on():
    assert json.loads((PROJECT / "hacs.json").read_bytes())["homeassistant"] == tested_version


def test_manifest_asks_for_the_tested_libraries_and_for_none_that_home_assistant_brings():
    wanted = json.loads((PROJECT / INTEGRATION / "manifest.json").read_bytes())["requirements"]
    tested = (PROJECT / "requirements_test.txt").read_text().splitlines()

    assert [line for line in wanted if "==" in line and line not in tested] == []
    assert {Requirement(line).name for line in wanted}.isdisjoint(
        Requirement(line).name for line in requires("homeassistant")
    )
