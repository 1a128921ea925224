import statistics
from datetime import date, timedelta
from itertools import pairwise

import pytest

from tests.support.project import near


def levels(project, rows):
    return project.write("l.csv", "date,level\n" + "".join(f"{day},{level}\n" for day, level in rows))


def test_return_cagr_and_drawdown_with_its_dates(project):
    days = ("2020-01-01", "2020-06-01", "2021-01-01", "2022-01-01", "2024-01-01")
    result = levels(project, zip(days, (100, 120, 90, 121, 207.36))).json("returns l.csv")
    assert [result[f"{name}_pct"] for name in ("return", "cagr", "max_drawdown")] == near([107.36, 20, -25])
    assert [result[f"drawdown_{name}"] for name in ("peak", "trough", "recovery")] == list(days[1:4])
    assert project.json("returns l.csv --from 2021-01-02 --to 2022-03-01")["return_pct"] == near(100 * 31 / 90)


@pytest.mark.parametrize(
    ("days", "frequency"),
    [
        ([date(2024, 1, 1) + timedelta(n) for n in (0, 1, 2, 3, 4, 7, 8, 9)], 252),
        ([date(2024, 1, 1) + timedelta(n) for n in range(8)], 365),
        ([date(2024, 1, 5) + timedelta(7 * n) for n in range(8)], 52),
        ([date(2024, n, 28) for n in range(1, 9)], 12),
        ([f"{2020 + n // 4}-Q{n % 4 + 1}" for n in range(8)], 4),
        (range(2010, 2018), 1),
    ],
)
def test_volatility_goes_by_the_datas_frequency(project, days, frequency):
    series = [100, 102, 99, 103, 104, 101, 105, 104]
    deviation = statistics.stdev(after / before - 1 for before, after in pairwise(series))
    assert levels(project, zip(days, series)).json("returns l.csv")["volatility_pct"] == near(
        100 * deviation * frequency**0.5
    )


def test_standard_periods_and_months(project):
    rows = {"2023-02-28": 50, "2023-12-29": 80, "2024-01-31": 100, "2024-02-28": 125, "2024-02-29": 120}
    result = levels(project, rows.items()).json("returns l.csv")
    periods = result["returns_pct"]
    assert [periods[name] for name in ("1d", "mtd", "ytd", "1y")] == near([-4, 20, 50, 140])
    assert (periods["3y"], periods["6m"]) == (None, None)
    assert result["years"][1] == {
        "year": 2024,
        "return_pct": near(50),
        "months_pct": [near(25), near(20), *[None] * 10],
    }
    assert project.json("returns l.csv --from 2024")["return_pct"] == near(50)


def test_real_and_total_returns(project):
    project.write("cpi.csv", "observation_date,CPIX\n2024-01-01,200\n2024-02-01,210\n")
    project.index(
        "method: price",
        "date,A\n2024-01-31,100\n2024-02-29,120\n",
        "date,action,symbol,amount\n2024-02-09,dividend,A,6\n",
    )
    result = project.json("returns --kind total --cpi cpi.csv")
    assert (result["return_pct"], result["real_return_pct"]) == near((26, 20))
    project.run("publish")
    assert project.json("returns basket.levels.csv --kind total")["return_pct"] == near(26)


def test_one_level_has_no_rates(project):
    result = levels(project, [("2024-01-02", 5)]).json("returns l.csv")
    assert (result["return_pct"], result["cagr_pct"], result["volatility_pct"]) == (0, None, None)


def test_monthly_levels_on_business_days_stand_for_their_months(project):
    days = ["2023-05-31", "2023-06-30", "2023-12-29", "2024-04-30", "2024-05-31", "2024-06-28"]
    periods = levels(project, zip(days, (1, 50, 80, 90, 96, 120))).json("returns l.csv")["returns_pct"]
    assert [periods[name] for name in ("1m", "6m", "1y")] == near([25, 50, 140])


def test_month_ends_stand_for_their_months_after_an_odd_first_date(project):
    ends = ["2023-01-31", "2023-02-28", "2023-03-31", *(f"2023-{month:02}-28" for month in range(4, 13))]
    days = ["2023-01-20", *ends, "2024-01-31", "2024-02-29", "2024-03-28"]
    project.write("l.csv", "date,level\n" + "".join(f"{day},{100 + n}\n" for n, day in enumerate(days)))
    assert project.json("returns l.csv")["returns_pct"]["1y"] == near(100 * (115 / 103 - 1))
