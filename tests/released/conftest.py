import pytest


@pytest.fixture(autouse=True)
def _away_from_the_checkout(tmp_path, monkeypatch):
    """The nearest course.toml counts, and the checkout's own may change."""
    monkeypatch.chdir(tmp_path)
