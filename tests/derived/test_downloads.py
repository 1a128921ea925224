"""Rates and levels in their publishers' layouts. The figures are invented."""

import pytest

from tests.support.project import near

EXCESS = "method: excess\nunderlying: u.csv\nrate: "
IN_EUROS = "method: currency\ncurrency: EUR\nunderlying: {path: u.csv, currency: USD}\nfx: "
DATES = ["2024-01-04", "2024-01-05", "2024-01-08", "2024-01-09"]
NEW_YORK = (
    "Effective Date,Rate Type,Rate (%),1st Percentile (%),25th Percentile (%),75th Percentile (%),99th Percentile (%),"
    "Volume ($Billions),Target Rate From (%),Target Rate To (%),Intra Day - Low (%),Intra Day - High (%),"
    "Standard Deviation (%),30-Day Average SOFR,90-Day Average SOFR,180-Day Average SOFR,SOFR Index,"
    "Revision Indicator (Y/N),Footnote ID\n"
)
SOFR = "".join(
    f"01/{day:02}/2024,SOFR,{rate},1,2,10,11,1700{',' * 11}\n" for day, rate in ((16, 9), (5, 7.2), (4, 3.6))
)
OTHERS = f"01/04/2024,EFFR,1.8,1,1,2,2,90,1.75,2{',' * 9}\n01/04/2024,SOFRAI{',' * 12}3.1,3.2,3.3,1.1,,\n"


def dated(header, *figures, row="{},{}"):
    return header + "\n" + "".join(row.format(*pair) + "\n" for pair in zip(DATES, figures))


DOLLARS = (1, 1.25, 2, 1)
PORTAL = '"DATE","TIME PERIOD","US dollar/Euro (EXR.D.USD.EUR.SP00.A)"\n' + "".join(
    f'"{date}","{date[-2:]} Jan 2024","{rate}"\n' for date, rate in zip(DATES, DOLLARS)
)
WAREHOUSE = dated(
    'Data Source in SDW: null\n,EXR.D.USD.EUR.SP00.A\n,"ECB reference exchange rate, US dollar/Euro"\n'
    "Collection:,Average of observations through period (A)\nPeriod\\Unit:,[US dollar ]",
    *DOLLARS,
)
SERVICE = dated(
    "KEY,FREQ,CURRENCY,CURRENCY_DENOM,EXR_TYPE,EXR_SUFFIX,TIME_PERIOD,OBS_VALUE,OBS_STATUS",
    *DOLLARS,
    row="EXR.D.USD.EUR.SP00.A,D,USD,EUR,SP00,A,{},{},A",
)
MSCI = (
    ",\n,\nIndex Level :,Net\nCurrency :,USD\n,\n,\nDate,WOODLAND Standard (Large+Mid Cap) \n"
    '"Jan 04, 2024",800.000\n"Jan 05, 2024","1,200.000"\n,\nThese figures are invented for a test.,\n'
)


@pytest.mark.parametrize(("rows", "rate"), [(SOFR, "n.csv"), (SOFR + OTHERS, "{path: n.csv, series: SOFR}")])
def test_the_new_york_feds_export(market, rows, rate):
    market.write("n.csv", NEW_YORK + rows).index(EXCESS + rate)
    assert market.levels()[:3] == near([100, 101.99, 101.99 * (0.95 - 0.0006)])
    assert not market.warnings()


def test_several_types_of_rate_need_a_choice(market):
    market.write("n.csv", NEW_YORK + SOFR + OTHERS).index(EXCESS + "n.csv")
    assert "series: NAME" in market.refused("compute")


def test_levels_under_an_effective_date(project):
    project.write("u.csv", "Effective date ,Woodland (TR),Woodland\n01/12/2024,200,50\n01/16/2024,210,51\n")
    project.index("method: decrement\ndecrement: 0%\nunderlying: {path: u.csv, series: Woodland (TR)}")
    assert project.levels() == near([100, 105])


@pytest.mark.parametrize("levels", [MSCI, dated("date,level,currency", 800, 1200, row="{},{},USD")])
def test_a_file_of_levels_that_states_its_currency(project, levels):
    project.write("u.csv", levels).write("x.csv", PORTAL)
    basket = "method: currency\ncurrency: EUR\nfx: x.csv\nunderlying: "
    assert project.index(basket + "u.csv").levels("--strict") == near([100, 150 / 1.25])
    assert "is in USD, not GBP" in project.index(basket + "{path: u.csv, currency: GBP}").refused("compute")


@pytest.mark.parametrize(("slip", "shown"), [(533, "533%"), (53.3, "53.3%"), (0.0533, "0.0533%")])
def test_a_rate_that_jumps(market, slip, shown):
    market.write("r.csv", dated("date,rate", 5.33, slip, 5.33)).index(EXCESS + "r.csv")
    assert f"to {shown} on 2024-01-05" in market.warnings()
    assert not market.warnings("compute --set filter=off")


def test_a_rate_near_zero_may_multiply(market):
    market.write("r.csv", dated("date,rate", 0.01, 0.75, -0.1)).index(EXCESS + "r.csv")
    assert not market.warnings()


def test_a_compounded_index_is_no_rate(market):
    rows = "".join(f"2024-01-{day:02},{1.1 * 1.0001**day:.8f}\n" for day in range(1, 15))
    market.write("r.csv", "observation_date,SOFRINDEX\n" + rows).index(EXCESS + "r.csv")
    assert "look like levels" in market.warnings()


def test_cash_over_a_gap_in_its_rates(project):
    project.write("r.csv", dated("date,rate", 3, 3) + "2024-03-05,4\n").index("method: cash\nrate: r.csv")
    assert "60 days from 2024-01-05" in project.warnings()
    project.write("r.csv", "date,rate\n2024-01-01,3\n2024-02-01,3\n2024-03-01,4\n")
    assert not project.warnings()


def test_a_level_of_zero_is_placed_in_its_file(market):
    market.write("u.csv", dated("date,level", 10, 0, 10)).index(EXCESS + "r.csv")
    assert "u.csv: u has no index level above 0 on 2024-01-05" in market.refused("compute")


@pytest.mark.parametrize("rates", [PORTAL, WAREHOUSE, SERVICE])
@pytest.mark.parametrize("quote", ["", ", quote: USD per EUR", ", quote: units per EUR"])
def test_the_ecbs_exchange_rates(market, rates, quote):
    market.write("x.csv", rates).index(f"{IN_EUROS}{{path: x.csv{quote}}}")
    assert market.levels() == near([100, 102 / 1.25, 96.9 / 2, 98.838])
    assert not market.warnings()


@pytest.mark.parametrize("rates", [PORTAL, WAREHOUSE, SERVICE, dated("DATE,DEXUSEU", *DOLLARS)])
@pytest.mark.parametrize("quote", ["EUR per USD", "EUR per unit", "units per USD", "JPY per EUR"])
def test_a_quote_that_the_file_contradicts(market, rates, quote):
    market.write("x.csv", rates).index(f"{IN_EUROS}{{path: x.csv, quote: {quote}}}")
    assert " the quote" in market.refused("compute")


@pytest.mark.parametrize("name", ["JPY", "EUR/JPY", "FXUSDJPY"])
def test_the_file_of_another_currency(market, name):
    market.write("x.csv", dated(f"date,{name}", *DOLLARS)).index(IN_EUROS + "{path: x.csv, quote: USD per EUR}")
    assert f'"{name}" is a rate for' in market.refused("compute")


def test_rates_against_two_currencies(market):
    market.write("x.csv", SERVICE + "EXR.D.GBP.USD.SP00.A,D,GBP,USD,SP00,A,2024-01-04,0.8,A\n").index(
        IN_EUROS + "x.csv"
    )
    assert "keep the rows of one" in market.refused("compute")


@pytest.mark.parametrize("row", range(4))
def test_an_exchange_rate_out_of_line(market, row):
    figures = [11 if own == row else 1.1 for own in range(4)]
    market.write("x.csv", dated("DATE,DEXUSEU", *figures)).index(IN_EUROS + "x.csv")
    assert f"5 or more on {DATES[row]}, and is used" in market.warnings()


def test_a_devaluation_that_lasts_is_in_line(market):
    market.write("x.csv", dated("DATE,DEXUSEU", 1, 1, 10, 10)).index(IN_EUROS + "x.csv")
    assert not market.warnings()


def test_an_empty_first_or_last_level_is_noted(market):
    market.write("u.csv", dated("date,level", "", 10, 11, "")).index(EXCESS + "r.csv")
    assert "no level for 2024-01-04, 2024-01-09" in " ".join(market.json()["notes"])


def test_a_column_of_three_characters_beside_the_ecbs_rates(market):
    market.write("x.csv", dated("date,USD,XB1", *DOLLARS, row="{},{},3")).index(IN_EUROS + "x.csv")
    assert market.levels()[1] == near(102 / 1.25)


def test_percent_that_is_stated_to_be_fractions(market):
    market.write("r.csv", dated("date,rate", 5, 5, 5)).index(EXCESS + "{path: r.csv, unit: fraction}")
    assert "around 500% a year" in market.warnings()


@pytest.mark.parametrize(("quote", "is_doubted"), [("USD per EUR", False), ("EUR per USD", True)])
def test_a_forward_the_wrong_way_round_near_parity(market, quote, is_doubted):
    market.write("x.csv", dated("DATE,DEXUSEU", *[1.04] * 4)).write("f.csv", dated("date,rate", *[1.042] * 4))
    market.index(f"{IN_EUROS}x.csv\nhedge: monthly\nforwards: {{path: f.csv, quote: {quote}}}")
    assert ("check their quote" in market.warnings()) == is_doubted
