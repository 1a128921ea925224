"""Identities of price indices, on random sales."""

import math
import random

import pytest

from indexcalc.model.basket import BILATERAL_FORMULAS, CORE_FORMULAS, MULTILATERAL_FORMULAS, SPLICES
from tests.support.project import near

ITEMS = "abcdef"


def draw_sales(seed, gaps=0.0):
    """By period and item. The first two items are always sold."""
    dice = random.Random(seed)
    return {
        (f"2024-{month:02}", item): (dice.randint(200, 600) / 100, dice.randint(1, 50))
        for month in range(1, dice.randint(4, 9))
        for item in ITEMS
        if item in "ab" or dice.random() >= gaps
    }


def write(project, sales, rules, without=""):
    rows = (
        f"{period},{item},g{ITEMS.index(item) % 3},{p},{q}\n"
        for (period, item), (p, q) in sales.items()
        if item != without
    )
    return project.index(f"method: cpi\n{rules}", "period,item,group,price,quantity\n" + "".join(rows))


def points_add_up(project, options=""):
    fields = project.json(f"explain {options}")
    return sum(part["points"] for part in fields["contributions"]) == pytest.approx(fields["points"], abs=1e-9)


@pytest.mark.parametrize(
    ("price", "quantity"), [("fisher", "fisher"), ("laspeyres", "paasche"), ("geks-fisher", "geks-fisher")]
)
def test_a_price_index_times_its_quantity_index_is_the_value_index(project, seed, price, quantity):
    sales = draw_sales(seed)
    write(project, sales, f"chain: {seed % 2 == 0 and 'geks' not in price}")
    periods = sorted({period for period, _ in sales})
    spent = [sum(math.prod(sales[period, item]) for item in ITEMS) for period in periods]
    values = near([100 * own / spent[0] for own in spent])
    prices, quantities = (
        project.levels(f"--formula {price}"),
        project.levels(f"--formula {quantity} --set measure=quantity"),
    )
    assert [p * q / 100 for p, q in zip(prices, quantities)] == values
    assert project.levels("--set measure=value") == values


def draw_weighting(dice, periods, without):
    """A basket's rules, and its table of weights."""
    weights = {(period, item): dice.randint(1, 30) for period in periods for item in ITEMS}
    kept, first = [item for item in ITEMS if item != without], periods[0]
    undated = "item,weight\n" + "".join(f"{item},{weights[first, item]}\n" for item in kept)
    dated = "from,item,weight\n" + "".join(
        f"{own},{item},{weights[own, item]}\n" for own in periods[1::2] for item in kept
    )
    core = f"formula: {dice.choice(['', *CORE_FORMULAS])}"
    span = f"weight_period: {periods[0]}..{periods[1]}"
    return {
        "formula": (f"formula: {dice.choice([*BILATERAL_FORMULAS, *MULTILATERAL_FORMULAS, *CORE_FORMULAS])}", ""),
        "constituents": (f"constituents: w.csv\n{core}\n{span}", undated),
        "undated": (f"weights: w.csv\n{core}\n{span}", undated),
        "dated": (f"weights: w.csv\n{core}", dated),
        "groups": (f"groups: w.csv\n{core}\n{span}\nchain: {dice.random() < 0.5}", "group,weight\ng0,5\ng1,3\ng2,2\n"),
    }


@pytest.mark.parametrize("kind", ["formula", "constituents", "undated", "dated", "groups"])
def test_excluding_an_item_is_leaving_it_out(project, seed, kind):
    sales, item = draw_sales(seed, gaps=0.2 * (kind in ("formula", "groups"))), ITEMS[2 + seed % 4]
    periods = sorted({period for period, _ in sales})
    sales[periods[0], item] = (3, 1)
    levels = []
    for without, rule in ((item, ""), ("", f"exclude: {item}")):
        rules, weights = draw_weighting(random.Random(seed), periods, without)[kind]
        levels.append(write(project.write("w.csv", weights), sales, f"{rules}\n{rule}", without).levels())
    assert levels[1] == near(levels[0])
    assert kind == "formula" or points_add_up(project, f"--from {periods[1]}")


@pytest.mark.parametrize("formula", ["geks-tornqvist", "geks-jevons"])
def test_the_points_of_geks_add_up_under_any_splice(project, seed, formula):
    write(project, draw_sales(seed, gaps=0.3), f"formula: {formula}\nwindow: 3\nsplice: {SPLICES[seed % len(SPLICES)]}")
    assert points_add_up(project)
    assert points_add_up(project, "--from 2024-02 --set rebase=2024-03")


def test_taking_items_out_of_a_total_leaves_the_others(project, seed):
    sales, dice = draw_sales(seed), random.Random(seed)
    periods = sorted({period for period, _ in sales})
    weights = {(period, item): dice.randint(1, 30) for period in periods[1::2] for item in ITEMS}
    rows = "".join(f"{period},{item},{weight}\n" for (period, item), weight in weights.items())
    write(project.write("w.csv", "from,item,weight\n" + rows), sales, "weights: w.csv")
    whole, others = project.levels(), project.levels("--set exclude=[a,d]")
    totals = "".join(f"{period},all,{sum(weights[period, item] for item in ITEMS)}\n" for period in periods[1::2])
    project.write("w.csv", project.read("w.csv") + totals)
    project.write(
        "p.csv", project.read("p.csv") + "".join(f"{period},all,,{own!r},1\n" for period, own in zip(periods, whole))
    )
    assert project.levels("--set total=all --set exclude=g0") == near(others)
