"""Brokers' lists of positions. The layouts follow real downloads, and every name and figure is invented."""

import pytest

from tests.support.project import near

SCHWAB_HEADER = (
    '"Symbol","Description","Qty (Quantity)","Price","Price Chng $ (Price Change $)","Mkt Val (Market Value)",'
    '"Day Chng % (Day Change %)","Cost Basis","Gain $ (Gain/Loss $)","Reinvest?","% of Acct (% of Account)",'
    '"Div $","Asset Type",\n'
)
SCHWAB = f"""\
"Positions for account Main ...111 as of 07:22 AM ET, 2024/01/16"

{SCHWAB_HEADER}"ALDR","ALDER CORP","4","$120.00","$1.00","$480.00","0.8%","$300.00","$180.00","No","40%","1","Equity",
"Cash & Cash Investments","--","--","--","--","$50.00","0%","--","--","--","4%","--","Cash and Money Market",
"Account Total","--","--","--","--","$530.00","0%","$300.00","$180.00","--","--","--","--",

"Positions for account Roth ...222 as of 07:22 AM ET, 2024/01/16"

{SCHWAB_HEADER}"ALDR","ALDER CORP","6","$120.00","$1.00","$720.00","0.8%","$700.00","$20.00","No","40%","1","Equity",
"BRCH","BIRCH CORP","20","$55.00","$0.50","$1,100.00","0.9%","$1,000.00","$100.00","No","60%","--","Equity",
"Cash & Cash Investments","--","--","--","--","$25.50","0%","--","--","--","1%","--","Cash and Money Market",
"Account Total","--","--","--","--","$1,845.50","0%","$1,700.00","$120.00","--","--","--","--",
"""
FIDELITY = """\
Account Number,Account Name,Symbol,Description,Quantity,Last Price,Last Price Change,Current Value,\
Today's Gain/Loss Dollar,Total Gain/Loss Percent,Percent Of Account,Cost Basis Total,Average Cost Basis,Type
Z1,Individual,CORXX**,HELD IN MONEY MARKET,,,,$100.00,,,4%,,,Cash,
Z1,Individual,ALDR,ALDER CORP,10,$120.00,+$1.00,$1200.00,+$10.00,+20.00%,50%,$1000.00,$100.00,Cash,
Z1,Individual,Pending Activity,,,,,-$24.50,,,,,,,
Z2,ROTH IRA,BRCH,BIRCH CORP,20,$55.00,-$0.50,$1100.00,-$10.00,+10.00%,46%,$1000.00,$50.00,Margin,

"The figures in this spreadsheet are made up for a test."

"Date downloaded Jan-16-2024 1:00 p.m ET"
"""
ZERODHA = """\
"Instrument","Qty.","Avg. cost","LTP","Invested","Cur. val","P&L","Net chg.","Day chg.",""
"ALDR",10,100,120,1000,1200,200,20,0.5,""
"BRCH",20,50,55,1000,1100,100,10,-0.2,""
"""
INTERACTIVE_BROKERS = """\
Statement,Header,Field Name,Field Value
Statement,Data,Title,Activity Statement
Mark-to-Market Performance Summary,Header,Asset Category,Symbol,Prior Quantity,Current Quantity,Prior Price,\
Current Price
Mark-to-Market Performance Summary,Data,Stocks,ALDR,10,10,110,120
Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Quantity,Mult,Cost Price,Cost Basis,\
Close Price,Value,Unrealized P/L,Code
Open Positions,Data,Summary,Stocks,USD,ALDR,10,1,100,1000,120,1200,200,
Open Positions,Data,Lot,Stocks,USD,ALDR,10,1,100,1000,120,1200,200,
Open Positions,Data,Summary,Stocks,USD,BRCH,20,1,50,1000,55,1100,100,
Open Positions,Total,,Stocks,USD,,,,,2000,,2300,300,
Trades,Header,DataDiscriminator,Asset Category,Currency,Symbol,Date/Time,Quantity,T. Price,Proceeds
Trades,Data,Order,Stocks,USD,BRCH,"2024-01-10, 10:00:00",20,50,-1000
"""
ETRADE = """\
Account Summary
Account,Net Account Value,Total Gain $,Total Gain %
Brokerage -1111,2375.50,300,15

View Summary - All Positions
Filters applied:
Symbol,Security type(s),Sort by,Sort order,
,All,Symbol,Asc,

Symbol,Last Price $,Change $,Change %,Quantity,Price Paid $,Day's Gain $,Total Gain $,Total Gain %,Value $
ALDR,120.00,1.00,0.8,10.0000,100.0000,10.00,200.00,20,1200.00
BRCH,55.00,0.50,0.9,20.0000,50.0000,10.00,100.00,10,1100.00
CASH,,,,,,,,,75.50
TOTAL,,,,,2000.00,20.00,300.00,15,2375.50

Generated at Jan 16 2024 11:42 AM ET
"""
HARGREAVES = """\
Spreadsheet created at,16-01-2024 10:00

Code,Stock,Units held,Price (pence),Value (£),Cost (£),Gain/loss (£),Gain/loss (%)
ALDR,Alder plc,10,"12,000.00","1,200.00","1,000.00",200.00,20.00
BRCH,Birch plc,20,"5,500.00","1,100.00","1,000.00",100.00,10.00
,Totals,,,"2,300.00","2,000.00",300.00,15.00
"""
VANGUARD = """\
Account Number,Investment Name,Symbol,Shares,Share Price,Total Value,
1,ALDER CORP,ALDR,4,120,480,
1,CASH ACCOUNT,null,75.5,1,75.5,

2,ALDER CORP,ALDR,6,120,720,
2,BIRCH CORP,BRCH,20,55,1100,


Account Number,Trade Date,Settlement Date,Transaction Type,Transaction Description,Investment Name,Symbol,Shares,\
Share Price,Principal Amount,Commissions and Fees,Net Amount,Accrued Interest,Account Type,
2,2024-01-10,2024-01-12,Buy,Buy,BIRCH CORP,BRCH,20,50,-1000,0,-1000,0,CASH,
"""
DEGIRO = """\
Product,Symbol/ISIN,Amount,Closing,Local value,,Value in EUR
CASH & CASH FUND & FTX CASH (EUR),,,,EUR,"75,50","75,50"
ALDER CORP,XX0000000001,10,"150,00",USD,"1500,00","1200,00"
BIRCH NV,XX0000000002,20,"55,00",EUR,"1100,00","1100,00"
"""
OLDER_DEGIRO = """\
Product,Symbool/ISIN,Aantal,Slotkoers,Lokale waarde,Waarde in EUR
CASH & CASH FUND & FTX CASH (EUR),,,,"EUR 75,50","75,50"
ALDER CORP,XX0000000001,10,"150,00","USD 1500,00","1200,00"
BIRCH NV,XX0000000002,20,"55,00","EUR 1100,00","1100,00"
"""
PORTFOLIO_PERFORMANCE = """\
Bestand;Name;Symbol;Kurs;Marktwert;Anteil in %;Notiz
"";Summe;;;2.375,50;100,00;
10;Alder Corp;ALDR;USD 150,00;1.200,00;50,52;
20;Birch AG;BRCH;55,00;1.100,00;46,31;
"";Girokonto;;;75,50;3,18;
"""


def computed(project, text, options=""):
    outcome = project.write("h.csv", text).run(f"compute h.csv {options}")
    return project.json(f"compute h.csv {options}"), " ".join((outcome.out + outcome.err).split())


@pytest.mark.parametrize("text", [SCHWAB, FIDELITY, ZERODHA, INTERACTIVE_BROKERS, ETRADE, HARGREAVES], ids=range(6))
def test_a_file_with_a_cost_basis_is_a_portfolio(project, text):
    result, said = computed(project, text)
    assert (result["value"], result["level"]) == near((2300, 115))
    assert result["warnings"] == []
    assert "method portfolio, because" in said


@pytest.mark.parametrize("text", [VANGUARD, DEGIRO, OLDER_DEGIRO, PORTFOLIO_PERFORMANCE], ids=range(4))
def test_a_file_without_one_gives_the_value(project, text):
    result, said = computed(project, text, "--method portfolio")
    assert result["value"] == near(2300)
    assert "no cost basis" in said
    assert "cash of 75.50" in said
    assert not [warning for warning in result["warnings"] if "h.csv" in warning]


@pytest.mark.parametrize("text", [SCHWAB, FIDELITY, ETRADE], ids=range(3))
def test_the_cash_that_is_left_out_is_given(project, text):
    assert "cash of 75.50 is left out" in computed(project, text)[1]


def test_one_symbol_in_two_accounts_is_summed(project):
    assert "summed, at their average cost, for ALDR" in computed(project, SCHWAB)[1]


@pytest.mark.parametrize(("cost", "gain", "level"), [(100, 140, 240), (100, 40, 120), (100, "20%", 120)])
def test_the_gain_tells_a_total_from_a_cost_a_share(project, cost, gain, level):
    result, _ = computed(project, f"Symbol,Quantity,Price,Cost Basis,Gain\nA,2,120,{cost},{gain}\n")
    assert (result["level"], result["warnings"]) == (near(level), [])


def test_a_cost_that_only_its_size_tells_is_a_warning(project):
    result, _ = computed(project, "Symbol,Quantity,Price,Cost Basis\nA,50,120,100\n")
    assert result["level"] == near(120)
    assert "the cost of one share, going by its size" in result["warnings"][0]


@pytest.mark.parametrize(
    ("row", "value", "cause"),
    [("1000,99,990,90", 990, "percent of par"), ("2,5.5,1100,5", 1100, "option"), ("10,110,900,100", 1100, "currency")],
)
def test_a_value_that_is_not_quantity_times_price(project, row, value, cause):
    result, _ = computed(project, f"Symbol,Quantity,Price,Market Value,Average Cost\nA,{row}\n")
    assert (result["value"], result["level"]) == near((value, 110))
    assert cause in result["warnings"][0]
    assert "h.csv:2" in result["warnings"][0]


def test_a_price_comes_from_the_value(project):
    assert computed(project, "Ticker,Shares,Current Value,Total Cost\nA,8,1000,800\n")[0]["level"] == near(125)


def test_a_holding_without_a_cost_and_a_short_one_are_said(project):
    rows = "A,10,12,100\nB,10,10,Incomplete\nC,-5,10,-40\n"
    result, _ = computed(project, "Symbol,Quantity,Price,Total Cost\n" + rows)
    assert result["level"] == near(110)
    assert "short position in C" in result["warnings"][0]
    assert "no cost basis for B" in result["warnings"][1]


def test_positions_of_several_dates_are_not_summed(project):
    project.write("h.csv", "Date,Symbol,Shares,Price,Total Cost\n2024-01-02,A,1,10,9\n2024-01-03,A,1,10,9\n")
    assert "holdings of 2 dates" in project.refused("compute h.csv")


def test_a_quantity_that_is_no_number_is_refused(project):
    project.write("h.csv", "Symbol,Quantity,Price,Total Cost\nA,1O,10,90\nB,1,10,9\n")
    assert "h.csv:2" in project.refused("compute h.csv")


def test_positions_beside_a_price_history(project):
    project.write("h.csv", ZERODHA).index(
        "method: portfolio\nconstituents: h.csv", "date,ALDR,BRCH\n2024-01-02,50,25\n2024-01-03,60,30\n"
    )
    assert project.json("compute --strict")["level"] == near(120)


def test_shares_are_a_portfolios_quantities(project):
    result, _ = computed(project, "symbol,shares,base_price,price\nA,3,10,12\n", "--method portfolio")
    assert (result["value"], result["level"]) == near((36, 120))


def test_a_scale_in_a_name_counts(project):
    result, _ = computed(project, "Ticker,Shares,Market Value ($000),Average Cost\nA,80,10,100\n")
    assert (result["value"], result["level"]) == near((10_000, 125))


def test_a_textbook_table_with_a_total_cost_is_no_portfolio(project):
    result, _ = computed(project, "Product,P0,Q0,P1,Q1,Total cost\nBread,2,10,3,10,30\nMilk,1,10,1,10,10\n")
    assert result["method"] == "cpi"


def test_vanguards_trades_are_not_taken_for_its_positions(project):
    assert computed(project, VANGUARD)[0]["value"] == near(2300)
