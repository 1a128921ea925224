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
