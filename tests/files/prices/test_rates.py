"""A rate is no level, until `rates` compounds it."""

import math
import random

import pytest

from tests.support.containers import CONTAINERS
from tests.support.project import near

RATES = "--set rates=true"


def levels(project, path="r.csv"):
    return {(row["date"], row["symbol"]): float(row["close"]) for row in project.rows(f"read {path} {RATES}")}


def by_date(project):
    return {date: level for (date, _), level in levels(project).items()}


@pytest.mark.parametrize(
    "name",
    ["rate", "Return (%)", "Monthly return", "Change", "GDP growth", "ALDR return", "Rendite", "涨跌幅", "CPI %"],
)
def test_a_column_named_as_a_rate_is_refused_and_each_remedy_works(project, name):
    project.write("r.csv", f"year,{name}\n2021,10\n2022,5\n2023,20\n")
    for command in ("returns r.csv", "compute r.csv", "inflate 1 --from 2021 -b r.csv"):
        assert "rates: true" in project.refused(command)
    assert project.json(f"returns r.csv {RATES}")["return_pct"] == near(100 * (1.1 * 1.05 * 1.2 - 1))
    assert project.json(f"returns r.csv --set 'columns={{close: {name}}}'")["return_pct"] == near(100)


@pytest.mark.parametrize("name", ["Large Growth", "Total Return", "Exchange rate", "Growth Fund"])
def test_levels_may_have_such_a_word_in_their_name(project, name):
    assert project.write("r.csv", f"year,{name}\n2021,50\n2022,60\n").json("returns r.csv")["return_pct"] == near(20)


def test_constituents_may_name_such_a_column(project):
    project.index("method: price\nconstituents: [Growth, Income]", "date,Growth,Income\n2024-01-02,2,4\n")
    assert project.json()["level"] == 3


def test_an_exchange_rate_is_a_price(project):
    project.write("r.csv", "date,currency,rate\n2024-01-02,GBP,1.25\n2024-01-03,GBP,1.5\n")
    assert project.json("returns r.csv")["return_pct"] == near(20)


@pytest.mark.parametrize(
    "text",
    [
        "year,A,B\n2021,10,-50\n2022,20,50",
        "year,A,B\n2022,20%,50\n2021,10%,-50%",
        "year,symbol,return\n2021,A,10%\n2021,B,-50%\n2022,A,20\n2022,B,50%",
        "symbol,2021,2022\nA,10%,20\nB,-50,50%",
    ],
)
def test_every_layout_compounds(project, text):
    found = levels(project.write("r.csv", text))
    assert [found[year, symbol] for symbol in "AB" for year in ("2020", "2021", "2022")] == near(
        [100, 110, 132, 100, 50, 75]
    )


@pytest.mark.parametrize("container", CONTAINERS)
def test_every_container_compounds(project, container):
    rows = [["year", "return"], *([str(year), "25%" if year % 2 else "-20"] for year in range(1900, 2000))]
    project.write("r.csv", CONTAINERS[container](rows))
    assert list(by_date(project).values()) == near([100, 80] * 50 + [100])


def test_a_series_runs_on_from_file_to_file(project):
    for year, rate in ((2021, 10), (2022, -10)):
        project.write(f"d/{year}.csv", f"year,symbol,return\n{year},A,{rate}\n")
    for prices in ("{path: d, rates: true}", "[{path: d/2022.csv, rates: true}, {path: d/2021.csv, rates: true}]"):
        assert project.index(f"method: equal\nprices: {prices}").levels() == near([100, 110, 99])
    assert project.index("method: equal\nprices: d").levels(RATES) == near([100, 110, 99])


@pytest.mark.parametrize(
    ("first", "second", "before"),
    [
        ("2024-Q1", "2024-Q2", "2023-Q4"),
        ("2024-03", "2024-04", "2024-02"),
        ("2024-03", "2024-06", "2023-12"),
        ("2024-03-31", "2024-04-30", "2024-02-29"),
        ("2024-03-01", "2024-04-01", "2024-02-01"),
        ("2021-06-30", "2022-06-30", "2020-06-30"),
        ("2024-01-08", "2024-01-09", "2024-01-05"),
        ("2024-01-12", "2024-01-19", "2024-01-05"),
        ("1", "2", "0"),
    ],
)
def test_the_first_level_is_one_period_earlier(project, first, second, before):
    project.write("r.csv", f"date,return\n{first},10\n{second},-10\n")
    assert by_date(project) == near({before: 100, first: 110, second: 99})


@pytest.mark.parametrize("row", ["", "2022,\n"])
def test_a_gap_is_refused_until_it_is_filled(project, row):
    project.write("r.csv", f"year,rate\n2021,5\n{row}2023,4\n")
    assert "no rate for 2022" in project.refused(f"returns r.csv {RATES}")
    project.write("r.csv", "year,rate\n2021,5\n2022,0\n2023,4\n")
    assert by_date(project)["2023"] == near(105 * 1.04)


def test_a_gap_counts_only_against_its_own_series(project):
    project.write("r.csv", "year,A,B,C\n2021,5,5,\n2022,10,,\n2023,0,4,20\n")
    assert project.json(f"returns r.csv --series A {RATES}")["return_pct"] == near(15.5)
    assert project.json(f"returns r.csv --series C {RATES}")["return_pct"] == near(20)
    assert "B has no rate for 2022" in project.refused(f"compute r.csv {RATES}")


@pytest.mark.parametrize("name", ["Annual rate", "CPI YoY", "12-month change", "CPIX_PC1"])
def test_rates_over_a_year_are_not_compounded_by_the_month(project, name):
    project.write("r.csv", f"month,{name}\n2023-11,3\n2023-12,4\n")
    assert "over a year" in project.refused(f"returns r.csv {RATES}")
    assert by_date(project.write("r.csv", f"month,{name}\n2022-12,10\n2023-12,4\n"))["2023-12"] == near(114.4)


@pytest.mark.parametrize(
    ("figures", "warning", "clearer"),
    [(("3.1", "3.2", "3.0"), "over a year", "rate per period"), (("0.01", "-0.02", "0.03"), "fractions", "rate (%)")],
)
def test_doubtful_rates_get_a_warning_that_a_clearer_name_ends(project, figures, warning, clearer):
    rows = "".join(f"2024-0{month},{figure}\n" for month, figure in enumerate(figures, 1))
    assert warning in project.write("r.csv", f"month,rate\n{rows}").warnings(f"returns r.csv {RATES}")
    project.write("r.csv", f"month,{clearer}\n{rows}").run(f"returns r.csv {RATES} --strict")


def test_levels_are_not_compounded_in_silence(project):
    assert "levels already" in project.write("r.csv", "year,CPI\n2021,100\n2022,104\n").warnings(
        f"returns r.csv {RATES}"
    )


def test_a_fall_of_more_than_everything_is_refused(project):
    assert "falls by 120% in 2022" in project.write("r.csv", "year,rate\n2021,5\n2022,-120\n").refused(
        f"returns r.csv {RATES}"
    )


def test_a_very_wide_table_compounds(project):
    names = ",".join(f"S{n}" for n in range(250))
    assert levels(project.write("r.csv", f"year,{names}\n2021{',-10%' * 250}\n"))["2021", "S7"] == near(90)


def test_yearly_figures_under_the_monthly_ones_are_left_out(project):
    project.write("r.csv", ",Fund\n202401,10\n202402,-10\n\nYearly figures: all months\n,Fund\n2024,-1\n")
    assert by_date(project) == near({"2023-12": 100, "2024-01": 110, "2024-02": 99})


def test_a_code_for_a_missing_rate_is_not_compounded(project):
    assert "missing rate" in project.write("r.csv", "year,A\n2021,-99.99\n2022,5\n").refused(f"read r.csv {RATES}")


def test_the_corner_of_a_table_may_name_its_rates(project):
    assert "rates: true" in project.write("r.csv", "Inflation,2021,2022\nOakland,5,8\n").refused("returns r.csv")


@pytest.mark.parametrize("seed", range(5))
def test_rates_give_the_same_levels_however_they_are_divided_among_files(project, seed):
    chance = random.Random(seed)
    rates = {(year, symbol): chance.randint(-30, 30) for year in range(2001, 2011) for symbol in "AB"}
    files = ["year,symbol,return\n"] * 3
    for number, ((year, symbol), rate) in enumerate(chance.sample(list(rates.items()), len(rates))):
        files[number % 3] += f"{year},{symbol},{rate}{chance.choice(['', '%'])}\n"
    for number, text in enumerate(files):
        project.write(f"d/{number}.csv", text)
    for symbol in "AB":
        growth = math.prod(1 + rate / 100 for (_, own), rate in rates.items() if own == symbol)
        assert levels(project, "d")["2010", symbol] == near(100 * growth)


@pytest.mark.parametrize("name", ["CPI (previous month=100)", "价格指数(上月=100)", "Index (Vormonat = 100)"])
def test_an_index_on_a_moving_base_is_a_rate_plus_100(project, name):
    project.write("r.csv", f"date,{name}\n2024-01,101\n2024-02,99.5\n2024-03,102\n")
    assert "rates: true" in project.refused("returns r.csv")
    assert by_date(project)["2024-03"] == near(101 * 0.995 * 1.02)


@pytest.mark.parametrize("name", ["价格指数(上年同月=100)", "same month of the preceding year=100", "em 12 meses - %"])
def test_months_that_are_set_against_a_year_before_are_not_compounded(project, name):
    project.write("r.csv", f"date,{name}\n2024-01,101\n2024-02,99.5\n2024-03,102\n")
    assert "is a rate" in project.refused("returns r.csv")
    assert "over a year" in project.refused(f"returns r.csv {RATES}")


@pytest.mark.parametrize(("header", "columns"), [("", "{date: 1, close: 2}"), ("date,Tea\n", "{close: 2}")])
def test_rates_without_a_label_are_told_by_their_jumps(project, header, columns):
    rates = [0.4, 0.9, 0.3, 0.5, 1.2, 0.6, 0.2, 0.7]
    project.write("r.csv", header + "".join(f"2024-0{month},{rate}\n" for month, rate in enumerate(rates, 1)))
    (warning,) = project.json("returns r.csv")["warnings"]
    assert "rates: true" in warning and columns in warning
    assert not project.json(f"returns r.csv --set 'columns={columns}'")["warnings"]
    assert by_date(project)["2024-08"] == near(100 * math.prod(1 + rate / 100 for rate in rates))


def years_by_months(project, first):
    """Each month is a tenth above the last. The title is that of a rate, and the notes give a base."""
    notes = "Prices\n12-Month Percent Change\n\nItem:,All items\nBase Period:,1982-84=100\n\n"
    rows = [[2023 + year, *(f"{first + 1.2 * year + month / 10:.1f}" for month in range(12))] for year in (0, 1)]
    lines = ["Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec", *(",".join(map(str, row)) for row in rows)]
    return project.write("r.csv", notes + "\n".join(lines))


def test_a_note_of_the_base_does_not_make_levels_of_a_table_of_rates(project):
    assert "is a rate" in years_by_months(project, 3).refused("returns r.csv")


def test_a_note_of_the_base_outweighs_a_title_where_the_figures_are_levels(project):
    assert years_by_months(project, 200).json("returns r.csv")["return_pct"] == near(100 * 2.3 / 200)


def test_rates_in_double_figures_are_no_levels_either(project):
    assert "is a rate" in years_by_months(project, 11).refused("returns r.csv")


@pytest.mark.parametrize("above", ["Base Period:,2015=100\ndate,CPI", "date,CPI (2015=100)", "date,CPI\n,2015=100"])
def test_the_figures_say_whether_a_base_outweighs_the_title_of_one_series(project, above):
    head = f"Annual rate of change\n{above}\n"
    assert "is a rate" in project.write("r.csv", f"{head}2024-01,2.5\n2024-02,3\n").refused("returns r.csv")
    assert project.write("r.csv", f"{head}2024-01,100\n2024-02,103\n").json("returns r.csv")["return_pct"] == near(3)


@pytest.mark.parametrize("name", ["Milk 2%", "Cocoa 70 %", "Spot exchange rate of the crown"])
def test_small_prices_whose_name_only_sounds_like_a_rate(project, name):
    assert project.write("r.csv", f"year,{name}\n2021,2\n2022,3\n").json("returns r.csv")["return_pct"] == near(50)


def test_the_change_in_an_exchange_rate_is_a_rate(project):
    assert "is a rate" in project.write("r.csv", "year,Change in exchange rate\n2021,2\n2022,3\n").refused(
        "returns r.csv"
    )


@pytest.mark.parametrize("name", ["Price (%)", "Close (%)", "Kurs in %"])
def test_a_price_may_be_in_percent_of_face_value(project, name):
    assert project.write("r.csv", f"year,{name}\n2021,80\n2022,96\n").json("returns r.csv")["return_pct"] == near(20)
    assert "is a rate" in project.write("r.csv", f"year,{name}\n2021,2\n2022,3\n").refused("returns r.csv")
