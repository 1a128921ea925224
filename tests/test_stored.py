"""Files as each release wrote them. They are never edited: a change of format brings a migration and a new folder."""

import shutil

import pytest

from tests.support.project import ROOT, near


def files_of(release, project):
    shutil.copytree(ROOT / "tests" / "stored" / release, project.folder, dirs_exist_ok=True)
    return project


def test_files_of_1_0_still_open(project):
    stored = files_of("1.0.0", project)
    # A splits and gains a tenth. Then C replaces B and gains 21%, and A pays 2.1 on 20 shares, with a divisor of 2.
    assert stored.levels("--strict") == near([1000, 1050, 1155])
    assert stored.column("total_return")[-1] == near(1176)
    assert stored.column("net_return")[-1] == near(1170.75)
    assert stored.json("compute snapshot.yaml --strict")["level"] == near(105)
    before = stored.files()
    for basket in ("basket.yaml", "snapshot.yaml"):
        assert "up to date" in stored.run(f"publish --basket {basket}").out
    assert stored.files() == before


def test_files_of_1_0_can_be_carried_on(project):
    stored = files_of("1.0.0", project)
    stored.run("undo")
    stored.run("update A=66 C=24.2 --date 2024-01-05")
    stored.run("publish --restate")
    assert stored.json("returns basket.levels.csv --kind total")["return_pct"] == near(26.5)
    assert stored.read("basket.restated.csv").splitlines()[-1].startswith("2,2024-01-04,1155")


@pytest.mark.parametrize(
    ("basket", "levels"),
    [
        # A is half of the index, and gains a tenth.
        ("basket", [1000, 1050]),
        ("leveraged", [100, 110]),
        # 2,000 paid in, a gain of 100 on A, and a fee of 4.
        ("portfolio", [100, 104.8]),
        # A gains a tenth. Then B has the higher score, and gains a half.
        ("rulebook", [100, 110, 165]),
        # The same moves, with half in A and then a fifth in B.
        ("dated", [100, 105, 115.5]),
    ],
)
def test_files_of_1_1_still_open(project, basket, levels):
    stored = files_of("1.1.0", project)
    before = stored.files()
    assert stored.levels(f"{basket}.yaml --strict") == near(levels)
    assert "up to date" in stored.run(f"publish --basket {basket}.yaml").out
    assert stored.files() == before


def test_a_snapshot_of_1_1_keeps_its_splits(project):
    # A's prices have its 3:1 split in them, and B's do not have its 2:1.
    shown = files_of("1.1.0", project).json("compute snapshot.yaml --strict")
    assert shown["level"] == near(100 * (46 + 80) / (40 + 80))
    assert shown["divisor"] == near((46 + 40) / 105)


def test_files_of_1_1_can_be_carried_on(project):
    stored = files_of("1.1.0", project)
    # A dividend of 2 on 10 shares, with a divisor of 2, replaced one of 1.
    assert stored.column("total_return")[-1] == near(1060)
    stored.run("undo")
    stored.run("update A=110 B=55 --date 2024-01-04")
    stored.run("publish --restate")
    assert stored.column("total_return", "history") == near([1000, 1055, 1055 * 1100 / 1050])
    assert stored.read("basket.restated.csv").splitlines()[-1].startswith("2,2024-01-03,1050")
