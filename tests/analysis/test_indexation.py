"""Every figure here is invented."""

import random
from math import prod

import pytest

from tests.support.project import near

# 100 in January 2020, and one more each month until December 2023.
MONTHS = "month,index\n" + "".join(f"{2020 + n // 12}-{n % 12 + 1:02},{100 + n}\n" for n in range(48))
QUARTERS = "period,index\n" + "".join(f"{2020 + n // 4}-Q{n % 4 + 1},{100 + 2 * n}\n" for n in range(12))
YEARS = "year,index\n2000,100\n2001,110\n2002,111\n2003,100\n"


def inflate(project, options, index=MONTHS, amount=1000):
    return project.write("cpi.csv", index).json(f"inflate {amount} {options} -b cpi.csv")


@pytest.mark.parametrize(
    ("options", "start", "end"),
    [
        ("--from 2020-21 --to 2023", 111.5, 141.5),
        ("--from 2020-01..2020-03 --to 2021-12..2022-01", 101, 123.5),
        ("--from 2020-02-29 --to 2021-Q1", 101, 113),
        ("--from 02-2020 --to '2021-01-31 10:00'", 101, 112),
        ("--from 2020-05-31 --to 2021-05 --lag 3", 101, 113),
        ("--from 2021 --to 2022-Q2 --lag 2", 115.5, 126),
        ("--from 2020-04 --lag 3", 100, 147),
        # April has 30 days, though January, whose level it takes, has 31.
        ("--from 2020-04-01 --to 2020-04-16 --lag 3 --interpolate", 100, 100.5),
        ("--from 2020-02-29 --to 2023-12-01 --interpolate", 101 + 28 / 29, 147),
    ],
)
def test_the_levels_that_are_read(project, options, start, end):
    found = inflate(project, options)
    assert (found["from_level"], found["to_level"], found["amount"]) == near((start, end, 1000 * end / start))


def test_a_lag_on_a_quarterly_index(project):
    assert inflate(project, "--from 2020-04-15 --to 2021-05 --lag 1", QUARTERS)["amount"] == near(1100)
    assert inflate(project, "--from 2020-Q2 --to 2022 --lag 3", QUARTERS)["amount"] == near(1170)


def test_a_month_that_looks_like_years_stays_a_month(project):
    found = inflate(project, "--from 2000-02 --to 2001", YEARS)
    assert found["amount"] == near(1100)
    assert "write 2000..2002" in found["notes"][0]


def test_each_year_is_limited_on_its_own(project):
    found = inflate(project, "--from 2000 --to 2003 --cap 5% --floor 0", YEARS)
    assert [year["inflation_pct"] for year in found["years"]] == near([10, 100 / 110, -1100 / 111])
    assert [year["limited_pct"] for year in found["years"]] == near([5, 100 / 110, 0])
    assert [year["amount"] for year in found["years"]] == near([1050, 1050 * 111 / 110, 1050 * 111 / 110])
    assert (found["amount"], found["inflation_pct"]) == near((1050 * 111 / 110, 0))


@pytest.mark.parametrize(
    ("options", "months", "growth"),
    [
        ("--from 2020-01 --to 2021-07 --cap 5%", [12, 6], 1.05**1.5),
        ("--from 2020-01 --to 2020-04 --floor 20%", [3], 1.2**0.25),
        ("--from 2020-03-10 --to 2022-03-25 --floor 20%", [12, 12], 1.44),
        ("--from 2020-02-29 --to 2022-02-28 --cap 5% --interpolate", [12, 12], 1.05**2),
        ("--from 2020 --to 2022-06 --cap 5%", [12, 11.5], 1.05 ** (23.5 / 12)),
        ("--from 2020-03 --to 2020-03 --floor 2%", [0], 1),
        ("--from 2021-07 --to 2020-01 --cap 5%", [12, 6], 1.05**-1.5),
        ("--from 2020-01 --to 2021-01 --cap -1%", [12], 0.99),
    ],
)
def test_years_run_from_the_earlier_date(project, options, months, growth):
    found = inflate(project, options)
    assert [year["months"] for year in found["years"]] == near(months)
    assert found["amount"] == near(1000 * growth)


@pytest.mark.parametrize("seed", range(5))
def test_limits_on_random_rises(project, seed):
    generator = random.Random(seed)
    rises = [generator.uniform(-0.05, 0.1) for _ in range(8)]
    index = "year,index\n" + "".join(f"{2000 + n},{100 * prod(1 + r for r in rises[:n])}\n" for n in range(9))
    expected = 1000 * prod(1 + sorted([0.01, rise, 0.04])[1] for rise in rises)
    assert inflate(project, "--from 2000 --floor 1% --cap 4%", index)["amount"] == near(expected)
    assert inflate(project, "--from 2008 --to 2000 --floor 1% --cap 4%", index, expected)["amount"] == near(1000)


@pytest.mark.parametrize(
    ("index", "options", "code", "words"),
    [
        (MONTHS, "--from 2020-02 --lag 3", 1, "2020-02 takes the index of 2019-11: no level for 2019-11"),
        (MONTHS, "--from 2020-02 --to 2023-12-02 --interpolate", 1, "no level for 2024-01"),
        (MONTHS, "--from 2020-02-01..2020-02-09 --interpolate", 1, "takes single days"),
        (MONTHS.replace("2021-01,112\n", ""), "--from 2020-01 --cap 5%", 1, "each anniversary: no level for 2021-01"),
        (QUARTERS, "--from 2020-02-01 --interpolate", 1, "needs a monthly index"),
        (QUARTERS, "--from 2021 --to 2022 --lag 2", 1, "a multiple of 3"),
        ("period,index\n1,100\n2,110\n", "--from 1 --cap 5%", 1, "numbered periods"),
        (MONTHS, "--from 1 --lag 1", 1, "not the kind of period"),
        (MONTHS, "--from 2020 --cap 1", 2, "percentage or a fraction"),
        (MONTHS, "--from 2020 --floor -100%", 2, "above -100%"),
        (MONTHS, "--from 2020 --cap 2% --floor 3%", 2, "above the cap"),
        (MONTHS, "--from 2021..2020", 2, "ends before it starts"),
        (MONTHS, "--to 2020", 2, "--from"),
        (MONTHS, "--from 2020 --column pay", 2, "for a file of amounts"),
    ],
)
def test_what_is_refused(project, index, options, code, words):
    assert words in project.write("cpi.csv", index).refused(f"inflate 1 {options} -b cpi.csv", code)


def test_interpolation_without_a_day_is_not_passed_over(project):
    assert "changes nothing" in inflate(project, "--from 2020-02 --interpolate")["warnings"][0]


def test_a_span_that_may_be_a_fiscal_year(project):
    fiscal = "year,index\n2019-20,100\n2020-21,104\n2021-22,110\n"
    assert "or 2019 alone" in inflate(project, "--from 2019-20", fiscal)["warnings"][0]
    assert inflate(project, "--from 2019 --strict", fiscal)["amount"] == near(1100)
    assert "as in 2020-07..2021-06" in inflate(project, "--from 2020-21")["warnings"][0]
    assert inflate(project, "--from 2020-07..2021-06 --strict")["from_level"] == near(111.5)
    assert inflate(project, "--from 2020-22 --strict")["from_level"] == near(117.5)


@pytest.mark.parametrize(
    ("levels", "words"),
    [
        ((125, 130, 100, 102), "from 130 to 100 in 2002"),
        ((4.7, 8, 4.1, 4), "from 8 to 4.1 in 2002"),
        ((100, 101, 1020, 1030), "from 101 to 1,020 in 2002"),
    ],
    ids=["a new base", "rates", "a slipped point"],
)
def test_a_break_between_the_two_dates_gets_a_warning(project, levels, words):
    index = "year,CPI\n" + "".join(f"{year},{level}\n" for year, level in enumerate(levels, 2000))
    for options in ("--from 2001 --to 2002", "--from 2003 --to 2000"):
        assert words in inflate(project, options, index)["warnings"][0]
    assert words in project.write("pay.csv", "year,pay\n2003,1\n2000,1\n").warnings("inflate pay.csv -b cpi.csv")
    assert inflate(project, "--from 2000 --to 2001 --strict", index)["amount"] == near(1000 * levels[1] / levels[0])
    assert inflate(project, "--from 2002 --strict", index)["amount"] == near(1000 * levels[3] / levels[2])


def test_a_large_rise_over_a_gap_is_no_break(project):
    assert inflate(project, "--from 1970 --strict", "year,CPI\n1970,40\n2020,260\n")["amount"] == near(6500)


@pytest.mark.parametrize(
    ("amount", "options", "value", "is_noted"),
    [
        ("1.200", "--decimal ,", 1200, False),
        ("1,200", "--decimal ,", 1.2, True),
        ("1.200", "", 1.2, True),
        ("1,200", "", 1200, False),
        ("12.50", "--decimal ,", 12.5, False),
    ],
)
def test_the_decimal_mark_settles_an_amount_that_has_two_readings(project, amount, options, value, is_noted):
    found = inflate(project, f"--from 2000 --to 2001 {options}", YEARS, amount)
    assert found["amount"] == near(value * 1.1)
    assert any("for thousands, write 1200" in note for note in found["notes"]) == is_noted


def test_two_months_of_one_year_have_one_level_in_a_yearly_index(project):
    found = inflate(project, "--from 2001-01 --to 2001-12", YEARS)
    assert found["amount"] == near(1000)
    assert "each month takes the level of its year" in found["notes"]
    assert inflate(project, "--from 2001", YEARS)["notes"] == []
