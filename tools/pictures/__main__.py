"""Take the manual's pictures of the forms and the card, in a real Home Assistant on the simulated home."""

import argparse
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from ..instance import Instance, Settings, add_simulated_home
from ..package import PROJECT
from .card import take_card
from .forms import take_forms

SUBJECTS = {"forms": take_forms, "card": take_card}
SUMMER_NOON = datetime.fromisoformat("2027-06-14T12:00+02:00")


def main() -> None:
    """Give each subject a new instance."""
    parser = argparse.ArgumentParser(prog="scripts/pictures", description=__doc__)
    parser.add_argument("--only", choices=SUBJECTS, help="default: both. The card's home first runs for three days")
    parser.add_argument("--output", type=Path, default=PROJECT / "docs" / "images", metavar="DIR")
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)
    settings = Settings(starts_at=SUMMER_NOON).with_hurry()
    for subject in [options.only] if options.only else SUBJECTS:
        with TemporaryDirectory(prefix="lowtide-pictures-") as folder, Instance(Path(folder), settings) as instance:
            add_simulated_home(instance)
            SUBJECTS[subject](instance, options.output)


if __name__ == "__main__":
    main()
