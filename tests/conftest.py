import pytest
from hypothesis import HealthCheck, settings

import tacbook
from support import Report

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also install and try a built wheel")


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def report_of(tmp_path_factory):
    """Builds a bundled year once for all the tests that read it."""
    reports = {}

    def report(name):
        if name not in reports:
            reports[name] = Report(tacbook.build(name, tmp_path_factory.mktemp(name)))
        return reports[name]

    return report
