"""`reconcile` names a cause only if it fits the size and the whole pattern of the differences."""

import json
import random

import numpy as np
import pytest

DATES = [str(day) for day in np.busday_offset("2024-01-01", np.arange(120))]
_DICE = random.Random(1)
A, B = (np.round(50 * np.cumprod([1, *(_DICE.gauss(1, 0.01) for _ in DATES[1:])]), 2) for _ in "AB")
LEVELS, DAYS = 100 * (A + B), np.arange(len(DATES))


def cause(project, official, options="", a=A, events=None):
    prices = "date,A,B\n" + "".join(f"{date},{first},{second}\n" for date, first, second in zip(DATES, a, B))
    project.index("method: price\ndivisor: 0.01", prices, events)
    project.write("o.csv", "date,level\n" + "".join(f"{date},{own:.2f}\n" for date, own in zip(DATES, official)))
    return json.loads(project.attempt(f"reconcile basket.yaml o.csv -f json {options}").out)["likely_cause"]


@pytest.mark.parametrize(
    ("official", "words"),
    [
        (LEVELS * 2, "0.5 times the official one"),
        (np.append(LEVELS[0], LEVELS[:-1]), "one date later"),
        (100 * (A * 1.0001 + B * 0.9999), "rounded"),
        (LEVELS - 0.005 * DAYS, "rounded"),
        (LEVELS + 30 * (DAYS == 40), "a price is wrong"),
        (LEVELS * 1.002 ** (DAYS // 20), "may be a total return"),
        (LEVELS * (1 - 0.03 / 252) ** DAYS, "after a fee"),
        (LEVELS * np.where(DAYS < 40, 1, 1.001), "the ledger may lack an event"),
        (100 * (A * 1.3 + B * 0.7), "as when weights differ"),
        (LEVELS + np.where((DAYS // 10) % 2, 50, 0) * (DAYS % 10 > 5) * np.sign(DAYS % 2 - 0.5), "none fits"),
    ],
)
def test_each_pattern(project, official, words):
    found = cause(project, official)
    assert words in found
    assert "moved the index" not in found


def test_a_missing_split_names_its_member(project):
    assert cause(project, LEVELS, a=np.where(DAYS < 40, A, A * 0.8)).startswith("A moved the index by")


def test_another_kind_of_return_is_named_on_any_scale(project):
    events = f"date,action,symbol,amount\n{DATES[40]},dividend,A,1\n"
    total = LEVELS * np.where(DAYS < 40, 1, 1 + 100 / LEVELS[40])
    assert "give --kind total" in cause(project, total / 2, events=events)
    assert cause(project, total, "--kind total", events=events) is None
    assert "give --kind price" in cause(project, LEVELS, "--kind total", events=events)


def test_a_monthly_index_is_reconciled_with_quarters_at_their_ends(project):
    project.index("method: cpi", "period,a\n" + "".join(f"2023-{month:02},{99 + month}\n" for month in range(1, 13)))
    project.write("o.csv", "date,level\n" + "".join(f"2023-{month:02}-01,{99 + month}\n" for month in (3, 6, 9, 12)))
    assert project.json("reconcile basket.yaml o.csv")["days"] == 4
