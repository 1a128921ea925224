"""Benchmarks, kinds of return, and volatility by the spacing of the dates."""

import statistics
from itertools import accumulate, cycle, islice
from operator import mul

import numpy as np
import pytest

from tests.support.project import ledger, near, table

OWN, THEIRS = [0.02, -0.01, 0.04], [0.01, 0.01, 0.02]


def series(dates, changes):
    levels = accumulate((1 + own for own in changes), mul, initial=100)
    return "date,level\n" + "".join(f"{date},{level!r}\n" for date, level in zip(dates, levels))


def weekdays(first, count):
    return list(np.busday_offset(first, np.arange(count)))


@pytest.fixture
def pair(project):
    return project.write("l.csv", series(weekdays("2024-01-02", 4), OWN)).write(
        "b.csv", series(weekdays("2024-01-02", 4), THEIRS)
    )


def test_the_figures_against_a_benchmark(pair):
    found = pair.json("returns l.csv --benchmark b.csv --strict")["benchmark"]
    theirs = 100 * (1.01 * 1.01 * 1.02 - 1)
    assert found["return_pct"] == near(theirs)
    assert found["excess_pct"] == near(100 * (1.02 * 0.99 * 1.04 - 1) - theirs)
    assert found["tracking_error_pct"] == near(100 * statistics.stdev([0.01, -0.02, 0.02]) * 252**0.5)
    assert found["beta"] == near(statistics.linear_regression(THEIRS, OWN).slope)
    assert found["correlation"] == near(statistics.correlation(OWN, THEIRS))
    assert pair.column("benchmark_beta", "returns l.csv --benchmark b.csv") == near([found["beta"]])


def test_only_shared_dates_count(pair):
    pair.write("b.csv", "date,level\n2024-01-03,10\n2024-01-05,11\n2024-01-08,99\n")
    fields = pair.json("returns l.csv --benchmark b.csv")
    assert fields["benchmark"]["excess_pct"] == near(100 * (0.99 * 1.04 - 1.1))
    assert (fields["benchmark"]["beta"], fields["benchmark"]["tracking_error_pct"]) == (None, None)
    assert "compared only from 2024-01-03 to 2024-01-05" in fields["warnings"][0]
    assert "two dates in common" in pair.refused("returns l.csv --benchmark b.csv --to 2024-01-04")


def test_a_monthly_benchmark_meets_month_ends(project):
    project.write("l.csv", "date,level\n2024-01-31,100\n2024-02-01,50\n2024-02-02,60\n2024-02-29,120\n2024-03-01,7\n")
    project.write("b.csv", "month,level\n2024-01,10\n2024-02,11\n2024-03,99\n")
    assert project.json("returns l.csv --benchmark b.csv")["benchmark"]["excess_pct"] == near(10)


def test_a_kind_holds_for_both_sides(project):
    project.index("method: price", table("A,B", "80,20", "80,20"), ledger("amount", "3,dividend,B,2"))
    project.write("e.yaml", "method: equal\nprices: p.csv\nevents: basket.events.csv").write(
        "f.csv", table("level", 50, 51)
    )
    assert project.json("returns --benchmark e.yaml --kind total")["benchmark"]["excess_pct"] == near(-3)
    assert project.column("return_pct", "compare basket.yaml e.yaml f.csv --kind total") == near([2, 5, 2])
    assert "taken as its total return" in project.run("returns --benchmark f.csv --kind total").err
    assert "e.yaml" in project.refused("returns --benchmark e.yaml -o e.yaml -f csv")


def volatility(project, dates, changes):
    return project.write("l.csv", series(dates, changes)).json("returns l.csv")["volatility_pct"] / 100


SWINGS = list(islice(cycle([0.01, -0.01]), 40))


@pytest.mark.parametrize(
    ("dates", "year"),
    [
        (sorted([*weekdays("2024-01-01", 39), np.datetime64("2024-01-06"), np.datetime64("2024-01-21")]), 252),
        (weekdays("2024-01-01", 20) + weekdays("2024-02-05", 21), 252),
        (list(np.datetime64("2024-01-01") + np.arange(41)), 365),
        (list(np.datetime64("2024-01-05") + 7 * np.arange(41) - (np.arange(41) == 9)), 52),
    ],
    ids=["two weekend sessions", "a closed week", "every day", "weeks with a holiday"],
)
def test_a_year_goes_by_the_usual_spacing(project, dates, year):
    assert volatility(project, dates, SWINGS) == near(statistics.stdev(SWINGS) * year**0.5)


@pytest.mark.parametrize("months", [10, 30])
def test_a_stretch_of_another_spacing_is_scaled_by_its_own(project, months):
    month_starts = np.datetime64("2024-02") - np.arange(months + 1)[::-1].astype("timedelta64[M]")
    month_ends = month_starts.astype("datetime64[D]") - np.timedelta64(1, "D")
    dates = [*month_ends, *weekdays("2024-02-01", 40 - months)]
    scaled = [own * (12 if n < months else 252) ** 0.5 for n, own in enumerate(SWINGS)]
    assert volatility(project, dates, SWINGS) == near(statistics.stdev(scaled))


def test_monthly_bars_have_a_months_return(project):
    project.write("l.csv", series([f"2024-0{month}-01" for month in range(1, 7)], [0, 0, 0.1, 0, 0.2]))
    project.write("basket.yaml", "method: price\nprices: l.csv")
    for name in ("l.csv", "basket.yaml"):
        assert [project.json(f"returns {name}")["returns_pct"][own] for own in ("1m", "3m")] == near([20, 32])


def test_a_table_shows_no_yearly_rate_for_less_than_a_year(pair):
    assert "CAGR" not in pair.run("returns l.csv").out
    assert pair.json("returns l.csv")["cagr_pct"] > 0
    assert "CAGR" in pair.write("l.csv", series(["2023-01-03", "2024-01-03"], [0.1])).run("returns l.csv").out


@pytest.fixture
def payer(project):
    """Its price gains 10% on the second day, and it pays 5% more."""
    project.write("twice.yaml", "method: leveraged\nleverage: 2\nunderlying: {path: basket.yaml, kind: total}")
    return project.index("method: price", table("A", 100, 110), ledger("amount", "3,dividend,A,5"))


@pytest.mark.parametrize("options", ["", "--kind total"])
def test_an_index_on_a_total_return_meets_the_benchmarks_total_return(payer, options):
    found = payer.json(f"returns twice.yaml --benchmark basket.yaml {options}")
    assert found["benchmark"]["excess_pct"] == near(30 - 15)


def test_a_benchmark_on_a_total_return_is_not_taken_for_a_price_return(payer):
    assert "twice is a total return" in payer.warnings("returns basket.yaml --benchmark twice.yaml")


def test_a_file_of_levels_can_meet_a_benchmarks_total_return(payer):
    found = payer.write("own.csv", table("level", 100, 120)).json(
        "returns own.csv --benchmark basket.yaml --kind total"
    )
    assert found["benchmark"]["excess_pct"] == near(20 - 15)
