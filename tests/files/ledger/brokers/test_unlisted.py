"""Files of brokers that have no entry, and ledgers that look like them. The figures are invented."""

import pytest

from tests.support.project import near, table

HEADER = "Date,Type,Symbol,Quantity,Price,Amount\n"
START = HEADER + "2024-01-02,Deposit,,,,2000\n2024-01-02,Buy,A,10,100,-1000\n"


def account(project, rows, settings="cash: true"):
    basket = f"method: portfolio\nevents: t.csv\n{settings}"
    return project.write("t.csv", rows).index(basket, table("A", "100", "100", "100"))


def figures(project, *names):
    result = project.json("compute --strict")
    return [result[name] for name in names]


@pytest.mark.parametrize(
    "header", ["date,action,symbol,amount,broker", "Date,Type,Ticker,Amount,Account", "date,action,symbol,amount,isin"]
)
def test_a_column_of_its_users_leaves_a_ledgers_dividend_an_amount_a_share(project, header):
    account(project, f"{header}\n2024-01-03,dividend,A,2,mine\n", "constituents: [{symbol: A, quantity: 10}]")
    assert figures(project, "income") == near([10 * 2])


def test_a_ledger_with_totals_for_its_trades_keeps_its_amounts_a_share(project):
    rows = "Date,Action,Symbol,Amount,Shares,Price,Total\n2024-01-02,buy,A,,10,100,1000\n2024-01-03,dividend,A,2,,,\n"
    assert figures(account(project, rows, ""), "income") == near([10 * 2])


@pytest.mark.parametrize(("field", "income"), [("total", 2), ("amount", 10 * 2)])
def test_dividends_that_could_be_sums_or_amounts_a_share_are_questioned(project, field, income):
    project.write("t.csv", "Date,Action,Symbol,Amount,Status\n2024-01-03,Dividend,A,2,paid\n")
    basket = "method: portfolio\nconstituents: [{symbol: A, quantity: 10}]\nevents: "
    project.index(basket + "t.csv", table("A", "100", "100"))
    assert "is taken as the sum paid" in str(project.warnings())
    project.index(basket + f"{{path: t.csv, columns: {{{field}: Amount}}}}", table("A", "100", "100"))
    assert figures(project, "income") == near([income])


@pytest.mark.parametrize(
    ("names", "cells"),
    [("Cash Flow", ("2000", "-1005", "12")), ("Debit,Credit", (",2000", "1005,", ",12"))],
)
def test_the_cash_may_be_in_one_column_or_two(project, names, cells):
    rows = "Date,Type,Symbol,Quantity,Price,{}\n2024-01-02,Deposit,,,,{}\n2024-01-02,Buy,A,10,100,{}\n"
    account(project, (rows + "2024-01-03,Cash Dividend,A,,,{}\n").format(names, *cells))
    assert figures(project, "cash", "income", "fees") == near([2000 - 1005 + 12, 12, 5])


@pytest.mark.parametrize("row", ["Cash Dividend,A", "Deposit,", "Fee,"])
def test_a_row_without_its_sum_is_a_warning(project, row):
    account(project, f"{START}2024-01-03,{row},,,\n")
    assert "has no sum of money" in str(project.warnings())


@pytest.mark.parametrize(
    ("row", "cash", "income", "fees", "tax"),
    [
        ("Dividend,A,,0.5,", 1005, 5, 0, 0),
        ("Dividend Withholding Tax,A,,,-3", 997, 0, 0, 3),
        ("Interest Withholding,,,,-3", 997, 0, 0, 3),
        ("Dividend Fee,A,,,-2", 998, 0, 2, 0),
        ("Buy Commission,A,,,-2", 998, 0, 2, 0),
        ("Dividend Reinvestment,A,0.2,100,20", 1000, 20, 0, 0),
        ("Dividend Reinvestment,A,0.2,100,20\n2024-01-03,Dividend,A,,,20", 1000, 20, 0, 0),
        ("Withdrawal,,,,-70\n2024-01-04,Withdrawal Returned,,,,70", 1000, 0, 0, 0),
        ("Cancelled Buy,A,10,100,1000", 2000, 0, 0, 0),
        ("Buy,A,-10,100,1000", 2000, 0, 0, 0),
        ("Sell,A,4,100,400\n2024-01-04,Sell,A,4,100,-400", 1000, 0, 0, 0),
    ],
)
def test_what_a_row_does_to_the_money(project, row, cash, income, fees, tax):
    account(project, f"{START}2024-01-03,{row}\n")
    assert figures(project, "cash", "income", "fees", "tax") == near([cash, income, fees, tax])


def test_debit_interest_is_a_cost_in_a_file_without_signs(project):
    account(project, START.replace("-1000", "1000") + "2024-01-03,Debit Interest,,,,3\n")
    assert figures(project, "cash") == near([997])


def test_the_gap_between_a_dividends_gross_and_net_is_tax(project):
    rows = "Date,Type,Symbol,Quantity,Price,Amount,Net Amount\n2024-01-02,Buy,A,10,100,1000,1000\n"
    account(project, rows + "2024-01-03,Dividend,A,,,20,17\n", "")
    assert figures(project, "income", "tax") == near([20, 3])


def test_different_currency_signs_are_not_added_up(project):
    account(project, HEADER + "2024-01-02,Buy,A,10,€100,€1000\n2024-01-02,Buy,B,10,$50,$500\n", "")
    assert "EUR, USD" in project.refused("compute")


def test_an_accent_in_a_symbol_may_be_one_character_or_two(project):
    project.write("t.csv", HEADER + "2024-01-02,Buy,\u00c9,1,100,-100\n2024-01-02,Buy,E\u0301,2,100,-200\n")
    project.index("method: portfolio\nevents: t.csv", table("\u00c9", "100", "110"))
    assert figures(project, "value") == near([330])


@pytest.mark.parametrize(
    ("command", "row"),
    [("buy A 5 --date 2024-01-03", "Buy,A,5,101,-505"), ("dividend A 0.5 --date 2024-01-03", "Dividend,A,,,5")],
)
def test_a_recorded_row_that_a_later_export_has_on_another_date_is_a_warning(project, command, row):
    account(project, START).run(command)
    assert not project.warnings()
    project.write("t.csv", f"{START}2024-01-04,{row}\n")
    assert "look like one dealing" in str(project.warnings())


def test_a_trade_in_two_plain_ledgers_counts_twice_and_is_named(project):
    for name in ("a.csv", "b.csv"):
        project.write(name, "date,action,symbol,shares,price\n2024-01-02,buy,A,10,100\n")
    project.index("method: portfolio\nevents: [a.csv, b.csv]", table("A", "100"))
    assert figures(project, "value") == near([2000])
    assert "a.csv:2 and b.csv:2" in project.attempt("compute").err


def test_a_description_may_say_what_was_done(project):
    history = """
        DATE,DESCRIPTION,QUANTITY,SYMBOL,PRICE,AMOUNT,DEFERRED SALES CHARGE
        2024-01-02,CLIENT REQUESTED ELECTRONIC FUNDING RECEIPT,,,,2000,
        2024-01-02,Bought 10 A @ 100,10,A,100,-1000,
        2024-01-03,QUALIFIED DIVIDEND (A),,A,,20,
        2024-01-04,Sold 4 A @ 100,4,A,100,370,30
    """
    assert figures(account(project, history), "cash", "income", "fees") == near([2000 - 1000 + 20 + 370, 20, 30])


def test_where_nothing_else_marks_a_sale_the_sign_of_its_money_does(project):
    rows = "Date,Description,Symbol,Quantity,Price,Amount\n2024-01-02,Best Buy,A,10,100,-1000\n"
    assert figures(account(project, rows + "2024-01-03,Best Buy,A,4,100,400\n", ""), "value") == near([600])


def test_a_payment_that_is_described_as_a_fee_is_still_a_withdrawal(project):
    rows = "Date,Type,Description,Symbol,Quantity,Amount\n2024-01-02,Deposit,,,,2000\n2024-01-02,Buy,,A,10,-1000\n"
    account(project, rows + "2024-01-03,Wire,School fee,,,-300\n")
    assert figures(project, "cash", "fees") == near([700, 0])
