"""What stops a strict run, and the printed commands that let it go on."""

import os
import subprocess

import pytest

from tests.support.project import ledger, near, printed_commands, table

PRICE = "method: price"
THREE = table("A,B,C", "80,20,50", "81,21,51")


def published(project, prices=THREE, basket=PRICE):
    project.index(basket, prices).run("publish")
    return project


def test_only_new_doubts_stop_a_night(project):
    published(project, table("A,B,C", "80,20,50", "81,,51", "82,22,52")).run("update A=83 B=23 --date 2024-01-05")
    message = project.refused("publish --strict", code=3)
    assert printed_commands(message) == ["accept C --date 2024-01-05 --basket basket.yaml"]
    assert "B has no price" not in message


def test_an_accepted_halt_may_last_and_the_next_one_is_new(project):
    published(project).resolve("update A=82 C=52 --date 2024-01-04 --strict")
    for line in ("A=82 C=52 --date 2024-01-04", "A=83 C=53 --date 2024-01-05", "A=84 B=22 C=54 --date 2024-01-08"):
        project.run(f"update {line} --strict")
        project.run("publish --strict")
    assert project.rows("check") == []
    assert "B has no price on 2024-01-09" in project.refused("update A=85 C=55 --date 2024-01-09 --strict", code=3)


def test_accepting_a_close_does_not_accept_the_gap_after_it(project):
    project.index(PRICE, table("A,B", "80,20", "80,10", "80,"), ledger("", "3,accept,B"))
    assert [row["kind"] for row in project.rows("check")] == ["stale"]


@pytest.mark.parametrize(("close", "command"), [("40.5", "split A 2:1"), ("8.1", "split A 10:1"), ("1", "accept A")])
def test_a_large_move_prints_the_command_that_fits(project, close, command):
    published(project).run(f"update A={close} B=22 C=52 --date 2024-01-04")
    assert command in project.resolve("publish --strict")
    project.run("publish --strict")


def test_a_doubt_without_a_command_is_published_through_once(project):
    published(project).run("update A=82 B=22 C=52 --date 2024-01-04")
    project.write("basket.events.csv", ledger("amount", "4,dividend,ZZZ,1"))
    assert printed_commands(project.resolve("publish --strict")) == ["publish --basket basket.yaml"]
    project.run("update A=83 B=23 C=53 --date 2024-01-05 --strict")
    project.run("publish --strict")


def test_a_warning_about_every_date_always_counts(project):
    published(project, basket="method: price\nrebalance: monthly").run("update A=82 B=22 C=52 --date 2024-01-04")
    assert "rebalance is left out" in project.refused("publish --strict", code=3)


def test_a_missing_consumer_price_stops_only_its_own_period(project):
    prices = "period,item,price\n2024-01,a,1\n2024-01,b,1\n2024-02,a,1.1\n2024-03,a,1.1\n2024-03,b,1\n"
    project.index("method: cpi\nconstituents: {a: {quantity: 1}, b: {quantity: 1}}", prices).resolve("publish --strict")
    project.run("update a=1.2 b=1 --date 2024-04 --strict")
    project.run("publish --strict")


def test_a_corrected_close_prints_both_restatements(project):
    message = published(project).resolve("update A=84 --date 2024-01-03 --strict")
    assert [command.split()[0] for command in printed_commands(message)] == ["update", "publish"]
    assert "Nothing to publish" in project.run("publish --strict").out


def test_the_commands_carry_the_basket_and_its_overrides(project):
    project.write("my index.yaml", PRICE).write("p.csv", table("A,B", "80,20", "81,"))
    project.resolve("publish --strict --basket 'my index.yaml' --prices p.csv")
    project.run("publish --strict --basket 'my index.yaml' --prices p.csv")


@pytest.mark.parametrize(("close", "code"), [("81.002", 0), ("81.004", 3)])
def test_less_than_a_tenth_of_the_last_decimal_is_no_restatement(project, close, code):
    published(project).write("p.csv", table("A,B,C", "80,20,50", f"{close},21,51", "82,22,52"))
    assert project.attempt("publish").code == code
    assert "2024-01-03,51,3,51,51\n" in project.read("basket.levels.csv")


def test_noise_in_a_download_is_no_restatement(project):
    assert "Nothing to add" in published(project).run("update A=81.00007 --date 2024-01-03").out


@pytest.mark.parametrize(
    ("earlier", "command"),
    [(("40", "40.5"), "split A 2:1"), (("79.01", "80"), "dividend A 1")],
    ids=["split", "dividend"],
)
def test_readjusted_history_is_no_correction_once_its_event_is_recorded(project, earlier, command):
    rows = [f"{own},{others}" for own, others in zip((*earlier, earlier[1]), ("20,50", "21,51", "22,52"))]
    message = published(project).write("t.csv", table("A,B,C", *rows)).resolve("update t.csv --strict")
    assert printed_commands(message)[0].startswith(command)
    project.run("update t.csv --strict")
    assert project.levels()[:2] == near([50, 51])


@pytest.mark.parametrize(("end", "is_cut"), [("52.", True), ("52.2", True), ("5", True), ("52.25", False)])
def test_a_file_that_stops_inside_its_last_number(project, end, is_cut):
    rows = f"date,symbol,close\n2024-01-04,A,82.25\n2024-01-04,B,22.50\n2024-01-04,C,{end}"
    assert ("cut short" in published(project).write("t.csv", rows).run("update t.csv").err) == is_cut


def test_closes_that_all_repeat(project):
    assert "repeat the last ones" in published(project).resolve("update A=81 B=21 C=51 --date 2024-01-04 --strict")
    project.run("update A=81 B=21 C=51 --date 2024-01-04 --strict")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize(
    ("line", "code", "writes"),
    [
        ("split A 2:1", 0, True),
        ("publish", 0, True),
        ("split A 2:1 -n", 1, False),
        ("compute", 1, False),
        ("--help", 1, False),
        ("split --help", 1, False),
    ],
)
def test_the_exit_code_tells_the_truth_when_standard_output_is_full(project, line, code, writes):
    before = project.index(PRICE, THREE).files()
    with open("/dev/full", "wb") as full:
        process = project.spawn(line, stdout=full, stderr=subprocess.PIPE)
        said = process.communicate()[1].decode()
    assert (process.returncode, project.files() != before) == (code, writes)
    assert "standard output" in said
    assert "Traceback" not in said
