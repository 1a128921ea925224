"""Funds' holdings and exchanges' lists. The layouts are the publishers', and the rows are invented."""

import pytest

from tests.support.project import near

ISHARES = (
    "Ticker,Name,Sector,Asset Class,Market Value,Weight (%),Notional Value,Shares,Price,Location,Exchange,Currency,"
    "FX Rate,Market Currency\n"
)
DATED = 'Fund Holdings as of,"Mar 5, 2024"\n \n'
# In each, OAK is 300 shares at 20, and ELM is 100 at 40.
FUNDS = {
    "SPDR": """Fund Name:,Timber Fund
Ticker Symbol:,TMBR
Holdings:,As of 05-Mar-2024

Name,Ticker,Identifier,SEDOL,Weight,Sector,Shares Held,Local Currency
OAK CORP,OAK,000000AA1,1000001,59.9,-,300.000,USD
ELM INC,ELM,000000BB2,1000002,39.9,-,100.000,USD
NOBODY,NOBODY,-,-,-,-,-,-
US DOLLAR,-,999USDZ92,-,0.2,-,20.000,USD

Past results say nothing of those to come and holdings may change at any time.
""",
    "Invesco": """\
Fund Ticker,Security Identifier,Holding Ticker,Shares/Par Value,MarketValue,Weight,Name,Class of Shares,Sector,Date
TMBR,000000AA1,OAK ,300,"6,000.00",59.9,Oak Corp,Common Stock,Materials,03/05/2024
TMBR,000000BB2,ELM ,100,"4,000.00",39.9,Elm Inc,Common Stock,Materials,03/05/2024
TMBR,000000CC3,TRSY ,15,15.00,0.15,Timber Treasury Portfolio,"Money Market Fund, Taxable",,03/05/2024
TMBR,CASHUSD00,,5,5.00,0.05,Cash/Receivables/Payables,,,03/05/2024
""",
    "ARK": """date,fund,company,ticker,cusip,shares,market value ($),weight (%)
03/05/2024,TMBR,OAK CORP,OAK,000000AA1,300,"$6,000.00",59.88%
03/05/2024,TMBR,ELM INC,ELM,000000BB2,100,"$4,000.00",39.92%
03/05/2024,TMBR,PINE TRSY OBLIG INS,,X9USDPINE,20,$20.40,0.20%
"Investors should read the papers of the fund with care, and all of them, before they buy."
""",
    "Vanguard": """Holdings details

Timber ETF (TMBR)

Equity,as of 2024-03-05

,SEDOL,HOLDINGS,TICKER,% OF FUNDS*,SUB-INDUSTRY,COUNTRY,SECURITYDEPOSITORYRECEIPTTYPE,MARKET VALUE*,SHARES
,1000001,Oak Corp.,OAK,60.00%,Forest Products,US,---,"$6,000.00",300
,1000002,Elm Inc.,ELM,40.00%,Forest Products,US,---,"$4,000.00",100
,1000003,Yew Ltd.,YEW,<0.01%,Forest Products,US,---,---,---

Fixed income,as of 2024-03-05

,SEDOL,HOLDINGS,TICKER,% OF FUNDS*,MARKET VALUE*,FACE AMOUNT,COUPON,MATURITY DATE
,1000004,Aland Bill,B,<0.01%,$0.50,$0.50,<0.01%,06/20/2024

Short-term reserves,as of 2024-03-05

,SEDOL,HOLDINGS,TICKER,% OF FUNDS*,FACE AMOUNT
,---,SPARE1,---,0.02%,$2.00
""",
    "iShares": f"""{DATED}{ISHARES}\
"OAK","OAK CORP","Materials","Equity","6,000.00","60.00","6,000.00","300.00","20.00","Aland","X","USD","1.00","USD"
"ELM","ELM INC","Materials","Equity","4,000.00","40.00","4,000.00","100.00","40.00","Aland","X","USD","1.00","USD"
"USD","USD CASH","Cash and/or Derivatives","Cash","1.00","0.00","1.00","1.00","100.00","Aland","-","USD","1.00","USD"
 \n{DATED}{ISHARES}\
"FIR","FIR CORP","Materials","Equity","9,000.00","90.00","9,000.00","77,000.00","-","Aland","X","USD","-","USD"
""",
}
CLOSES = "date,OAK,ELM\n2024-03-05,20,{}\n2024-03-06,22,{}\n"


def fund(project, text, closes=(40, 40), more=""):
    return project.write("h.csv", text).index(
        f"method: market-cap\nconstituents: h.csv\n{more}", CLOSES.format(*closes)
    )


@pytest.mark.parametrize("publisher", FUNDS)
def test_a_funds_holdings(project, publisher):
    read = fund(project, FUNDS[publisher]).json("read h.csv --strict")
    assert [(own["symbol"], own["shares"]) for own in read["constituents"]] == [("OAK", 300), ("ELM", 100)]
    assert read["understood"]["as_of"] == "2024-03-05"
    assert all(use["left_out_because"] != "not understood" for use in read["columns"])
    assert project.levels("--strict") == near([100, 106])


@pytest.mark.parametrize("publisher", ["Invesco", "ARK", "Vanguard", "iShares"])
def test_market_values_give_the_prices(project, publisher):
    assert project.write("h.csv", FUNDS[publisher]).json("compute h.csv --method price")["level"] == near(30)


@pytest.mark.parametrize("publisher", FUNDS)
@pytest.mark.parametrize(("close", "cause"), [(4000, "pence"), (20, "split"), (50, "currency")])
def test_closes_are_checked_against_the_funds_figures(project, publisher, close, cause):
    warning = fund(project, FUNDS[publisher], (close, close)).warnings()
    assert "ELM" in warning and "OAK" not in warning and cause in warning


def test_the_remedy_for_pence_works(project):
    london = FUNDS["iShares"].replace('"40.00","Aland","X","USD","1.00","USD"', '"40.00","UK","X","USD","0.80","GBP"')
    project.write("fx.csv", "date,currency,rate\n2024-03-05,GBP,1.25\n")
    assert "GBp" in fund(project, london, (3200, 3200), "currency: USD\nfx: fx.csv").warnings()
    project.write("h.csv", london.replace('"GBP"', '"GBp"'))
    assert project.levels("--strict") == near([100, 106])


def test_shares_that_do_not_give_the_stated_weights(project):
    assert "ELM" in fund(project, FUNDS["iShares"].replace('"100.00","40.00"', '"700.00","40.00"')).warnings()


def test_target_weights_beside_shares_are_not_a_funds(project):
    assert fund(project, "symbol,shares,weight\nOAK,300,10\nELM,100,90\n").warnings() == ""


def test_a_weight_below_the_last_digit_comes_from_the_market_value(project):
    project.write("h.csv", FUNDS["Vanguard"].replace("---,---,---", "---,$0.50,2"))
    assert project.rows("read h.csv")[2]["weight"] == "5e-05"


def test_a_large_holding_without_a_ticker_is_a_warning(project):
    assert "ELM INC" in fund(project, FUNDS["ARK"].replace(",ELM,", ",,")).warnings()


def test_holdings_of_several_dates_are_refused(project):
    project.write("h.csv", FUNDS["ARK"].replace("03/05/2024,TMBR,ELM", "03/06/2024,TMBR,ELM"))
    assert "2 dates" in project.refused("read h.csv")


def test_the_nasdaq_screener(project):
    project.write(
        "s.csv",
        """
        Symbol,Name,Last Sale,Net Change,% Change,Market Cap,Country,IPO Year,Volume,Sector,Industry
        OAK,Oak Corp. Common Stock,$20.00,0.50,2.564%,6000.00,Aland,2001,70,Basic Materials,Forest Products
        ELM,Elm Inc. Common Stock,$40.00,-1.00,-2.439%,4000.00,Aland,,90,Basic Materials,Forest Products
        ELM^A,Elm Inc. Preferred Stock,$24.00,0.00,0.00%,,Aland,,5,,
        """,
    )
    assert project.json("compute s.csv --strict")["level"] == near(28)
    assert project.weights("s.csv --method market-cap") == near({"OAK": 60, "ELM": 40})
    assert "ELM^A" in project.warnings("compute s.csv --method market-cap")


def test_the_prices_of_a_day_on_bse(project):
    project.write(
        "EQ050324.CSV",
        """
        SC_CODE,SC_NAME,SC_GROUP,SC_TYPE,OPEN,HIGH,LOW,CLOSE,LAST,PREVCLOSE,NO_TRADES,NO_OF_SHRS,NET_TURNOV,TDCLOINDI
        590001,OAK LTD.    ,A ,Q,19.00,21.00,18.00,20.00,20.10,19.50,10,500,10000.00,
        590002,ELM LTD.    ,B ,Q,41.00,42.00,39.00,40.00,39.90,41.50,20,100,4000.00,
        990003,8ELM29      ,F ,D,990.00,999.00,990.00,995.00,995.00,990.00,1,1,995.00,
        """,
    )
    assert project.json("compute EQ050324.CSV --strict")["level"] == near(30)


def test_the_list_of_securities_on_bse(project):
    project.write(
        "Equity.csv",
        """
        Security Code,Issuer Name,Security Id,Security Name,Status,Group,Face Value,ISIN No,Industry,Instrument
        590001,Oak Limited,OAK,OAK LTD.,Active,A ,2.00,INE000A00001,Timber,Equity
        590002,Elm Limited,ELM,ELM LTD.,Active,B ,10.00,INE000A00002,Timber,Equity
        """,
    )
    assert [row["symbol"] for row in project.rows("read Equity.csv --strict")] == ["OAK", "ELM"]


@pytest.mark.parametrize(
    "header",
    [
        "股票代码,名称,最新价,总股本",
        "銘柄コード,銘柄名,株価,発行済株式数",
        "종목코드,종목명,현재가,상장주식수",
        "Kod,Spółka,Cena,Liczba akcji",
        "Hisse Kodu,Şirket,Kapanış,Pay Sayısı",
        "Código,Empresa,Preço,Número de ações",
        "Codice,Società,Prezzo,Numero di azioni",
        "Symbool,Naam,Koers,Aantal aandelen",
        "Stock,Company,Price per share ($),No. of shares (in millions)",
    ],
)
def test_names_of_columns(project, header):
    project.write("m.csv", f"{header}\nOAK,Oak,20,300\nELM,Elm,40,100\n")
    assert project.weights("m.csv --divisor 1 --strict") == near({"OAK": 60, "ELM": 40})


def test_an_unknown_column_that_may_count_is_a_warning_until_it_is_named_or_ignored(project):
    project.write("m.csv", "symbol,price,Units in issue,P/E\nOAK,20,300,9\nELM,40,100,12\n")
    assert "Units in issue" in project.refused("compute m.csv --strict", code=3)
    assert project.weights("m.csv --strict --set 'columns={ignore: [Units in issue]}'")["ELM"] == near(200 / 3)
    assert project.weights("m.csv --strict --divisor 1 --set 'columns={shares: Units in issue}'")["ELM"] == near(40)


def test_only_a_field_that_no_stock_method_would_use_is_a_warning(project):
    project.write("m.csv", "symbol,base_price,price,shares,float\nOAK,20,22,300,0.5\nELM,40,40,100,1\n")
    assert project.warnings("compute m.csv --method price") == ""
    assert "takes no shares" in project.warnings("compute m.csv --method cpi")
    project.index("method: equal\nconstituents: [{symbol: A, base_price: 1, price: 2, base_quantity: 5}]")
    assert "takes no base_quantity" in project.warnings()


def test_a_currency_column_mends_pence_in_a_file_that_had_none(project):
    rows = FUNDS["ARK"].splitlines()
    text = "\n".join(f"{row},{currency}" for row, currency in zip(rows, ("currency", "USD", "GBp")))
    project.write("fx.csv", "date,currency,rate\n2024-03-05,GBP,1.25\n")
    assert fund(project, text, (3200, 3200), "currency: USD\nfx: fx.csv").levels("--strict") == near([100, 106])


def test_closes_of_another_date_are_questioned_only_if_far_off(project):
    earlier = FUNDS["ARK"].replace("03/05/2024", "01/16/2024")
    assert fund(project, earlier, (60, 60)).warnings() == ""
    assert "pence" in fund(project, earlier, (6000, 6000)).warnings()
    assert fund(project, earlier, (6000, 6000)).warnings("compute --method equal") == ""


@pytest.mark.parametrize("publisher", ["Vanguard", "iShares", "ARK"])
def test_a_large_file_gives_what_a_small_one_does(project, publisher):
    lines = FUNDS[publisher].splitlines(keepends=True)
    first = next(n for n, line in enumerate(lines) if "OAK" in line)
    more = [lines[first].replace("OAK", f"OAK{n}") for n in range(1500)]
    project.write("h.csv", "".join([*lines[:first], *more, *lines[first:]]))
    symbols = [row["symbol"] for row in project.rows("read h.csv --strict")]
    assert symbols == [*(f"OAK{n}" for n in range(1500)), "OAK", "ELM"]


def listed(project):
    return [row["symbol"] for row in project.rows("read list.csv")]


@pytest.mark.parametrize(
    ("first", "volume", "is_member"), [("WOOD 50", 60, False), ("WOOD 50", 9, True), ("OAK B", 60, True)]
)
def test_the_index_above_its_members_is_none_of_them(project, first, volume, is_member):
    members = "".join(f"TREE{letter},20,10\n" for letter in "ABCDEF")
    project.write("list.csv", f"SYMBOL,LTP,VOLUME (shares)\n{first},9000,{volume}\n{members}")
    assert (first in listed(project)) == is_member


def test_a_sector_may_say_that_a_row_is_cash(project):
    header = "Security Name,Industry Name,Shares/Par Value,Base Market Value,Percent of Fund\n"
    project.write("list.csv", header + "OAK,WOOD,300,6000,60\nELM,WOOD,100,3000,30\nBILL,CASH EQUIVALENT,700,1000,10\n")
    assert listed(project) == ["OAK", "ELM"]


def test_a_column_of_several_currencies_is_not_passed_over(project):
    project.write("list.csv", "Symbol,Quoted in,Last\nOAK,EUR,20\nELM,NOK,400\n")
    assert "columns: {currency: Quoted in}" in project.json("compute list.csv")["warnings"][0]
    rows = project.rows("read list.csv --set 'columns={currency: Quoted in}'")
    assert [row["currency"] for row in rows] == ["EUR", "NOK"]


def test_weights_on_one_date_are_a_list(project):
    project.write("list.csv", "日付,コード,TOPIXに占める個別銘柄のウエイト\n20240430,1111,60%\n20240430,2222,40%\n")
    assert [row["weight"] for row in project.rows("read list.csv")] == ["0.6", "0.4"]


def test_bars_without_dates_are_no_members(project):
    project.write("list.csv", ",Open,High,Low,Close\n,10,12,9,11\n,11,13,10,12\n")
    assert "no dates" in project.refused("returns list.csv")


def test_a_funds_options_are_no_members(project):
    rows = "OAK,0.6,Oak,20\nOAK C25,-1E-04,Oak - CALL Option,0.5\nELM,0.4,Elm,40\n"
    project.write("list.csv", "TICKER,PORTFOLIO_MWEIGHT,SECURITY_NAME,LAST_PRICE\n" + rows)
    assert listed(project) == ["OAK", "ELM"]


def test_narrow_tables_with_titles_under_a_list_are_left_out(project):
    rows = "X,2024-03-05,OAK,Oak,60,900,3\nX,2024-03-05,ELM,Elm,40,700,4\n"
    under = "\n\ncursor\n\nINDEX,TOTAL\n0,2\n\ndates\n\nfrom,till\n2001-01-03,2024-03-05\n"
    project.write("list.csv", "indexid,tradedate,ticker,name,weight,value,num_trades\n" + rows + under)
    assert listed(project) == ["OAK", "ELM"]


def test_a_member_under_its_symbol_keeps_its_name(project):
    project.index("method: price\nconstituents: {A: {name: Apples, price: 3}}")
    assert [(own["symbol"], own["name"]) for own in project.json()["constituents"]] == [("A", "Apples")]


def test_members_whose_company_is_missing_are_not_one_company(project):
    project.write("m.csv", "symbol,company\nOAK,N/A\nELM,N/A\nASH,Ash\n")
    project.index("method: equal\nconstituents: m.csv", "date,OAK,ELM,ASH\n2024-01-02,10,10,10\n2024-01-03,10,10,13\n")
    assert project.json()["level"] == near(110)
