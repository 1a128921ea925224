"""One invented account in each broker's layout.

1,000 is paid in, 8 ALDR are bought at 100 with a fee of 2, they pay 10 with 1.50 withheld, and 3 are sold at 110 with a
fee of 1.
"""
# ruff: noqa: E501

import json

import pytest

from tests.support.project import near

PRICES = "date,{}\n2024-01-16,100\n2024-01-17,110\n2024-01-18,110\n"
ISIN = "XX0000000001"

WHOLE = {
    "Schwab": """
        "Transactions  for account XXXX-0000 as of 01/19/2024"
        "Date","Action","Symbol","Description","Quantity","Price","Fees & Comm","Amount",
        "01/18/2024","Sell","ALDR","ALDER CORP","3","$110.00","$1.00","$329.00",
        "01/18/2024 as of 01/17/2024","NRA Tax Adj","ALDR","ALDER CORP","","","","-$1.50",
        "01/17/2024","Qualified Dividend","ALDR","ALDER CORP","","","","$10.00",
        "01/16/2024","Buy","ALDR","ALDER CORP","8","$100.00","$2.00","-$802.00",
        "01/16/2024","MoneyLink Transfer","","Tfr BANK","","","","$1,000.00",
        Transactions Total,"","","","","","","$535.50",
    """,
    "Fidelity": """
        Brokerage

        Run Date,Action,Symbol,Security Description,Security Type,Quantity,Price ($),Commission ($),Fees ($),Amount ($)
         01/18/2024, YOU SOLD ALDER TAX FREE (ALDR) (Cash), ALDR, ALDER TAX FREE,Cash,-3,110,0.9,0.1,329
         01/18/2024, FOREIGN TAX PAID as of 01/17/2024 ALDER (ALDR) (Cash), ALDR, ALDER,Cash,,,,,-1.5
         01/17/2024, DIVIDEND RECEIVED ALDER TAX FREE (ALDR) (Cash), ALDR, ALDER TAX FREE,Cash,0.000,,,,10
         01/16/2024, REDEMPTION FROM CORE ACCOUNT MONEY (SPAXX) (Cash), SPAXX, MONEY,Cash,-802,1,,,802
         01/16/2024, YOU BOUGHT ALDER TAX FREE (ALDR) (Cash), ALDR, ALDER TAX FREE,Cash,8,100,2,,-802
         01/16/2024, Electronic Funds Transfer Received (Cash), , No Description,Cash,,,,,1000

        "This file is for information."
        Date downloaded 01/19/2024 3:00 pm
    """,
    "Vanguard": """
        Account Number,Investment Name,Symbol,Shares,Share Price,Total Value,
        1,ALDER CORP,ALDR,5,110,550,


        Account Number,Trade Date,Transaction Type,Symbol,Shares,Share Price,Principal Amount,Commission Fees,Net Amount,
        1,2024-01-17,Dividend,ALDR,0.00000,1.0,10,0.0,10,
        1,2024-01-17,Withholding,ALDR,0.00000,0.0,-1.5,0.0,-1.5,
        1,2024-01-18,Sell,ALDR,-3.00000,110,329,1.0,329,
        1,2024-01-16,Buy,ALDR,8.00000,100,-802,2.0,-802,
        1,2024-01-16,Funds Received,,0.00000,1.0,1000,0.0,1000,
        1,2024-01-16,Sweep in,VMFXX,0.00000,1.0,-198,0.0,-198,
    """,
    "Robinhood": """
        "Activity Date","Process Date","Settle Date","Instrument","Description","Trans Code","Quantity","Price","Amount"
        "1/18/2024","1/18/2024","1/22/2024","ALDR","Alder
        CUSIP: 000000001","Sell","3","$110.00","$329.00"
        "1/17/2024","1/17/2024","1/17/2024","ALDR","Foreign tax","DTAX","","","($1.50)"
        "1/17/2024","1/17/2024","1/17/2024","ALDR","Cash Div","CDIV","","","$10.00"
        "1/16/2024","1/16/2024","1/18/2024","ALDR","Alder","Buy","4","$100.00","($401.00)"
        "1/16/2024","1/16/2024","1/18/2024","ALDR","Alder","Buy","4","$100.00","($401.00)"
        "1/16/2024","1/16/2024","1/16/2024","","ACH Deposit","ACH","","","$1,000.00"
        "","","","","","","","","","This is for information."
    """,
    "Interactive Brokers' statement": f"""
        Statement,Header,Field Name,Field Value
        Statement,Data,Title,Activity Statement
        Trades,Header,DataDiscriminator,Asset Category,Currency,Symbol,Date/Time,Quantity,T. Price,Proceeds,Comm/Fee,Basis
        Trades,Data,Order,Stocks,USD,ALDR,"2024-01-16, 09:30:00",8,100,-800,-2,802
        Trades,Data,Trade,Stocks,USD,ALDR,"2024-01-16, 09:30:00",8,100,-800,-2,802
        Trades,Data,Order,Stocks,USD,ALDR,"2024-01-18, 09:30:00",-3,110,330,-1,-300.75
        Trades,Data,ClosedLot,Stocks,USD,ALDR,2024-01-16,3,100.25,,,300.75
        Trades,SubTotal,,Stocks,USD,ALDR,,5,,-470,-3,501.25
        Deposits & Withdrawals,Header,Currency,Settle Date,Description,Amount
        Deposits & Withdrawals,Data,USD,2024-01-16,Electronic Fund Transfer,1000
        Deposits & Withdrawals,Data,Total,,,1000
        Dividends,Header,Currency,Date,Description,Amount
        Dividends,Data,USD,2024-01-17,ALDR({ISIN}) Cash Dividend USD 1.25 per Share (Ordinary Dividend),10
        Withholding Tax,Header,Currency,Date,Description,Amount,Code
        Withholding Tax,Data,USD,2024-01-17,ALDR({ISIN}) Cash Dividend USD 1.25 per Share - US Tax,-1.5,
    """,
    "Interactive Brokers' query": f"""
        "Buy/Sell","TradeDate","ISIN","Quantity","TradePrice","TradeMoney","CurrencyPrimary","IBCommission"
        "BUY","20240116","{ISIN}","8","100","800","USD","-2"
        "SELL","20240118","{ISIN}","-3","110","-330","USD","-1"
        "Type","SettleDate","ISIN","Description","Amount","CurrencyPrimary"
        "Withholding Tax","20240117","{ISIN}","ALDR({ISIN}) CASH DIVIDEND - US TAX","-1.5","USD"
        "Dividends","20240117","{ISIN}","ALDR({ISIN}) CASH DIVIDEND (Ordinary Dividend)","10","USD"
        "Deposits/Withdrawals","20240116","","CASH RECEIPTS","1000","USD"
    """,
    "Trading 212": f"""
        Action,Time,ISIN,Ticker,No. of shares,Price / share,Currency (Price / share),Total (USD),Withholding tax,Finra fee
        Deposit,2024-01-16 10:00:00,,,,,,1000.00,,
        Market buy,2024-01-16 14:30:03.613,{ISIN},ALDR,8,100.00,USD,802.00,,2.00
        Dividend (Ordinary),2024-01-17 10:15:07,{ISIN},ALDR,8,1.0625,USD,8.50,1.50,
        Limit sell,2024-01-18 14:30:05+00:00,{ISIN},ALDR,3,110.00,USD,329.00,,1.00
    """,
    "DEGIRO's account": f"""
        Datum,Tijd,Valutadatum,Product,ISIN,Omschrijving,FX,Mutatie,,Saldo,,Order Id
        18-01-2024,16:55,18-01-2024,ALDER,{ISIN},DEGIRO Transactiekosten en/of kosten,,EUR,"-1,00",EUR,"535,50",b-
        ,,,,,,,,,,,2
        18-01-2024,16:55,18-01-2024,ALDER,{ISIN},"Verkoop 3 @ 110 EUR",,EUR,"330,00",EUR,"536,50",b-2
        17-01-2024,09:05,17-01-2024,ALDER,{ISIN},Dividend,,EUR,"10,00",EUR,"206,50",
        17-01-2024,09:05,17-01-2024,ALDER,{ISIN},Dividendbelasting,,EUR,"-1,50",EUR,"196,50",
        16-01-2024,18:33,16-01-2024,,,Degiro Cash Sweep Transfer,,EUR,"802,00",EUR,"198,00",
        16-01-2024,16:55,16-01-2024,ALDER,{ISIN},DEGIRO Transactiekosten en/of kosten,,EUR,"-2,00",EUR,"198,00",a-1
        16-01-2024,16:55,16-01-2024,ALDER,{ISIN},"Koop 8 ALDER@100,0 EUR ({ISIN})",,EUR,"-800,00",EUR,"200,00",a-1
        16-01-2024,09:51,16-01-2024,,,iDEAL Deposit,,EUR,"1000,00",EUR,"1000,00",
    """,
    "Revolut": """
        Date,Ticker,Type,Quantity,Price per share,Total Amount,Currency,FX Rate
        2024-01-16T08:23:08.459586Z,,CASH TOP-UP,,,"$1,000",USD,1.1
        2024-01-16T14:30:10.514Z,ALDR,BUY - MARKET,8,$100,$802,USD,1.1
        2024-01-17T08:40:00.835101Z,ALDR,DIVIDEND,,,USD 10,USD,1.1
        2024-01-17T08:41:00Z,ALDR,DIVIDEND TAX (CORRECTION),,,USD -1.50,USD,1.1
        2024-01-17T09:06:58Z,ALDR,TRANSFER FROM REVOLUT TRADING LTD TO REVOLUT SECURITIES EUROPE UAB,8,,$0,USD,1.1
        2024-01-18T14:30:00.797Z,ALDR,SELL - LIMIT,3,$110,$329,USD,1.1
    """,
    "Portfolio Performance": f"""
        Datum;Typ;Wert;Buchungswährung;Gebühren;Steuern;Stück;ISIN;WKN;Ticker-Symbol;Wertpapiername;Notiz
        2024-01-16T00:00;Einlage;1.000,00;EUR;;;;;;;;
        2024-01-16T00:00;Kauf;802,00;EUR;2,00;0,00;8;{ISIN};;ALDR;Alder;
        2024-01-17T00:00;Dividende;8,50;EUR;0,00;1,50;8;{ISIN};;ALDR;Alder;
        2024-01-18T00:00;Verkauf;-329,00;EUR;1,00;0,00;3;{ISIN};;ALDR;Alder;
    """,
    "an unlisted broker": """
        Date;Transaction;Symbol;Quantity;Unit price;Costs;Tax;Net Amount;Balance;Status
        18.01.2024;Sale;ALDR;3;110,00;1,00;;329,00;535,50;Executed
        18.01.2024;Sale;ALDR;5;110,00;1,00;;549,00;535,50;Cancelled
        17.01.2024;Dividend;ALDR;;;;1,50;8,50;206,50;Executed
        16.01.2024;Purchase;ALDR;8;100,00;2,00;;-802,00;198,00;Executed
        16.01.2024;Deposit;;;;;;1.000,00;1.000,00;Executed
    """,
}
ACTIVITIES = [("2024-01-15T23:00:00.000Z", "BUY", 8, 100, 2), ("2024-01-18T00:00:00.000Z", "SELL", 3, 110, 1)]
TRADES_ALONE = {
    "DEGIRO's trades": f"""
        Date,Time,Product,ISIN,Quantity,Price,,Local value,,Value,,Transaction and/or third,,Total,,Order ID
        18-01-2024,16:55,ALDER,{ISIN},-3,110.00,EUR,330.00,EUR,330.00,EUR,-1.00,EUR,329.00,EUR,b-2
        16-01-2024,16:55,ALDER,{ISIN},8,100.00,EUR,-800.00,EUR,-800.00,EUR,-2.00,EUR,-802.00,EUR,a-1
    """,
    "Yahoo": """
        Symbol,Current Price,Date,Time,Volume,Trade Date,Purchase Price,Quantity,Commission,Comment
        ALDR,110,2024/01/19,16:00 EST,1000,20240118,110,-3,1,
        ALDR,110,2024/01/19,16:00 EST,1000,20240116,100,8,2,
        WTCH,50,2024/01/19,16:00 EST,1000,,,,,
    """,
    "Ghostfolio's table": """
        Date,Code,DataSource,Currency,Price,Quantity,Action,Fee,Note
        16-01-2024,ALDR,YAHOO,USD,100,8,buy,2,
        20240118,ALDR,YAHOO,USD,110,3,sell,1,
    """,
    "Ghostfolio's export": json.dumps(
        {
            "activities": [
                dict(zip(("date", "type", "quantity", "unitPrice", "fee"), own), symbol="ALDR") for own in ACTIVITIES
            ]
        }
    ),
}


def open_account(project, history, settings=""):
    symbol = "ALDR" if "ALDR" in history else ISIN
    return project.write("t.csv", history).index(f"method: portfolio\nevents: t.csv\n{settings}", PRICES.format(symbol))


@pytest.mark.parametrize("history", WHOLE.values(), ids=WHOLE)
def test_a_whole_history_gives_the_accounts_own_figures(project, history):
    result = open_account(project, history, "cash: true").json("compute --strict")
    assert [result[field] for field in ("cash", "income", "fees", "tax")] == near([535.5, 10, 3, 1.5])
    assert result["level"] == near((535.5 + 550) / 10)
    assert result["constituents"][0]["cost"] == near(802 * 5 / 8)


@pytest.mark.parametrize("history", WHOLE.values(), ids=WHOLE)
def test_without_cash_it_gives_the_holdings_return(project, history):
    assert open_account(project, history).column("total_return", "history --strict") == near([100, 111.25, 111.25])


@pytest.mark.parametrize("history", TRADES_ALONE.values(), ids=TRADES_ALONE)
def test_a_list_of_trades(project, history):
    result = open_account(project, history).json("compute --strict")
    assert (result["value"], result["net_return"]) == near((550, 110 * 800 / 802 * 879 / 880))


@pytest.mark.parametrize("history", [*WHOLE.values(), *TRADES_ALONE.values()], ids=[*WHOLE, *TRADES_ALONE])
def test_what_read_prints_is_a_ledger_with_the_same_result(project, history):
    expected = open_account(project, history).json()
    # Vanguard's file starts with its positions, which is what it stands for as a basket.
    if history is not WHOLE["Vanguard"]:
        assert project.json("compute t.csv --prices p.csv")["net_return"] == near(expected["net_return"])
    project.write("own.csv", project.run("read t.csv --as events -f csv").out)
    if ISIN in project.read("p.csv") or ISIN not in project.read("own.csv"):
        assert project.json("compute --strict --set events=own.csv")["net_return"] == near(expected["net_return"])


@pytest.mark.parametrize(
    ("word", "action"),
    [
        ("Credit Interest", "interest"),
        ("Wire Fee", "fee"),
        ("Wire Received", "deposit"),
        ("Pr Yr Cash Div", "dividend"),
    ],
)
def test_the_longest_phrase_says_what_a_row_is(project, word, action):
    project.write("t.csv", f"Date,Action,Symbol,Quantity,Fees & Comm,Amount\n01/16/2024,{word},ALDR,,,$5.00\n")
    assert [row["action"] for row in project.rows("read t.csv --as events")] == [action]


def test_zerodhas_fills_and_symbols(project):
    history = """
        symbol,isin,trade_date,exchange,segment,series,trade_type,auction,quantity,price,trade_id,order_id
        ALDR,XX0000000001,2024-01-16,NSE,EQ,EQ,buy,false,4.000000,100.000000,1,9
        ALDR,XX0000000001,2024-01-16,NSE,EQ,EQ,buy,false,4.000000,100.000000,2,9
    """
    project.write("t.csv", history).index("method: portfolio\nevents: t.csv", PRICES.format("ALDR.NS"))
    assert project.json("compute --strict")["value"] == near(880)


def test_degiros_two_files_count_each_trade_and_fee_once(project):
    project.write("trades.csv", TRADES_ALONE["DEGIRO's trades"])
    result = open_account(project, WHOLE["DEGIRO's account"], "cash: true").json(
        "compute --set events=[trades.csv,t.csv]"
    )
    assert (result["cash"], result["fees"]) == near((535.5, 3))


def test_an_isin_can_be_given_its_symbol(project):
    project.write("t.csv", TRADES_ALONE["DEGIRO's trades"])
    project.index(f"method: portfolio\nevents: {{path: t.csv, symbols: {{{ISIN}: ALDR}}}}", PRICES.format("ALDR"))
    assert project.json("compute --strict")["value"] == near(550)


def test_an_account_in_euros_with_prices_in_dollars(project):
    history = """
        Action,Time,Ticker,No. of shares,Price / share,Currency (Price / share),Total (EUR),Currency conversion fee (EUR)
        Deposit,2024-01-16 10:00:00,,,,,500.00,
        Market buy,2024-01-16 14:30:03,ALDR,8,100.00,USD,401.00,1.00
        Dividend (Ordinary),2024-01-17 10:15:07,ALDR,8,1.00,USD,4.00,
    """
    in_dollars = open_account(project, history).json("compute --strict")
    assert (in_dollars["value"], in_dollars["fees"], in_dollars["income"]) == near((880, 2, 8))
    project.write("fx.csv", "date,currency,rate\n2024-01-16,USD,0.5\n")
    in_euros = open_account(project, history, "cash: true\ncurrency: EUR\nfx: fx.csv").json("compute --strict")
    assert (in_euros["cash"], in_euros["value"]) == near((103, 543))
