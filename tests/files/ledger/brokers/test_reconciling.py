"""A file's rows against the cash and the shares that it states itself. The figures are invented."""

import pytest

from tests.support.project import near, table

PRICES = table("A", "100", "100", "100")
HEADER = "Date,Type,Symbol,Quantity,Price,Amount,Balance\n"
ROWS = (
    "2024-01-02,Deposit,,,,2000,2000\n",
    "2024-01-02,Buy,A,10,100,-1000,1000\n",
    "2024-01-03,Dividend,A,,,20,1020\n",
    "2024-01-03,Fee,,,,-5,1015\n",
    "2024-01-04,Sell,A,2,100,200,1215\n",
)


def account(project, history, settings="cash: true", events="t.csv"):
    return project.write("t.csv", history).index(f"method: portfolio\nevents: {events}\n{settings}", PRICES)


def cash(project, options=""):
    return project.json(f"compute --strict {options}")["cash"]


def with_balances(*balances):
    return HEADER + "".join(f"{row.rpartition(',')[0]},{balance}\n" for row, balance in zip(ROWS, balances))


def test_a_missing_row_shows_in_the_running_balance(project):
    account(project, HEADER + "".join(ROWS[:2] + ROWS[3:]))
    assert "t.csv:5: the file's balance changes by +1,215.00, but the rows that are counted come to +1,195.00" in (
        project.warnings()
    )
    assert cash(project, "--set 'events={path: t.csv, columns: {ignore: [Balance]}}'") == near(1215 - 20)


def test_the_balance_is_no_concern_without_cash(project):
    assert not account(project, HEADER + "".join(ROWS[:2] + ROWS[3:]), "").warnings()


@pytest.mark.parametrize(
    "balances",
    [
        pytest.param((2000, 1000, 1020, 1015, 1215), id="after each row"),
        pytest.param((1000, 1000, 1015, 1015, 1215), id="at the end of each day"),
        pytest.param((1000, 1000, 1020, 1015, 1215), id="at the end of the first day"),
        pytest.param((2000, 1000, 1020, 1015, "Processing"), id="not yet settled"),
        pytest.param(("", 1000, 1020, 1015, 1215), id="none at first"),
        pytest.param((0, 10, 10, 10, 8), id="of shares"),
        pytest.param((2000, 2000, 2020, 2015, 2015), id="of the whole account"),
    ],
)
def test_a_whole_file_gets_no_warning_whatever_its_balance_is(project, balances):
    assert cash(account(project, with_balances(*balances))) == near(2000 - 1000 + 20 - 5 + 200)


def test_cash_from_before_the_file_is_a_warning_until_it_is_deposited(project):
    account(project, with_balances(2300, 1300, 1320, 1315, 1515))
    assert "starts with 300.00 in cash" in project.warnings()
    project.run("deposit 300 --date 2024-01-02")
    assert cash(project) == near(1515)


def test_a_later_export_starts_with_the_cash_of_an_earlier_one(project):
    project.write("later.csv", HEADER + "".join(ROWS[2:]))
    assert cash(account(project, HEADER + "".join(ROWS[:2]), events="[later.csv, t.csv]")) == near(1215)


def test_the_balances_of_two_accounts_in_one_file_are_not_compared(project):
    history = "Account," + HEADER + "".join(f"1,{row}" for row in ROWS) + "2,2024-01-04,Deposit,,,,50,50\n"
    assert cash(account(project, history.replace("2024-01-04,Sell", "2024-01-03,Sell"))) == near(1215 + 50)


def test_a_money_fund_may_be_outside_the_brokers_balance(project):
    history = """
        Run Date,Action,Symbol,Quantity,Price ($),Amount ($),Cash Balance ($)
        01/04/2024,YOU BOUGHT ALDER (A) (Cash),A,1,100,-100,500
        01/03/2024,YOU BOUGHT MONEY (SPAXX) (Cash),SPAXX,400,1,-400,600
        01/02/2024,Electronic Funds Transfer Received (Cash),,,,1000,1000
    """
    assert cash(account(project, history)) == near(1000 - 100)


def test_degiros_sweep_has_its_last_balance_on_a_row_without_an_amount(project):
    history = """
        Datum,Uhrzeit,Valutadatum,Produkt,ISIN,Beschreibung,FX,Änderung,,Saldo,,Order-ID
        04-01-2024,12:00,04-01-2024,,,"Überweisung auf Ihr Geldkonto: 698 EUR",,,,EUR,"698,00",
        04-01-2024,12:00,04-01-2024,,,Degiro Cash Sweep Transfer,,EUR,"-698,00",EUR,"0,00",
        03-01-2024,10:00,03-01-2024,A,XX0000000001,Transaktionsgebühren,,EUR,"-2,00",EUR,"698,00",a
        03-01-2024,10:00,03-01-2024,A,XX0000000001,Kauf 3 zu je 100 EUR,,EUR,"-300,00",EUR,"700,00",a
        02-01-2024,09:00,02-01-2024,,,Einzahlung,,EUR,"1000,00",EUR,"1000,00",
    """
    assert cash(account(project, history)) == near(1000 - 300 - 2)
    without_the_fee = "\n".join(line for line in history.split("\n") if "gebühren" not in line)
    assert "+698.00 EUR, but the rows that are counted come to +700.00" in account(project, without_the_fee).warnings()


def statement(label="USD", opening=0, closing=998, shares=10, more=""):
    return f"""Cash Report,Header,Currency Summary,Currency,Total
Cash Report,Data,Starting Cash,{label},{opening}
Cash Report,Data,Ending Cash,{label},{closing}
Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Quantity,Cost Price,Close Price,Value
Open Positions,Data,Summary,Stocks,USD,A,{shares},100.2,100,1000
Open Positions,Data,Lot,Stocks,USD,A,{shares},100.2,100,1000
Open Positions,Data,Summary,Equity and Index Options,USD,A 21JUN24 90 P,1,2,2,200
Trades,Header,DataDiscriminator,Asset Category,Currency,Symbol,Date/Time,Quantity,T. Price,Proceeds,Comm/Fee
Trades,Data,Order,Stocks,USD,A,"2024-01-03, 09:30:00",10,100,-1000,-2
Deposits & Withdrawals,Header,Currency,Settle Date,Description,Amount
Deposits & Withdrawals,Data,USD,2024-01-02,Electronic Fund Transfer,2000
{more}"""


@pytest.mark.parametrize("label", ["USD", "Base Currency Summary"])
def test_a_statements_cash_report(project, label):
    assert cash(account(project, statement(label))) == near(2000 - 1002)
    assert "changes by +990.00 USD" in account(project, statement(label, closing=990)).warnings()
    assert "starts with 40.00 USD" in account(project, statement(label, 40, 1038)).warnings()


def test_the_cash_reports_of_two_accounts_are_not_compared(project):
    other = "".join(statement(closing=500).splitlines(keepends=True)[:3])
    assert cash(account(project, statement(closing=498, more=other))) == near(998)


def test_a_conversions_fee_may_have_been_paid_in_the_other_currency(project):
    history = """
        Cash Report,Header,Currency Summary,Currency,Total
        Cash Report,Data,Starting Cash,EUR,0
        Cash Report,Data,Ending Cash,EUR,400
        Cash Report,Data,Starting Cash,USD,0
        Cash Report,Data,Ending Cash,USD,198
        Trades,Header,DataDiscriminator,Asset Category,Currency,Symbol,Date/Time,Quantity,T. Price,Proceeds,Comm in EUR
        Trades,Data,Order,Forex,USD,EUR.USD,"2024-01-03, 09:30:00",-100,2,200,-1
        Deposits & Withdrawals,Header,Currency,Settle Date,Description,Amount
        Deposits & Withdrawals,Data,EUR,2024-01-02,Electronic Fund Transfer,500
    """
    project.write("fx.csv", "date,currency,rate\n2024-01-02,USD,0.5\n")
    settings = "cash: true\ncurrency: EUR\nfx: fx.csv\nconstituents: [{symbol: A, quantity: 1}]"
    assert cash(account(project, history, settings)) == near(400 + 198 / 2)
    assert "changes by +190.00 USD" in account(project, history.replace("USD,198", "USD,190"), settings).warnings()


def test_shares_from_before_a_statement_are_a_warning_until_they_are_listed(project):
    assert "14 A against 10" in account(project, statement(shares=14), "").warnings()
    account(project, statement(shares=14), "constituents: [{symbol: A, quantity: 4}]")
    assert project.json("compute --strict")["value"] == near(1400)


def test_further_shares_are_a_warning_unless_another_file_may_have_them(project):
    assert "7 A against 10" in account(project, statement(shares=7), "").warnings()
    account(project, statement(), "").run("buy A 5 --date 2024-01-02")
    assert project.json("compute --strict")["value"] == near(1500)


def download(shares, day, bought):
    return f"""
        Account Number,Investment Name,Symbol,Shares,Share Price,Total Value,
        1,ALDER CORP,A,{shares},100,{100 * shares},
        1,VANGUARD FEDERAL MONEY MARKET FUND,VMFXX,50,1,50,

        Account Number,Trade Date,Transaction Type,Symbol,Shares,Share Price,Principal Amount,Net Amount,
        1,2024-01-0{day},Buy,A,{bought},100,-{100 * bought},-{100 * bought},
    """


@pytest.mark.parametrize("listed_at_first", [3, 8], ids=["downloaded then", "downloaded later"])
def test_vanguards_holdings_are_those_of_the_day_of_the_download(project, listed_at_first):
    assert "8 A against 5" in account(project, download(8, 4, 5), "").warnings()
    project.write("earlier.csv", download(listed_at_first, 2, 3))
    assert project.json("compute --strict --set events=[earlier.csv,t.csv]")["value"] == near(800)
