import json

import pytest

from tests.support.project import near

PRICES = "date,A,B\n2024-01-02,60,40\n2024-01-03,66,40\n2024-01-04,44,40\n2024-01-05,44,44\n"
BASKET = "method: price\nconstituents: {A: {shares: 1, group: x}, B: {shares: 6, group: x}}"


def test_one_basket_under_each_method(project):
    rows = project.index(BASKET, PRICES).rows("compare --to 2024-01-03")
    assert {row["method"]: float(row["return_pct"]) for row in rows} == near({"price": 6, "market-cap": 2, "equal": 5})
    assert float(rows[1]["largest_weight_pct"]) == near(100 * 240 / 306)
    assert [row["method"] for row in project.index("method: price", PRICES).rows("compare")] == ["price", "equal"]


def test_several_series_start_together(project):
    project.index(BASKET, PRICES).write("bench.csv", "date,level\n2024-01-03,8\n2024-01-05,10\n2024-01-08,99\n")
    assert project.column("level", "compare basket.yaml bench.csv") == near([100 * 88 / 106, 125])


def test_one_day_shows_groups_and_the_arithmetic(project):
    assert (
        "110.00 ÷ 2 = 55.00" in project.index(BASKET, PRICES.replace("66,", "70,")).run("explain --date 2024-01-03").out
    )
    assert project.column("points", "explain --date 2024-01-03 --by group") == near([5])


@pytest.mark.parametrize(
    ("official", "first", "cause"),
    [
        ((100, 106, 84, 88), "2024-01-02", "0.5 times the official one"),
        ((50, 53, 53, 55.52), "2024-01-04", "A moved the index by -11.00 points"),
        ((50, 54, 42, 44), "2024-01-03", "a price is wrong"),
    ],
)
def test_reconcile_names_the_first_date_and_a_cause(project, official, first, cause):
    rows = "".join(f"2024-01-0{day},{level}\n" for day, level in enumerate(official, 2))
    project.index(BASKET + "\nfilter: off", PRICES).write("o.csv", "date,level\n" + rows)
    outcome = project.attempt("reconcile basket.yaml o.csv -f json")
    report = json.loads(outcome.out)
    assert (outcome.code, report["days"], report["first_mismatch"]) == (3, 4, first)
    assert cause in report["likely_cause"]


def test_reconcile_within_the_tolerance(project):
    project.index(BASKET, PRICES).write("o.csv", "date,level\n2024-01-02,50.25\n2024-01-03,53\n")
    assert project.json("reconcile basket.yaml o.csv --tolerance 0.25")["max_error"] == 0.25
    assert "no date is in both" in project.write("o.csv", "date,level\n2020-01-02,1\n").refused(
        "reconcile basket.yaml o.csv"
    )


def test_a_renamed_member_is_one_row(project):
    project.index(
        "method: price",
        "date,A,NEW\n2024-01-02,10,\n2024-01-03,11,\n2024-01-04,,13\n",
        "date,action,symbol,other\n2024-01-04,rename,A,NEW\n",
    )
    assert [(row["symbol"], float(row["points"])) for row in project.rows("explain")] == [("NEW", near(3))]
