"""Dated constituents, where they meet the ledger. Every figure is invented."""

import pytest

from tests.support.project import ledger, near, table


def listed(fields, *days):
    """Each day's members, from 2 January 2024."""
    rows = (f"2024-01-{day:02},{row}\n" for day, own in enumerate(days, 2) for row in own.split())
    return f"date,{fields}\n" + "".join(rows)


@pytest.mark.parametrize("base", ["2024-01-02", "2024-01-04"])
@pytest.mark.parametrize(
    ("method", "members", "events"),
    [
        ("price", listed("symbol", "A B", "", "A B"), ledger("factor", "3,factor,A,0.5")),
        ("price", listed("symbol,factor", "A,0.5 B,1", "", "A, B,1"), None),
        ("market-cap", listed("symbol,shares", "A,9 B,9", "", "A,9 B,9"), ledger("float", "3,shares,A,50%")),
        ("market-cap", listed("symbol,shares,float", "A,9,0.5 B,9,1", "", "A,9, B,9,1"), None),
    ],
)
def test_a_figure_that_a_listing_leaves_blank_stands_at_any_base(project, base, method, members, events):
    basket = f"method: {method}\nconstituents: m.csv\nbase_date: {base}"
    project.write("m.csv", members).index(basket, table("A,B", *["10,10"] * 3, "12,10"), events)
    levels = project.levels()
    assert levels[-1] / levels[0] == near(16 / 15)


def test_shares_that_have_the_next_days_split_in_them_get_a_warning(project):
    project.write("m.csv", listed("symbol,shares", "A,100 B,100", "A,200 B,100"))
    prices = table("A,B", "10,10", "10,10", "5,10")
    project.index("method: market-cap\nconstituents: m.csv", prices, ledger("ratio", "4,split,A,2:1"))
    assert "100 to 200 on 2024-01-03, which is before its 2:1 split of 2024-01-04" in project.warnings()
    project.write("m.csv", listed("symbol,shares", "A,100 B,100", "A,120 B,100"))
    assert not project.warnings()


SWAP = ("A,50% B,50%", "A,50% C,50%")


@pytest.mark.parametrize(
    ("events", "field"),
    [
        (ledger("price", "4,remove,B,0"), "B's price"),
        (ledger("price", "4,add,C,11"), "C's price"),
        (ledger("weight", "4,add,C,20%"), "C's weight"),
        (ledger("price,weight", "4,remove,B,10,", "4,add,C,10,50%"), None),
        (ledger("price", "5,remove,B,0"), None),
    ],
)
def test_a_rows_figure_that_a_listing_overrules_gets_a_warning(project, events, field):
    project.write("m.csv", listed("symbol,weight", *SWAP))
    project.index("method: weights\nconstituents: m.csv", table("A,B,C", *["10,10,10"] * 2, *["10,9,11"] * 2), events)
    assert project.levels() == near([100, 100, 105, 105])
    assert f"{field} on this row is left out" in project.warnings() if field else not project.warnings()


def test_a_leavers_price_counts_once_the_listing_has_the_rows_date(project):
    project.write("m.csv", listed("symbol,weight", SWAP[0], "", SWAP[1]))
    project.index(
        "method: weights\nconstituents: m.csv", table("A,B,C", *["10,10,10"] * 3), ledger("price", "4,remove,B,0")
    )
    assert (project.levels(), project.warnings()) == (near([100, 100, 50]), "")


@pytest.mark.parametrize("base", ["2024-01-02", "2024-01-04"])
def test_a_listed_child_has_its_parents_currency_at_any_base(project, base):
    project.write("m.csv", listed("symbol,currency", "A,USD B,EUR", "", "A,USD B,EUR K,"))
    project.write("fx.csv", "date,currency,rate\n2024-01-02,USD,1\n2024-01-05,USD,1.3\n")
    basket = f"method: equal\nconstituents: m.csv\ncurrency: EUR\nfx: fx.csv\nbase_date: {base}"
    project.index(basket, table("A,B,K", "10,10,", *["8,10,2"] * 3), ledger("other,ratio", "3,spinoff,A,K,1"))
    assert project.levels()[-1] == near(120)


@pytest.mark.parametrize("base", ["2024-01-02", "2024-01-04"])
@pytest.mark.parametrize("members", ["[A, B]", "m.csv"])
def test_undated_data_has_the_first_symbols_at_any_base(project, members, base):
    project.write("m.csv", listed("symbol", "A B", "", "Z A")).write("d.csv", "symbol,score\nA,3\nB,1\n")
    prices = table("A,Z,B", "10,,20", ",10,20", "20,10,", "20,11,")
    basket = f"method: weights\nconstituents: {members}\ndata: d.csv\nweight_by: score"
    project.index(basket, prices, ledger("other", "3,rename,A,Z", "4,rename,B,A"))
    assert project.levels(f"--base-date {base}")[-1] == near(107.5)
