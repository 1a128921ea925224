"""Rows that mean something of their own at one broker. The figures are invented."""
# ruff: noqa: E501

import pytest

from tests.support.project import near, table

FLAT = table("A", "100", "100", "100")


def outcome(project, history, *names, prices=FLAT, settings=""):
    project.write("t.csv", history).index(f"method: portfolio\nevents: t.csv\n{settings}", prices)
    result = project.json("compute --strict")
    return {own["symbol"]: own["quantity"] for own in result["constituents"]} | {name: result[name] for name in names}


def vanguard(*rows):
    header = "Settlement date,Trade date,Symbol,Name,Type,Account type,Quantity,Price,Commission & fees**,Amount\n"
    start = ",1/2/2024,,,Funds Received,CASH,,,,$2000", ",1/2/2024,A,Alder,Buy,CASH,15,$100,Free,-$1500"
    return header + "\n".join((*start, *(f",1/3/2024,{row}" for row in rows)))


@pytest.mark.parametrize(
    ("row", "shares", "cash", "income", "tax"),
    [
        ("A,Alder,Dividend,,0.5,,,$50", 15.5, 500, 50, 0),
        ("A,Alder,Withholding,CASH,,,,-$3", 15, 497, 0, 3),
        (",CASH,Income,CASH,,,,$3", 15, 503, 3, 0),
        ("A,Alder,Corp Action (Redemption),CASH,5,,,$500", 10, 1000, 0, 0),
        ("A,Alder,Conversion,CASH,5,,,$500", 20, 500, 0, 0),
        ("A,Alder,Recharacterization (outgoing),CASH,-5,,,-$500", 10, 500, 0, 0),
    ],
)
def test_what_a_row_of_vanguards_does(project, row, shares, cash, income, tax):
    result = outcome(project, vanguard(row), "cash", "income", "tax", settings="cash: true")
    assert result == near({"A": shares, "cash": cash, "income": income, "tax": tax})


def test_vanguards_change_of_share_class_keeps_the_cost(project):
    rows = "A,Alder,Share Conversion (outgoing),CASH,-15,,,-$1650", "B,Birch,Share Conversion (incoming),CASH,5,,,$1650"
    result = outcome(project, vanguard(*rows), "level", prices=table("A,B", "100,", "110,330"))
    assert result == near({"B": 5, "level": 110})
    assert project.json()["constituents"][0]["cost"] == near(1500)


def test_vanguards_reverse_split_is_the_old_shares_out_and_the_new_ones_in(project):
    history = vanguard("A,Alder,Stock split,CASH,-15,,,", "A,Alder,Stock split,CASH,3,,,")
    assert outcome(project, history, "level", prices=table("A", "100", "550")) == near({"A": 3, "level": 110})


def robinhood(*rows):
    """The newest comes first."""
    header = "Activity Date,Instrument,Description,Trans Code,Quantity,Price,Amount\n"
    return header + "\n".join((*rows, "1/2/2024,A,Alder,Buy,15,$100,($1500)", "1/2/2024,,ACH Deposit,ACH,,,$2000"))


@pytest.mark.parametrize(
    ("row", "shares", "cash", "fees"),
    [
        ("A,Alder,ACATO,5,,", 10, 500, 0),
        ("A,Alder,ACATO,5S,,", 10, 500, 0),
        (",Residual,ACATO,,,$4", 15, 504, 0),
        (",Instant bank transfer - withdrawal fee,RTP,,,($4)", 15, 496, 4),
        (",Instant bank transfer,RTP,,,($4)", 15, 496, 0),
    ],
)
def test_robinhoods_transfers(project, row, shares, cash, fees):
    result = outcome(project, robinhood(f"1/3/2024,{row}"), "cash", "fees", settings="cash: true")
    assert result == near({"A": shares, "cash": cash, "fees": fees})


@pytest.mark.parametrize("paid", ["B,CIL on 0.75 @ $400 - B,CIL", "A,Cash received thru Merger,MRGC"])
def test_cash_that_follows_a_merger_is_part_of_its_price(project, paid):
    history = robinhood(f"1/4/2024,{paid},,,$300", "1/3/2024,B,Birch,MRGS,3,,", "1/3/2024,A,Alder,MRGS,15S,,")
    result = outcome(project, history, "income", "taken_out", prices=table("A,B", "100,", ",400", ",400"))
    assert result == near({"B": 3, "income": 0, "taken_out": 300})
    assert project.levels() == near([100, 100, 100])


def statement(more, symbol="A"):
    return f"""Trades,Header,DataDiscriminator,Asset Category,Currency,Symbol,Date/Time,Quantity,T. Price,Proceeds,Comm/Fee
Trades,Data,Order,Stocks,USD,{symbol},"2024-01-02, 09:30:00",10,100,-1000,-7
{more}"""


@pytest.mark.parametrize(("time", "fees"), [("09:30:00", 7), ("20:20:00", 7 + 5)])
def test_a_levy_counts_only_where_the_trades_own_fee_is_without_it(project, time, fees):
    levy = f"""Transaction Fees,Header,Asset Category,Currency,Date/Time,Symbol,Description,Quantity,Trade Price,Amount
Transaction Fees,Data,Stocks,USD,"2024-01-02, {time}",A,Stamp Tax,10,100,-5"""
    assert outcome(project, statement(levy), "fees") == near({"A": 10, "fees": fees})


@pytest.mark.parametrize("amount", [-2, 2])
def test_a_commission_is_adjusted_either_way(project, amount):
    adjusted = f"""Commission Adjustments,Header,Currency,Date,Description,Amount,Code
Commission Adjustments,Data,USD,2024-01-03,Commission Computed After Trade Reported (A),{amount},"""
    assert outcome(project, statement(adjusted), "fees") == near({"A": 10, "fees": 7 - amount})


def test_an_awards_shares_come_with_the_grant_and_not_again_when_they_vest(project):
    grants = """Grant Activity,Header,Symbol,Report Date,Description,Award Date,Vesting Date,Quantity,Price,Value
Grant Activity,Data,A,2024-01-03,Stock Award Grant for Cash Deposit,2024-01-03,2024-01-04,2,100,200
Grant Activity,Data,A,2024-01-04,Stock Award Vesting,2024-01-03,2024-01-04,2,100,200
Grant Activity,Data,A,2024-01-04,Stock Award Withholding,2024-01-03,2024-01-04,-0.5,100,-50"""
    assert outcome(project, statement(grants), "level") == near({"A": 10 + 2 - 0.5, "level": 100})


def test_a_bonds_yield_is_no_part_of_its_symbol(project):
    project.write("t.csv", statement("", "A 4 06/01/30 4.25%"))
    assert [row["symbol"] for row in project.rows("read t.csv --as events")] == ["A 4 06/01/30"]


TWO_TICKERS = """Dividends,Header,Currency,Date,Description,Amount
Dividends,Data,USD,2024-01-03,A(XX0000000001) Cash Dividend USD 2 per Share,20
Financial Instrument Information,Header,Asset Category,Symbol,Description,Underlying
Financial Instrument Information,Data,Stocks,"Ad, A",ALDER,A"""


@pytest.mark.parametrize("priced", ["A", "Ad"])
def test_a_security_with_two_tickers_goes_by_the_one_that_has_prices(project, priced):
    result = outcome(project, statement(TWO_TICKERS, "Ad"), "total_return", prices=table(priced, "100", "100"))
    assert result == near({priced: 10, "total_return": 102})


def test_two_tickers_that_both_have_prices_are_left_apart(project):
    project.write("t.csv", statement(TWO_TICKERS, "Ad"))
    project.index("method: portfolio\nevents: t.csv", table("A,Ad", "100,100", "100,100"))
    assert [row["symbol"] for row in project.rows("events")] == ["Ad", "A"]


def test_freetrade_gives_a_dividends_tax_in_the_securitys_currency(project):
    history = """
        Type,Timestamp,Account Currency,Total Amount,Buy / Sell,Ticker,Quantity,Instrument Currency,Price per Share,Dividend Net Distribution Amount,Dividend Withheld Tax Amount
        DIVIDEND,2024-01-03T17:00:00.000Z,GBP,8.50,,A,10,USD,,17.00,3.00
    """
    [row] = project.write("t.csv", history).rows("read t.csv --as events")
    assert (float(row["total"]), float(row["tax"]), row["currency"]) == (near(10), near(1.5), "GBP")
