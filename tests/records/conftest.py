import pytest

from support import write
from tacbook.publish import building


@pytest.fixture
def quick_builds(monkeypatch):
    """Stands a one-line page in for the report, for tests that are about the record around it."""
    monkeypatch.setattr(
        building,
        "_run_worker",
        lambda work, year, progress: write("page\n", work.html / "index.html"),
    )
