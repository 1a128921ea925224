"""Lists of trades in their owner's own words. The figures are invented."""

import pytest

from tests.support.project import near, table


def result(project, header, *rows):
    lines = "".join(f"2024-01-{day:02},{row}\n" for day, row in enumerate(rows, 2))
    project.write("t.csv", f"Date,{header}\n{lines}")
    return project.index("method: portfolio\nevents: t.csv", table("A", "100", "100", "100")).json()


@pytest.mark.parametrize(("name", "buy", "sell"), [("B/S", "B", "S"), ("What", "bought", "sold")])
def test_a_column_of_purchases_and_sales_may_have_any_name(project, name, buy, sell):
    assert result(project, f"{name},Stock,Shares,Price", f"{buy},A,10,100", f"{sell},A,4,100")["value"] == near(600)


def test_a_companys_name_is_no_action(project):
    assert result(project, "Firm,Symbol,Shares", "Good Buy,A,10", "Good Buy,A,-4")["value"] == near(600)


@pytest.mark.parametrize(
    ("name", "cell", "fees"), [("Brokerage", 9, 9), ("Brokerage", "Oak", 0), ("Total costs", 1000, 0)]
)
def test_which_columns_are_fees(project, name, cell, fees):
    assert result(project, f"Type,Symbol,Shares,Price,{name}", f"Buy,A,10,100,{cell}")["fees"] == fees


@pytest.mark.parametrize("word", ["Dividend reinvested", "Div reinvest"])
def test_a_reinvested_dividend_brings_its_shares(project, word):
    own = result(project, "Type,Symbol,Shares,Price,Amount", "Buy,A,10,100,1000", f"{word},A,0.5,100,50")
    assert (own["value"], own["income"], own["gain"]) == near((1050, 50, 50))


@pytest.mark.parametrize(("shares", "remark", "value"), [(-4, "buy a car", 1600), (4, "a present", 2400)])
def test_remarks_are_no_actions(project, shares, remark, value):
    rows = "A,10,bought on a tip", "A,10,bought more", f"A,{shares},{remark}"
    own = result(project, "Symbol,Shares,Why", *rows)
    assert own["value"] == near(value)
    assert ("every row is taken as a purchase" in " ".join(own["notes"])) == (shares > 0)


def test_a_second_column_of_costs_in_a_ledger_is_a_warning(project):
    events = "date,action,symbol,shares,fee,stamp duty\n2024-01-02,buy,A,10,9,5\n"
    assert '"stamp duty" is left out' in project.index("method: portfolio", table("A", "100"), events).warnings()
