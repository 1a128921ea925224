"""The manual is true: its examples print what it shows, and what it names exists."""

import datetime
import doctest
import os
import re
import shutil
import subprocess
from pathlib import Path
from unittest import mock

import pytest

from indexcalc.api.writes.starter_texts import OTHER_KINDS
from indexcalc.cli.catalogue import COMMANDS
from indexcalc.files.basket.settings import RULES
from indexcalc.model import basket
from indexcalc.model.methods import METHODS
from tests.support.project import EXECUTABLE, ROOT, ledger, near, posix_only, table

PAGES = sorted([ROOT / "README.md", *(ROOT / "docs").rglob("*.md")])
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)


def pages_with(text):
    return [page for page in PAGES if text in page.read_text(encoding="utf-8")]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def prose_of(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text(encoding="utf-8"))


def links_of(page):
    """Each relative link, as the file that it names and its anchor."""
    targets = [link.partition("#") for link in re.findall(r"\]\(([^)]+)\)", prose_of(page)) if "://" not in link]
    return [((page.parent / path).resolve() if path else page, anchor) for path, _, anchor in targets]


def anchors_of(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose_of(page), flags=re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.fixture
def samples(project):
    # Without what a reader's own runs have left there.
    left_over = shutil.ignore_patterns(
        "basket.*.csv", "pair.*.csv", "brokerage.*.csv", "*.levels.csv", "*.prices.csv", "*.restated.csv"
    )
    shutil.copytree(ROOT / "sample_baskets", project.folder, dirs_exist_ok=True, ignore=left_over)
    with mock.patch("indexcalc.api.policy.datetime") as clock:
        clock.date.today.return_value = datetime.date(2024, 4, 2)
        yield project


def transcript(project, block):
    text = ""
    for line in re.findall(r"^\$ (.*)", block, flags=re.MULTILINE):
        program, _, arguments = line.partition(" ")
        printed = project.read(arguments) if program == "cat" else "".join(project.attempt(arguments)[1:])
        text += f"$ {line}\n{printed}"
    return text


@pytest.mark.parametrize("page", pages_with("```console"), ids=name_of)
def test_examples_print_what_the_page_shows(samples, page):
    shown = page.read_text(encoding="utf-8")
    actual = re.sub(r"(?s)(?<=```console\n).*?(?=```)", lambda block: transcript(samples, block[0]), shown)
    if os.environ.get("INDEXCALC_REWRITE_DOCS"):
        page.write_text(actual, encoding="utf-8")
    assert actual == page.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", pages_with("```pycon"), ids=name_of)
def test_python_examples(samples, page):
    outcome = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert outcome.attempted
    assert not outcome.failed


def test_the_readme_commands_run(samples):
    lines = re.findall(r"^indexcalc ([^#\n]*)", (ROOT / "README.md").read_text("utf-8"), flags=re.MULTILINE)
    assert len(lines) >= 4
    for line in lines:
        assert samples.run(f"{line} --strict").out


@pytest.mark.parametrize("command", COMMANDS)
def test_each_help_has_an_example_that_runs(samples, command):
    examples = re.findall(rf"^ +indexcalc ({command}\b.*)", samples.run(f"{command} --help").out, flags=re.MULTILINE)
    assert examples
    if command == "undo":
        samples.run("split AAPL 2:1")
    if command == "publish":
        samples.run("update today.csv")
    for example in examples:
        samples.run(example)


def test_every_sample_computes(samples):
    baskets = re.findall(r"`([\w/-]+\.(?:yaml|csv))`", samples.read("README.md"))
    assert {path.relative_to(samples.folder).as_posix() for path in samples.folder.rglob("*.yaml")} <= set(baskets)
    for name in baskets:
        assert samples.json(f"compute {name}")["level"] > 0
        assert "<h1>" in samples.run(f"report {name}").out


@posix_only("a shell")
def test_the_nightly_script(samples):
    path = f"{Path(EXECUTABLE).parent}:/usr/bin:/bin"
    command = [ROOT / "docs" / "nightly.sh", samples.folder / "basket.yaml", samples.folder / "today.csv"]
    stale = subprocess.run(command, env={"PATH": path}, cwd="/", capture_output=True, text=True, check=False)
    assert (stale.returncode, "--max-age" in stale.stderr) == (3, True)
    fresh = subprocess.run(command, env={"PATH": path, "MAX_AGE": "99999"}, cwd="/", capture_output=True, check=False)
    assert (fresh.returncode, fresh.stdout, fresh.stderr) == (0, b"", b"")
    assert "2024-04-01,222," in samples.read("basket.levels.csv")
    assert '"level": 222.0' in samples.read("latest.json")


def test_the_geometric_example_of_a_taxed_special_dividend(project):
    events = ledger("amount", "3,special-dividend,A,10")
    project.index("method: geometric\nwithholding: 30%", table("A,B", "100,20", "90,24.2"), events)
    assert project.levels() == near([100, 110])
    assert project.column("net_return") == near([100, 108.5])


def test_every_command_key_and_formula_is_documented():
    names = [
        *COMMANDS,
        *RULES,
        *basket.BILATERAL_FORMULAS,
        *basket.MULTILATERAL_FORMULAS,
        *basket.CORE_FORMULAS,
        *basket.SPLICES,
    ]
    assert [name for name in names if not re.search(rf"(`|`formula: |indexcalc ){name}\b", MANUAL)] == []


def test_named_tests_and_files_exist():
    tests = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("test_*.py"))
    assert [name for name in re.findall(r"`(test_\w+)`", MANUAL) if f"def {name}(" not in tests] == []
    modules = re.findall(r"`((?:model|equity|portfolio|derived|cpi|files|api|render|cli)/[\w/]+\.py)`", MANUAL)
    assert [name for name in modules if not (ROOT / "indexcalc" / name).exists()] == []


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CHANGELOG.md"], ids=name_of)
def test_links_and_their_anchors_resolve(page):
    links = links_of(page)
    assert [file for file, _ in links if not file.exists()] == []
    assert [(file, anchor) for file, anchor in links if anchor and anchor not in anchors_of(file)] == []


def test_the_readme_lists_every_page():
    readme = ROOT / "README.md"
    assert set(PAGES) - {file for file, _ in links_of(readme)} == {readme}


def test_the_tutorial_names_every_starter():
    section = prose_of(ROOT / "docs" / "tutorial.md").partition("| To start |")[2]
    assert [kind for kind in [*METHODS, *OTHER_KINDS] if f"`{kind}`" not in section] == []
