import pytest

from tests.support.project import near

QUARTERS = "period,all\n" + "".join(f"{2020 + n // 4}-Q{n % 4 + 1},{100 + 2 * n}\n" for n in range(9))


@pytest.mark.parametrize("day", ["", "-01"])
def test_rates_go_by_the_calendar(project, day):
    project.index(
        "method: cpi",
        "period,all\n" + "".join(f"{m}{day},{v}\n" for m, v in (("2023-11", 100), ("2024-09", 102), ("2024-11", 104))),
    )
    assert project.column("change_pct") == [None, None, None]
    assert project.column("annual_pct") == [None, None, near(4)]


@pytest.mark.parametrize(
    ("span", "mean"), [("2020-Q3", 104), ("2021", 111), ("2020-21", 107), ("2020-Q4..2021-Q1", 107)]
)
def test_rebasing(project, span, mean):
    assert project.index("method: cpi", QUARTERS).levels(f"--rebase {span}")[0] == near(1e4 / mean)


def test_annual_averages_leave_out_a_part_year(project):
    rows = project.index("method: cpi", QUARTERS).rows("history --annual")
    assert [(row["date"], float(row["level"])) for row in rows] == [("2020", near(103)), ("2021", near(111))]


def test_inflate_with_a_file_of_levels(project):
    project.write("cpi.csv", QUARTERS)
    assert project.json("inflate $1,030 --from 2020 --to 2021-Q2 -b cpi.csv")["amount"] == near(1100)
    assert project.json("inflate 100 --from 2020-Q1 -b cpi.csv")["amount"] == near(116)
    assert "only 1 of its 4 periods" in project.warnings("inflate 1 --from 2020 --to 2022 -b cpi.csv")
    assert "no level for 2019" in project.refused("inflate 1 --from 2019 -b cpi.csv")


@pytest.mark.parametrize("days", ["2024-01-02 2024-02-01 2024-04-01", "2024-01-05 2024-01-12 2024-01-26"])
def test_dated_periods_with_one_missing(project, days):
    project.index("method: cpi", "date,all\n" + "".join(f"{day},{100 + n}\n" for n, day in enumerate(days.split())))
    assert project.column("change_pct") == [None, near(1), None]


@pytest.mark.parametrize("line", ["compute --date 2024-10", "returns --from 2024-10", "explain --from 2024-10"])
def test_a_missing_month_is_not_stood_in_for(project, line):
    assert "no level for 2024-10" in project.index("method: cpi", "period,all\n2024-09,1\n2024-11,2\n").refused(line)


def test_a_span_of_years_that_looks_like_a_month(project):
    project.index("method: cpi", "period,all\n1999,60\n2000,110\n2001,120\n2002,130\n")
    assert project.levels("--rebase 2000-02")[0] == near(50)


def test_a_month_inside_a_year_finds_that_year(project):
    project.index("method: cpi", "period,all\n2020,60\n2021,120\n2022,130\n")
    assert project.levels("--rebase 2021-06 --strict")[0] == near(50)
