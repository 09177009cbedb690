import os

import pytest
from hypothesis import HealthCheck, settings

import nwka_bridge as nb

os.environ["MPLBACKEND"] = "agg"  # On a desktop, pyplot would open windows.

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "long", settings.get_profile("seeded"), max_examples=5000, derandomize=False
)
settings.load_profile("seeded")


@pytest.fixture
def registered():
    with nb.register():
        yield
