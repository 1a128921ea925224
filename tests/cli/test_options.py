import io
import os
import subprocess
import sys

import pytest

import indexcalc
from indexcalc.cli.catalogue import COMMANDS
from indexcalc.cli.progress import showing_progress
from indexcalc.files.system.progress import report
from indexcalc.model.methods import METHODS
from tests.support.project import EXECUTABLE, posix_only

GAPPY = "date,A,B\n2024-01-02,1000,1000\n2024-01-03,1469.13,\n"


@pytest.mark.parametrize("method", METHODS)
def test_a_starter_computes_without_a_warning(project, method):
    project.run(f"init --method {method}")
    assert project.json("compute --strict")["method"] == method
    assert "exists already" in project.refused("init")


@pytest.mark.parametrize(("kind", "members"), [("rulebook", 3), ("blend", 2)])
def test_the_other_starters_under_any_name(project, kind, members):
    project.run(f"init 'my {kind}, too.yaml' --method {kind}")
    assert len(project.json(f"compute 'my {kind}, too.yaml' --strict")["constituents"]) == members


def test_an_unknown_starter_is_answered_with_every_kind(project):
    assert "currency, rulebook, blend" in project.refused("init --method inflation")
    assert 'did you mean "rulebook"' in project.refused("init --method rulebok")


def test_the_portfolio_starter_follows_an_account_as_its_comment_says(project):
    project.run("init --method portfolio")
    settings = project.read("basket.yaml").partition("date,symbol,close:\n")[2].replace("\n# ", "\n").lstrip("# ")
    project.write("basket.yaml", f"method: portfolio\n{settings}")
    project.write("prices.csv", "date,symbol,close\n2024-01-02,A,10\n2024-01-03,A,12\n")
    project.write(
        "export.csv",
        "Trade Date,Type,Ticker,Qty,Price,Amount\n2024-01-02,Deposit,,,,200\n2024-01-02,Buy,A,10,10,-100\n",
    )
    assert project.json("compute --strict")["value"] == 220


@pytest.mark.parametrize(
    ("line", "code", "hint"),
    [
        ("compute -b mine.csv", 2, "compute takes its file as an argument, without --basket or -b"),
        ("split mine.csv A 2:1", 2, "if mine.csv is the basket, write --basket mine.csv"),
        ("inflate 100 --from 2023 mine.csv", 2, "if mine.csv is the basket, write --basket mine.csv"),
        ("compute", 1, "name your basket, as in `indexcalc compute FILE`, or write a starter with `indexcalc init`"),
        ("split A 2:1", 1, "name your basket, with --basket FILE, or write a starter with `indexcalc init`"),
        ("compute basket.yaml", 1, ""),
        ("split A -b mine.csv", 2, ""),
        ("split A --prices mine.csv", 2, ""),
        ("inflate mine.csv --nope", 2, ""),
        ("publish -b mine.csv --nope", 2, ""),
    ],
)
def test_a_misplaced_or_missing_basket_gets_a_hint(project, line, code, hint):
    project.write("mine.csv", "symbol,price\nA,10\n")
    assert project.refused(line, code).partition("hint: ")[2].strip() == hint


def test_help_fits_one_screen(project):
    lines = project.run("--help").out.splitlines()
    assert len(lines) <= 40
    assert max(map(len, lines)) <= 80


def test_help_version_and_completion(project):
    assert set(COMMANDS) <= set(project.run("--help").out.replace(",", " ").split())
    module = subprocess.run(
        [sys.executable, "-m", "indexcalc", "--version"], capture_output=True, text=True, check=True
    )
    assert module.stdout == f"indexcalc {indexcalc.__version__}\n"
    asked = {"_INDEXCALC_COMPLETE": "complete_bash", "COMP_WORDS": "indexcalc rec", "COMP_CWORD": "1"}
    assert subprocess.run([EXECUTABLE], env=asked, capture_output=True, text=True, check=True).stdout.split() == [
        "reconcile"
    ]


@pytest.mark.parametrize(
    "line",
    [
        "compte",
        "compute --nope",
        "compute -f xml",
        "compute --set x",
        "history --from soon",
        "split A",
        "split A 2 --nope",
    ],
)
def test_a_bad_command_line_exits_2(project, line):
    assert "Usage" in project.index("method: price", GAPPY).refused(line, code=2)


def test_value_is_the_bare_number_and_messages_go_elsewhere(project):
    outcome = project.index("method: price\ndecimals: 3", GAPPY).run("compute -f value")
    assert (outcome.out, outcome.err[:8]) == ("1234.565\n", "warning:")
    assert project.run("--quiet compute -f value --set decimals=2") == (0, "1234.57\n", "")


def test_output_goes_by_the_files_ending_and_spares_the_inputs(project):
    assert project.index("method: price", GAPPY).run("history -o out.csv").out == ""
    assert project.read("out.csv").startswith("date,level,divisor,total_return,net_return\n2024-01-02,1000.0,")
    assert "own files" in project.refused("history -o p.csv")
    assert "cannot write" in project.refused("history -o no/such.csv")
    assert "--strict" in project.refused("history -o out.json --strict", code=3)


def test_a_flag_replaces_the_baskets_own_base(project):
    project.index("method: price\ndivisor: 4", GAPPY)
    assert project.levels("--base-value 10")[0] == 10
    assert "keep one" in project.refused("compute --base-value 10 --divisor 1")


@pytest.mark.parametrize(
    ("environment", "coloured"), [({"TERM": "xterm"}, True), ({"TERM": "xterm", "NO_COLOR": "1"}, False)]
)
@posix_only("a pseudo-terminal")
def test_colour_needs_a_terminal_and_consent(project, environment, coloured):
    ours, theirs = os.openpty()
    project.index("method: price", GAPPY).spawn("compute", stdout=theirs, env=environment).communicate()
    assert (b"\x1b[" in os.read(ours, 4096)) is coloured
    assert "\x1b" not in project.run("compute").out
    for end in (ours, theirs):
        os.close(end)


def test_progress_shows_on_a_terminal_alone(monkeypatch):
    monkeypatch.setattr("indexcalc.cli.progress._PATIENCE_SECONDS", -1)
    for is_terminal in (True, False):
        monkeypatch.setattr(sys, "stderr", stream := io.StringIO())
        stream.isatty = lambda answer=is_terminal: answer
        with showing_progress(True):
            report("p.csv", 1, 4)
        assert ("p.csv" in stream.getvalue() and "25%" in stream.getvalue()) is is_terminal
        assert stream.getvalue().endswith("\r\x1b[K") is is_terminal
