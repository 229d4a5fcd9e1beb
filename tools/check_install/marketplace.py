"""Checks hacs.json, manifest.json and the repository's layout with the code of Home Assistant's `marketplace`.

It runs inside a Home Assistant that has it, which the one that the types are checked against does not.
"""

import json
import sys
from importlib import import_module
from pathlib import Path


def _files(folder: Path) -> dict[Path, bytes]:
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def main(folder: Path) -> None:
    """Raise or exit at the first thing that the marketplace would refuse, or would ignore with a warning."""
    validate, filters, base, integration = (
        import_module(f"homeassistant.components.marketplace.{name}")
        for name in ("utils.validate", "utils.filters", "repositories.base", "repositories.integration")
    )
    archive = base.RepositoryArchive((folder / "repository.zip").read_bytes())
    for key, value in json.loads(archive.read("hacs.json")).items():
        if key not in validate.REPOSITORY_MANIFEST_VALUES:
            sys.exit(f"The marketplace does not know {key!r} of hacs.json")
        validate.REPOSITORY_MANIFEST_VALUES[key](value)

    domain = filters.get_first_directory_in_directory(archive.tree, "custom_components")
    archive.extract_directory(f"custom_components/{domain}", str(folder / "extracted"))
    if _files(folder / "extracted") != _files(folder / "clone"):
        sys.exit("The marketplace would install other files than the clone's custom_components/lowtide")

    for source in ("zip", "clone"):
        manifest = json.loads((folder / source / "manifest.json").read_bytes())
        for key, validator in validate.INTEGRATION_MANIFEST_VALUES.items():
            validator(manifest[key])
        integration._check_loadable_manifest(folder / source, integration._validated_domain(domain))  # noqa: SLF001


if __name__ == "__main__":
    main(Path(sys.argv[1]))
