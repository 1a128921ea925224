"""`constituents`, `reviews` and `rebalance`."""

import pytest

from tests.support.project import ledger, near, table

SWAPPING = "method: equal\nselect: {by: price, top: 2}\nrebalance: [2024-01-03]"
PRICES = table("A,B,C", "30,20,10", "60,20,40", "60,20,40")


def figures(project, line, *columns):
    return {row["symbol"]: [float(row[name]) for name in columns] for row in project.rows(line)}


def test_the_closing_and_the_opening_file(project):
    basket = "method: market-cap\nconstituents: {A: {shares: 10}, B: {shares: 30}}"
    project.index(basket, table("A,B", "10,10", "30,10"), ledger("ratio", "4,split,A,3:1"))
    columns = ("price", "fx", "index_shares", "weight_pct")
    assert figures(project, "constituents", *columns) == {"A": [30, 1, 10, 50], "B": [10, 1, 30, 50]}
    assert figures(project, "constituents --open", *columns) == {"A": [10, 1, 30, 50], "B": [10, 1, 30, 50]}
    assert figures(project, "constituents --date 2024-01-02", "weight_pct") == {"A": [25], "B": [75]}


def test_each_close_between_two_dates(project):
    rows = project.index(SWAPPING, PRICES).rows("constituents --from 2024-01-03")
    listed = [(row["date"][-1], row["symbol"], float(row["weight_pct"])) for row in rows]
    assert listed == [("3", "A", near(200 / 3)), ("3", "B", near(100 / 3)), ("4", "A", 50), ("4", "C", 50)]


def test_a_review_lists_who_came_and_went(project):
    (row,) = project.index(SWAPPING, PRICES).rows("reviews")
    assert (row["date"], row["added"], row["removed"], row["pending"]) == ("2024-01-03", "C", "B", "false")
    assert float(row["turnover_pct"]) == near(50)


def test_the_preview_has_joiners_and_leavers_in_its_turnover(project):
    project.index(SWAPPING, PRICES)
    found = figures(project, "rebalance --date 2024-01-03", "weight_pct", "target_weight_pct")
    assert found == {"A": near([200 / 3, 50]), "B": near([100 / 3, 0]), "C": near([0, 50])}
    assert project.json("rebalance --date 2024-01-03")["turnover_pct"] == near(50)


def test_why_is_about_the_last_review_by_a_date(project):
    project.index(SWAPPING, PRICES)
    for date, expected in (("2024-01-02", "A1t B2t C3f"), ("2024-01-04", "A1t C2t B3f")):
        rows = project.rows(f"constituents --why --date {date}")
        assert " ".join(row["symbol"] + row["rank"] + row["selected"][0] for row in rows) == expected


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [("constituents --why", 1, "--why needs select"), ("constituents --date 2024-01-02 --to 2024-01-03", 2, "either")],
)
def test_what_cannot_be_listed(project, line, code, words):
    assert words in project.index("method: equal", PRICES).refused(line, code)
