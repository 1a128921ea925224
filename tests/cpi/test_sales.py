"""Spending, pooled sales, and indices of quantity and value."""

import math

import pytest

from tests.support.project import near

SALES = "period,item,price,quantity\n1,a,1,10\n1,b,2,10\n2,a,2,5\n2,b,2,20\n"


@pytest.mark.parametrize(
    "prices",
    [
        "period,item,turnover,quantity\n1,a,4,4\n1,a,6,6\n1,b,20,10\n2,a,10,5\n2,b,40,20\n2,c,0,0\n",
        "period,item,price,expenditure\n1,a,1,10\n1,b,2,20\n2,a,2,10\n2,b,2,40\n",
    ],
)
def test_spending_gives_the_price_or_the_quantity(project, prices):
    project.write("p.csv", prices)
    assert project.levels("p.csv --method cpi --formula paasche --strict") == near([100, 100 * 50 / 45])


def test_spending_without_a_quantity_is_refused(project):
    project.index("method: cpi", "period,item,expenditure,quantity\n1,a,4,4\n2,a,4,0\n")
    assert "p.csv:3: money was spent here, but the quantity is 0" in project.refused("compute")


def test_a_column_can_be_named_as_the_spending(project):
    project.write("p.csv", "period,item,value,quantity\n1,a,4,4\n2,a,9,3\n")
    assert project.index("method: cpi\nprices: {path: p.csv, columns: {spending: value}}").levels() == near([100, 300])


@pytest.mark.parametrize(
    ("rules", "level"),
    [
        ("measure: quantity", 100 * 45 / 30),
        ("measure: quantity\nformula: paasche", 100 * 50 / 40),
        ("measure: value", 500 / 3),
    ],
)
def test_quantity_and_value(project, rules, level):
    fields = project.index(f"method: cpi\n{rules}", SALES).json()
    assert fields["level"] == near(level)
    assert [(own["price"], own["quantity"]) for own in fields["constituents"]] == [(2, 5), (2, 20)]
    assert sum(project.column("points", "explain")) == near(level - 100)


def test_a_snapshot_has_them_too(project):
    project.index("method: cpi\nconstituents: {a: {base_price: 1, price: 3, base_quantity: 2, quantity: 4}}")
    assert [project.json(f"compute --set measure={own}")["level"] for own in ("quantity", "value")] == near([200, 600])


def test_a_value_index_counts_items_that_come_and_go(project):
    project.index("method: cpi\nmeasure: value", SALES + "2,c,10,1\n")
    assert project.levels() == near([100, 200])
    assert "1 item that some periods lack is counted" in project.run("compute").err


def test_what_a_measure_cannot_use(project):
    assert "needs each period's quantities" in project.index("method: cpi\nmeasure: value", "period,a\n1,1\n").refused(
        "compute"
    )
    assert "formula is left out" in project.index("method: cpi\nmeasure: value\nformula: fisher", SALES).warnings()


SHOPS = "period,item,{},price,quantity\n1,milk,x,1,10\n1,milk,y,2,10\n2,milk,x,1,30\n2,milk,y,2,10\n"


def test_outlets_are_pooled_with_a_note_or_kept_apart(project):
    project.index("method: cpi", SHOPS.format("outlet"))
    assert project.levels() == near([100, 100 * 1.25 / 1.5])
    assert "pooled into one unit value; to keep them apart, set outlets_apart: true" in project.run("compute").err
    assert project.levels("--set outlets_apart=true") == near([100, 100])


def test_groups_are_apart_unless_the_constituents_name_the_item(project):
    assert project.index("method: cpi", SHOPS.format("group")).levels() == near([100, 100])
    project.index("method: cpi\nconstituents: [milk]", SHOPS.format("group"))
    assert project.levels() == near([100, 100 * 1.25 / 1.5])
    assert "milk in several groups are pooled" in project.run("compute").err


def test_geks_tornqvist_over_two_periods_splits_as_tornqvist_does(project):
    project.index("method: cpi\nformula: geks-tornqvist", SALES.replace("2,b,2,20", "2,b,1,10"))
    logs = [(1 / 3 + 1 / 2) / 2 * math.log(2), (2 / 3 + 1 / 2) / 2 * math.log(1 / 2)]
    assert project.column("points", "explain") == near([100 * math.expm1(sum(logs)) * own / sum(logs) for own in logs])
