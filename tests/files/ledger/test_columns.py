"""No column or field of a ledger is passed over in silence."""

import re

import pytest

from tests.support.project import ledger, near, table

PRICES = table("A", 100, 110)


@pytest.mark.parametrize(
    ("field", "row"),
    [("withholding", "split,A,11:10,15%"), ("currency", "split,A,11:10,USD"), ("group", "bonus,A,1:10,Oil")],
)
def test_a_field_that_the_action_does_not_take(project, field, row):
    project.index("method: equal", table("A", 110, 100), ledger(f"ratio,{field}", f"3,{row}"))
    assert f"basket.events.csv:2: {row.split(',')[0]} takes no {field}" in project.warnings()


@pytest.mark.parametrize("name", ["Service charges", "Fees, total", "Broker's cost: net", "手续费用", "SplitFactor"])
def test_a_column_that_may_bear_on_the_figures_is_a_warning_until_its_remedy_is_pasted(project, name):
    project.index("method: portfolio", PRICES, ledger(f'shares,price,"{name}",Account', "2,buy,A,1,100,5,Main"))
    message = project.refused("compute --strict", code=3)
    assert f'"{name}"' in message
    assert "Account" not in message
    remedy = re.search(r"set (columns: \{ignore: .*\})", message)[1]
    project.index(f"method: portfolio\nevents: {{path: basket.events.csv, {remedy}}}", PRICES)
    assert "columns left out: Account" in project.run("compute --strict").err
    assert project.levels() == near([100, 110])


def test_a_weighty_name_over_words_is_only_a_note(project):
    project.index("method: portfolio", PRICES, ledger("shares,Tax status", "2,buy,A,1,exempt"))
    assert "columns left out: Tax status" in project.run("compute --strict").err


def test_ignoring_a_column_that_is_not_there_is_refused(project):
    basket = "method: portfolio\nevents: {path: basket.events.csv, columns: {ignore: [Feez]}}"
    project.index(basket, PRICES, ledger("shares,Fees", "2,buy,A,1,5"))
    assert 'did you mean "Fees"' in project.refused("compute")
