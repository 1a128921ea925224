"""Files as each release wrote them. They are never edited: a change of format brings a migration and a new folder."""

import shutil

import pytest

from tests.support.project import ROOT, near


@pytest.fixture
def stored(project):
    shutil.copytree(ROOT / "tests" / "stored" / "1.0.0", project.folder, dirs_exist_ok=True)
    return project


def test_stored_files_still_open(stored):
    # A splits and gains a tenth. Then C replaces B and gains 21%, and A pays 2.1 on 20 shares, with a divisor of 2.
    assert stored.levels("--strict") == near([1000, 1050, 1155])
    assert stored.column("total_return")[-1] == near(1176)
    assert stored.column("net_return")[-1] == near(1170.75)
    assert stored.json("compute snapshot.yaml --strict")["level"] == near(105)
    before = stored.files()
    for basket in ("basket.yaml", "snapshot.yaml"):
        assert "up to date" in stored.run(f"publish --basket {basket}").out
    assert stored.files() == before


def test_stored_files_can_be_carried_on(stored):
    stored.run("undo")
    stored.run("update A=66 C=24.2 --date 2024-01-05")
    stored.run("publish --restate")
    assert stored.json("returns basket.levels.csv --kind total")["return_pct"] == near(26.5)
    assert stored.read("basket.restated.csv").splitlines()[-1].startswith("2,2024-01-04,1155")
