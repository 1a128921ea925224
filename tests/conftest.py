import pytest

from tests.support.project import Project


@pytest.fixture
def project(tmp_path, monkeypatch):
    """An empty folder to write an index in and run commands from. All figures in the tests are invented."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("INDEXCALC_BASKET", raising=False)
    monkeypatch.setenv("COLUMNS", "80")
    return Project(tmp_path)
