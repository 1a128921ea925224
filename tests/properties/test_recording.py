"""Recording an event gives the same receipt with its short cuts as with the index computed in full each time."""

import json
from random import Random
from unittest import mock

import pytest

from indexcalc.api.writes import ledgers
from tests.support.project import table
from tests.support.scenario.files import Naming, write_scenario
from tests.support.scenario.history import draw_scenario
from tests.support.scenario.rulebook import any_method, draw_rulebook
from tests.support.scenario.rulebook_files import write_rulebook
from tests.support.scenario.setup import STOCK_METHODS

COMMANDS = ("split {} 7:3", "dividend {} 0.013", "special-dividend {} 0.017", "rights {} 1:9 0.11", "remove {}")


def receipt(project, command):
    outcome = project.attempt(f"{command} --dry-run -f json")
    return outcome.code, json.loads(outcome.out or "{}"), outcome.err


def check_both_ways(project, seed):
    random = Random(seed)
    members = [member["symbol"] for member in project.json()["constituents"]]
    command = random.choice(COMMANDS).format(random.choice(members))
    quick = receipt(project, command)
    with mock.patch.multiple(ledgers, is_plain=lambda _: False, certain_last_date=lambda _: None):
        assert receipt(project, command) == quick
    assert quick[0] != 2, quick


@pytest.mark.parametrize("method", STOCK_METHODS)
def test_beside_any_events(project, seed, method):
    scenario = draw_scenario(seed, method, adjusted="none")
    days = Random(seed).randrange(max(scenario.setup.base_day, scenario.setup.as_of_day) + 2, 15)
    write_scenario(project, scenario, Naming(), price_days=days, ledger_days=days + (seed % 3 == 0))
    check_both_ways(project, seed)


def test_under_any_rulebook(project, seed):
    write_rulebook(project, draw_rulebook(seed, any_method(seed)))
    check_both_ways(project, seed)


def test_a_split_after_the_last_close_computes_the_index_once(project):
    project.index("method: price\nconstituents: [A, B]", table("A,B", "10,30", "12,30"))
    with mock.patch.object(ledgers, "calculate", wraps=ledgers.calculate) as calculate:
        shown = project.json("split B 2:1")
    assert calculate.call_count == 1
    assert (shown["before"]["prices"], shown["after"]["prices"]) == ({"B": 30}, {"B": 15})
    assert shown["after"]["divisor"] / shown["before"]["divisor"] == pytest.approx(27 / 42)


def test_a_last_date_that_only_a_leaver_has_is_no_trading_day(project):
    events = "date,action,symbol\n2024-01-03,remove,B\n"
    project.index("method: price\nconstituents: [A, B]", table("A,B", "10,30", "12,30", ",31"), events)
    assert project.json("split A 2:1")["date"] == "2024-01-04"
