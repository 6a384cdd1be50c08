import pytest
from beancount import loader
from hypothesis import HealthCheck, Phase, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    phases=[Phase.explicit, Phase.generate],  # Shrinking a failed book takes many minutes.
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")

# On a slow machine Beancount would leave its cache beside the shipped books.
loader.initialize(use_cache=False)


@pytest.fixture(autouse=True)
def terminal_width(monkeypatch):
    """Tables wrap at the terminal's width, which would otherwise be that of whoever runs tests."""
    monkeypatch.setenv("COLUMNS", "120")
