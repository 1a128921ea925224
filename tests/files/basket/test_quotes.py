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


def test_a_file_for_each_currency(project):
    project.write("inr.csv", table("rate", *PER_DOLLAR)).write("gbp.csv", table("rate", 0.02, 0.03))
    fx = "[{path: inr.csv, quote: INR per USD}, {path: gbp.csv, quote: USD per GBp}]"
    assert in_dollars(project, fx, "{A: {currency: INR}, B: {currency: GBP}}").levels() == near([6, 5.5])


def test_one_column_under_a_code_is_the_ecbs_with_a_warning(project):
    project.write("fx.csv", table("USD", 1.25, 2))
    project.index("method: price\ncurrency: EUR\nfx: fx.csv\nconstituents: {A: {currency: USD}}", table("A", 10, 10))
    assert project.levels() == near([8, 5])
    assert "set quote: USD per EUR" in project.warnings()
