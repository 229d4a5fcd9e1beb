from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Imported first, so that the test plugin's package of the same name doesn't hide this one.
import custom_components.lowtide  # noqa: F401

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of outside data and checks beside the project."""
    folder = Path(__file__).parents[2] / "shared"
    if not (folder / "problems").is_dir():
        pytest.skip("needs the outside data in ../shared, which is not part of the project")
    return folder
