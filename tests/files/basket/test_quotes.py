"""Exchange rates in either direction. The rupee falls from 80 to 100 for a dollar."""

import pytest

from tests.support.project import near, table

PER_DOLLAR, PER_RUPEE = (80, 100), (0.0125, 0.01)


def in_dollars(project, fx, members="{A: {currency: INR}}"):
    basket = f"method: price\ncurrency: USD\nfx: {fx}\nconstituents: {members}"
    return project.index(basket, table("A,B", "800,1", "800,1"))


def long(code, rates):
    return table("currency,rate", *(f"{code},{rate}" for rate in rates))


@pytest.mark.parametrize(
    ("content", "quote"),
    [
        (table("rate", *PER_DOLLAR), "INR per USD"),
        (table("rate", *PER_RUPEE), "usd per inr"),
        (table("INR,JPY", "80,1", "100,1"), "INR per USD"),
        (table("INR,JPY", "80,1", "100,1"), "units per USD"),
        (table("INR", *PER_RUPEE), "USD per unit"),
        (long("INR", PER_DOLLAR), "per USD"),
        (long("INR", PER_DOLLAR), "INR per USD"),
        (long("INR", PER_RUPEE), "USD per INR"),
        (table("inr_per_usd", *PER_DOLLAR), None),
        (table("USD per INR", *PER_RUPEE), None),
        (table("DEXINUS", *PER_DOLLAR), None),
        (table("INR=X", *PER_DOLLAR), None),
        (table("INRUSD=X", *PER_RUPEE), None),
        (table("DEXINUS,DEXUSEU", "80,1.1", "100,1.2"), None),
    ],
)
def test_each_way_to_say_which_way(project, content, quote):
    project.write("fx.csv", content)
    assert in_dollars(project, f"{{path: fx.csv, quote: {quote}}}" if quote else "fx.csv").levels("--strict") == near(
        [10, 8]
    )


@pytest.mark.parametrize("name", ["rate", "USD/INR", "USDINR", "INR", "Close"])
def test_an_unclear_direction_asks_for_the_quote(project, name):
    assert "quote" in in_dollars(project.write("fx.csv", table(name, *PER_DOLLAR)), "fx.csv").refused("compute")


@pytest.mark.parametrize(
    ("quote", "words"),
    [("USD per INR", "is INR per USD, and the quote says"), ("USD/INR", "write it like INR per USD")],
)
def test_a_quote_that_cannot_be_right(project, quote, words):
    project.write("fx.csv", table("inr_per_usd", *PER_DOLLAR))
    assert words in in_dollars(project, f"{{path: fx.csv, quote: {quote}}}").refused("compute")


BARS = "2024-01-02,80,80,80,80{0}\n2024-01-03,100,100,100,100{1}\n"
# By file name, in their publishers' layouts.
DOWNLOADS = {
    "INR=X.csv": "Date,Open,High,Low,Close,Adj Close,Volume\n" + BARS.format(",80,0", ",100,0"),
    "usdinr_d.csv": "Data,Otwarcie,Najwyzszy,Najnizszy,Zamkniecie\n" + BARS.format("", ""),
    "USD_INR Historical Data.csv": '"Date","Price","Open","High","Low","Change %"\n'
    '"Jan 03, 2024","100.00","80.00","100.00","80.00","25.00%"\n'
    '"Jan 02, 2024","80.00","80.00","80.00","80.00","0.00%"\n',
    "FRB_H10.csv": '"Series Description","Euro-Area Euro","Indian Rupee"\n"Unit:","Currency","Currency"\n'
    '"Multiplier:","1","1"\n"Currency:","EUR","INR"\n'
    '"Unique Identifier: ","H10/H10/RXI$US_N.B.EU","H10/H10/RXI_N.B.IN"\n"Time Period","RXI$US_N.B.EU","RXI_N.B.IN"\n'
    "2024-01-01,ND,ND\n2024-01-02,1.1,80\n2024-01-03,1.2,100\n",
    "valet.csv": '"SERIES"\n"id","label","description"\n"FXINRCAD","INR/CAD","Rupee"\n"FXUSDCAD","USD/CAD","Dollar"\n\n'
    '"OBSERVATIONS"\n"date","FXINRCAD","FXUSDCAD"\n"2024-01-02","0.015","1.2"\n"2024-01-03","0.013","1.3"\n',
    "f11.1-data.csv": "F11.1  EXCHANGE RATES\nTitle,A$1=USD,Trade-weighted Index May 1970 = 100,A$1=INR\n"
    "Frequency,Daily,Daily,Daily\nUnits,USD,Index,INR\n\n\nSource,WM/Reuters,RBA,RBA\nSeries ID,FXRUSD,FXRTWI,FXRIRE\n"
    "02-Jan-2024,0.5,60,40\n03-Jan-2024,0.6,61,60\n",
}


@pytest.mark.parametrize("name", DOWNLOADS)
def test_a_download_that_says_which_way(project, name):
    assert in_dollars(project.write(name, DOWNLOADS[name]), name).levels("--strict") == near([10, 8])


@pytest.mark.parametrize("name", list(DOWNLOADS)[:4])
def test_a_download_that_is_quoted_upside_down(project, name):
    in_dollars(project.write(name, DOWNLOADS[name]), f"{{path: {name}, quote: USD per INR}}")
    assert "is INR per USD, and the quote says" in project.refused("compute")


def test_a_chosen_column_is_checked_against_the_quote(project):
    project.write("fx.csv", table("inr_per_usd,other", "80,1", "100,1"))
    in_dollars(project, "{path: fx.csv, columns: {close: inr_per_usd}, quote: USD per INR}")
    assert "is INR per USD, and the quote says" in project.refused("compute")


@pytest.mark.parametrize(("row", "is_doubted"), [("0.85,160", False), ("1.3,0.007", True)])
def test_columns_under_codes_that_cannot_be_the_ecbs(project, row, is_doubted):
    project.write("fx.csv", table("GBP,JPY", row, row))
    project.index("method: price\ncurrency: JPY\nfx: fx.csv\nconstituents: {A: {currency: GBP}}", table("A", 10, 10))
    assert ("a euro has never been worth 1.3 GBP" in project.warnings()) == is_doubted


def test_a_file_for_each_currency(project):
    project.write("inr.csv", table("rate", *PER_DOLLAR)).write("gbp.csv", table("rate", 0.02, 0.03))
    fx = "[{path: inr.csv, quote: INR per USD}, {path: gbp.csv, quote: USD per GBp}]"
    assert in_dollars(project, fx, "{A: {currency: INR}, B: {currency: GBP}}").levels() == near([6, 5.5])


def test_one_column_under_a_code_is_the_ecbs_with_a_warning(project):
    project.write("fx.csv", table("USD", 1.25, 2))
    project.index("method: price\ncurrency: EUR\nfx: fx.csv\nconstituents: {A: {currency: USD}}", table("A", 10, 10))
    assert project.levels() == near([8, 5])
    assert "set quote: USD per EUR" in project.warnings()
