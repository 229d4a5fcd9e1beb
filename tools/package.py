"""Build the zip that is unpacked into custom_components/lowtide. The same files always give the same zip."""

import argparse
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

PROJECT = Path(__file__).resolve().parents[1]
INTEGRATION = Path("custom_components", "lowtide")
PLAIN_FILE = 0o100644


def build(target: Path, project: Path = PROJECT) -> None:
    """Write the integration and its licence, with the manifest at the root."""
    folder = project / INTEGRATION
    files = {"LICENSE": project / "LICENSE"}
    for path in folder.rglob("*"):
        name = path.relative_to(folder)
        if path.is_file() and not any(part.startswith(".") or part == "__pycache__" for part in name.parts):
            files[name.as_posix()] = path
    target.parent.mkdir(parents=True, exist_ok=True)
    with ZipFile(target, "w") as archive:
        for member, path in sorted(files.items()):
            info = ZipInfo(member)
            info.external_attr = PLAIN_FILE << 16
            archive.writestr(info, path.read_bytes(), ZIP_DEFLATED)


def main() -> None:
    """Build the zip, and print where it is."""
    parser = argparse.ArgumentParser(prog="scripts/package", description=__doc__)
    parser.add_argument("--output", type=Path, default=PROJECT / "dist" / "lowtide.zip", help="default: %(default)s")
    target = parser.parse_args().output
    try:
        build(target)
    except OSError as error:
        parser.exit(1, f"Could not build the zip: {error}\n")
    print(target)


if __name__ == "__main__":
    main()
