"""Rules and data that run, but may not say what was meant. Every figure is invented."""

import pytest

from tests.support.project import ledger, near, table

PRICES = table("A,B,C", "10,10,10", "12,10,9", "12,11,8")
MEMBERS = "symbol,shares,sector,country\nA,300,Energy,US\nB,100,Health Care,CA\nC,100,Retail,US\n"


def index(project, rules, members=MEMBERS, data=None, events=None, method="equal"):
    if data:
        project.write("d.csv", data)
        rules += "\ndata: d.csv"
    return project.write("m.csv", members).index(f"method: {method}\nconstituents: m.csv\n{rules}", PRICES, events)


def said(project):
    return project.run("compute").err


@pytest.mark.parametrize(
    ("slip", "meant"), [("sector != Enrgy", "Energy"), ("'sector in [Retail, Healthcare]'", "Health Care")]
)
def test_a_misspelt_word_is_a_warning(project, slip, meant):
    assert f'write "{meant}"' in index(project, f"select: {{where: [{slip}]}}").warnings()


def test_a_word_that_no_symbol_has_is_a_note(project):
    index(project, "select: {where: ['country not in [CN, ca]']}").run("compute --strict")
    assert 'no symbol has the country "CN"' in said(project)
    assert sorted(project.weights()) == ["A", "C"]


@pytest.mark.parametrize(
    ("column", "cells", "doubtful", "meant"),
    [
        ("Payout (%)", (90, 40, 50), "payout < 80", "payout < 80%"),
        ("payout", ("90%", "40%", "50%"), "payout < 80", "payout < 80%"),
        ("Market Cap ($m)", (900, 4000, 2500), "market_cap > 2000", "market_cap > 2000M"),
        ("Sales (EUR bn)", (1, 3, 4), "sales > 2", "sales > 2B"),
    ],
)
def test_a_bar_needs_its_columns_unit(project, column, cells, doubtful, meant):
    data = f"symbol,{column}\n" + "".join(f"{symbol},{cell}\n" for symbol, cell in zip("ABC", cells))
    assert f"write {meant.split()[-1]}" in index(project, f"select: {{where: [{doubtful}]}}", data=data).warnings()
    assert sorted(index(project, f"select: {{where: [{meant}]}}", data=data).weights("--strict")) == ["B", "C"]


def test_a_bar_for_a_built_in_percentage_needs_its_sign(project):
    assert "write 5%" in index(project, "base_date: 2024-01-03\nselect: {where: [return_1d < 5]}").warnings()


@pytest.mark.parametrize(
    ("column", "field"),
    [("Dividend Yield", "dividend_yield"), ("volatility_60d",) * 2, ("Market Cap ($bn)", "market_cap")],
)
def test_a_constituents_column_stands_in_for_a_built_in_field(project, column, field):
    index(project, f"weight_by: {field}", f"symbol,{column}\nA,1\nB,3\n", method="weights")
    assert project.levels("--strict")[-1] == near(25 * 1.2 + 75 * 1.1)
    assert "is taken from the constituents" in said(project)


def test_shares_give_a_better_cap_than_a_column(project):
    index(project, "weight_by: market_cap", "symbol,shares,market_cap\nA,300,1\nB,100,3\n", method="weights")
    assert project.levels()[-1] == near(75 * 1.2 + 25 * 1.1)
    assert "is worked out from the shares" in said(project)


def test_yields_without_a_years_dividends(project):
    rules = "select: {by: dividend_yield, top: 1}"
    assert "every dividend_yield is 0" in index(project, rules).warnings()
    index(project, rules, events=ledger("amount", "2,dividend,B,1")).run("compute --strict")
    assert "needs a year's dividends" in said(project)


def test_a_symbol_that_cannot_be_weighted_is_named(project):
    index(project, "base_date: 2024-01-03\nweight_by: return_1d", method="weights")
    assert "no return_1d above 0 for B, C" in said(project)


def test_weights_by_rank_that_are_scaled(project):
    assert "3 ranks add up to 150%" in said(index(project, "weight_by: [70%, 40%]", method="weights"))
    assert "add up" not in said(index(project, "weight_by: [50%, 25%]", method="weights"))


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ("select: {top: 2, months: [5, 6]}\nrebalance: quarterly", "no rebalance falls in month 5 of select"),
        ("select: {top: 2, months: 5}\nrebalance: [2024-01-03]", "no rebalance falls in month 5 of select"),
        ("select: {order: ascending}", "order is left out"),
        ("rebalance: {months: [1], selection_days: 1}", "the selection date is left out"),
    ],
)
def test_a_term_that_has_no_effect_is_a_warning(project, rules, words):
    assert words in index(project, rules).warnings()


def test_data_under_another_spelling_is_a_warning(project):
    index(project, "select: {by: score}", data="symbol,score\nA,1\nb,2\nZ,3\n")
    assert "the data has b for B, which" in project.warnings()


def test_a_factor_in_data_is_a_warning(project):
    assert "no rule reads factor" in index(project, "", data="symbol,factor\nA,2\n", method="price").warnings()


def test_an_empty_cell_of_data_keeps_the_last_value_with_a_note(project):
    data = "date,symbol,score\n2024-01-01,A,1\n2024-01-01,B,\n2024-01-02,A,N/A\n"
    assert list(index(project, "select: {by: score}", data=data).weights()) == ["A"]
    assert "d.csv:4: A on 2024-01-02 has no score, so its last one still holds\n" in said(project)


def test_data_by_month_holds_from_its_end(project):
    index(project, "select: {by: score, top: 1}", data="date,symbol,score\n2023-12,A,1\n2024-01,B,2\n")
    assert list(project.weights()) == ["A"]
    assert "from the end of its month" in said(project)


def test_an_effective_date_dates_data(project):
    data = "symbol,Effective Date,score\nA,2024-01-01,1\nB,2024-02-01,2\n"
    assert list(index(project, "select: {by: score, top: 1}", data=data).weights()) == ["A"]


def test_shares_from_after_a_selection_date_are_noted(project):
    rules = "select: {by: market_cap, top: 1}"
    assert "selection of 2024-01-02 uses the shares of 2024-01-04" in said(
        index(project, f"{rules}\nas_of: 2024-01-04")
    )
    assert "uses the shares" not in said(index(project, rules))


def test_the_reasons_are_dated(project):
    rules = "select: {by: price, top: 1}\nrebalance: {dates: [2024-01-03], selection_days: 1}\nbase_date: 2024-01-03"
    first = index(project, rules).rows("constituents --why")[0]
    assert (first["date"], first["selection_date"]) == ("2024-01-03", "2024-01-02")
