"""A portfolio takes a symbol's currency from its prices. All figures are invented."""

import pytest

from tests.support.project import ledger, near

BASKET = "method: portfolio\ncurrency: EUR\nfx: fx.csv\n"
HELD = "constituents: [{symbol: A, quantity: 1}, {symbol: B, quantity: 1, currency: EUR}]"
RATES = "date,currency,rate\n2024-01-02,USD,0.5\n2024-01-03,USD,0.8\n"
ROWS = [(day, symbol, code) for day in ("2024-01-02", "2024-01-03") for symbol, code in (("A", "USD"), ("B", "EUR"))]
IN_A_COLUMN = "date,symbol,close,currency\n" + "".join(f"{day},{symbol},100,{code}\n" for day, symbol, code in ROWS)
ON_THE_FIGURES = "date,symbol,close\n" + "".join(f"{day},{symbol},100 {code}\n" for day, symbol, code in ROWS)
WIDE = "date,A,B\n2024-01-02,USD 100,EUR 100\n2024-01-03,USD 100,EUR 100\n"
# Too large to be read by row.
LARGE = ON_THE_FIGURES + "".join(f"2024-01-03,S{n},100 USD\n" for n in range(5000))


@pytest.mark.parametrize("prices", [IN_A_COLUMN, ON_THE_FIGURES, WIDE, LARGE], ids=range(4))
def test_the_prices_give_the_currency(project, prices):
    result = project.write("fx.csv", RATES).index(BASKET + HELD, prices).json("compute --strict")
    assert (result["value"], result["level"]) == near((180, 120))


def test_a_folder_of_files(project):
    for symbol, code in (("A", "USD"), ("B", "EUR")):
        project.write(f"p/{symbol}.csv", f"date,close,currency\n2024-01-02,100,{code}\n2024-01-03,100,{code}\n")
    assert project.write("fx.csv", RATES).index(f"{BASKET}prices: p\n{HELD}").json()["value"] == near(180)


def test_the_prices_beat_the_first_purchase(project):
    project.write("fx.csv", RATES).index(BASKET, IN_A_COLUMN, ledger("shares,price,currency", "2,buy,A,1,50,EUR"))
    assert project.json()["value"] == near(80)


def test_the_currency_follows_a_rename(project):
    prices = "date,symbol,close,currency\n2024-01-02,A,100,\n2024-01-03,N,100,USD\n"
    basket = BASKET + "constituents: [{symbol: A, quantity: 1}]"
    project.write("fx.csv", RATES).index(basket, prices, ledger("other", "3,rename,A,N"))
    assert project.json()["level"] == near(160)


def test_the_constituents_beat_the_prices_with_a_warning(project):
    basket = BASKET + "constituents: [{symbol: A, quantity: 1, currency: EUR}]"
    result = project.write("fx.csv", RATES).index(basket, IN_A_COLUMN).json()
    assert result["value"] == near(100)
    assert "marked USD" in result["warnings"][0]


def test_one_symbol_in_two_currencies_is_refused(project):
    project.write("fx.csv", RATES).index(BASKET + HELD, IN_A_COLUMN + "2024-01-04,A,80,EUR\n")
    assert "A has prices in EUR, USD" in project.refused("compute")


def test_other_methods_take_the_prices_as_they_stand(project):
    project.write("fx.csv", RATES).index("method: price\ncurrency: EUR\nfx: fx.csv", IN_A_COLUMN)
    assert project.levels() == near([100, 100])
    assert "taken as one currency" in project.warnings()
