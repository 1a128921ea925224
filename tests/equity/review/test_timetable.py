"""When reviews happen, and on which dates they read and price."""

import numpy as np
import pytest

from tests.support.project import near


def weekday_prices(first, last, closed=()):
    stop = np.datetime64(last) + np.timedelta64(1, "D")
    days = [str(day) for day in np.arange(first, stop, dtype="datetime64[D]") if np.is_busday(day)]
    return "date,A,B\n" + "".join(f"{day},{100 + n},50\n" for n, day in enumerate(days) if day not in closed)


def dates(project, *columns):
    return [tuple(row[name] for name in columns) if columns else row["date"] for row in project.rows("reviews")]


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("{day: first}", ["2024-02-01", "2024-03-01", "2024-04-01"]),
        ("{day: 3}", ["2024-01-04", "2024-02-05", "2024-03-05", "2024-04-03"]),
        ("{months: [feb, 3], day: last}", ["2024-02-29", "2024-03-29"]),
        ("{months: [1, 2], day: second-wednesday}", ["2024-01-10", "2024-02-14"]),
        ("{day: third-friday}", ["2024-03-15"]),
        ("{dates: [2024-02-10, 2024-03-12]}", ["2024-02-09", "2024-03-12"]),
    ],
)
def test_the_days_of_a_schedule(project, rule, expected):
    project.index(f"method: equal\nrebalance: {rule}", weekday_prices("2024-01-02", "2024-04-05"))
    assert dates(project) == expected


def test_a_numbered_day_counts_the_dates_of_the_prices(project):
    prices = weekday_prices("2024-01-29", "2024-02-09", closed=["2024-02-02"])
    assert dates(project.index("method: equal\nrebalance: {day: 2}", prices)) == ["2024-02-05"]


@pytest.mark.parametrize(
    ("lags", "expected"),
    [
        ("reference: second-friday", ("2024-03-08", "2024-03-08")),
        ("reference: second-friday, selection: previous-month-end", ("2024-02-29", "2024-03-08")),
        ("reference_days: 2, selection_days: 7", ("2024-03-06", "2024-03-13")),
        ("selection: first", ("2024-03-01", "2024-03-15")),
    ],
)
def test_selection_and_reference_dates(project, lags, expected):
    rule = f"{{months: [3], day: third-friday, {lags}}}"
    project.index(f"method: equal\nrebalance: {rule}", weekday_prices("2024-01-02", "2024-04-05"))
    assert dates(project, "selection_date", "reference_date") == [expected]


def test_index_shares_are_fixed_from_the_reference_prices(project):
    prices = "date,A,B\n2024-02-28,10,10\n2024-02-29,20,10\n2024-03-01,40,10\n2024-03-04,40,20\n"
    project.index("method: equal\nrebalance: {day: first, reference: previous-month-end}", prices)
    # Equal at 20 and 10, so 2/3 and 1/3 at the rebalance.
    assert project.levels() == near([100, 150, 250, 250 * (2 / 3 + 2 / 3)])


def test_a_reference_date_after_its_rebalance_is_refused(project):
    rule = "{months: [2], day: first, reference: third-friday}"
    project.index(f"method: equal\nrebalance: {rule}", weekday_prices("2024-01-02", "2024-03-05"))
    assert "basket.yaml:2: third-friday comes after the rebalance of 2024-02-01" in project.refused("compute")


def test_a_day_from_the_end_needs_a_calendar(project):
    prices = weekday_prices("2024-03-01", "2024-03-27")
    project.index("method: equal\nrebalance: {day: -2}", prices)
    assert "set calendar" in project.refused("compute")
    # Good Friday is the 29th.
    project.index("method: equal\ncalendar: XNYS\nrebalance: {day: -2}", prices)
    assert dates(project, "date", "pending") == [("2024-03-27", "true")]


def test_a_calendar_gives_the_next_review(project):
    prices = weekday_prices("2024-03-04", "2024-03-08")
    project.index("method: equal\ncalendar: XNYS\nrebalance: {months: [3], day: last, reference_days: 1}", prices)
    assert dates(project, "date", "reference_date", "pending") == [("2024-03-28", "2024-03-27", "true")]


def test_a_file_of_closed_days_is_a_calendar(project):
    project.write("closed.csv", "date,name\n2024-01-01,New year\n2024-03-29,Spring\n2024-03-28,Its eve\n")
    prices = weekday_prices("2024-03-04", "2024-03-08")
    project.index("method: equal\ncalendar: closed.csv\nrebalance: monthly", prices)
    assert dates(project) == ["2024-03-27"]


def test_an_event_without_a_date_goes_to_the_next_trading_day(project):
    project.index("method: price\ncalendar: XNYS", weekday_prices("2024-03-25", "2024-03-28"))
    project.run("split A 2:1")
    assert project.rows("events")[0]["date"] == "2024-04-01"


def test_prices_that_differ_from_the_calendar_get_a_warning(project):
    project.index("method: equal\ncalendar: XNYS", weekday_prices("2024-01-10", "2024-01-19", closed=["2024-01-17"]))
    warnings = project.warnings()
    # The first is a holiday with prices, and the second a trading day without.
    assert "2024-01-15" in warnings
    assert "2024-01-17" in warnings
    assert len(project.levels()) == 7


def test_a_members_own_calendar_excuses_its_gaps(project):
    prices = "date,A,B\n2024-07-03,10,10\n2024-07-04,,11\n2024-07-05,10,12\n"
    assert "A" in project.index("method: equal\nconstituents: [A, B]", prices).warnings()
    assert not project.index("method: equal\nconstituents: {A: {calendar: XNYS}, B: {}}", prices).warnings()


@pytest.mark.parametrize(
    ("calendar", "year", "words"),
    [("XNYZ", 2024, 'unknown calendar "XNYZ"'), ("XNYS", 1801, "does not cover 1801"), ("closed.csv", 2025, "2025")],
)
def test_a_calendar_that_cannot_answer_is_refused(project, calendar, year, words):
    project.write("closed.csv", "2024-01-01\n2024-12-25\n")
    project.index(f"method: equal\ncalendar: {calendar}", weekday_prices(f"{year}-03-04", f"{year}-03-08"))
    assert words in project.refused("compute")


def test_a_base_on_a_scheduled_day_is_no_review(project):
    project.index("method: equal\nrebalance: monthly", weekday_prices("2024-01-31", "2024-03-05"))
    assert dates(project) == ["2024-02-29"]


def test_tokyo_is_known_by_its_own_code(project):
    prices = "date,A\n2024-12-26,10\n2024-12-27,11\n"
    project.index("method: equal\ncalendar: XTKS\nrebalance: annual", prices)
    # The exchange is closed on 31 December.
    assert project.rows("reviews")[-1]["date"] == "2024-12-30"


@pytest.fixture
def before_the_reference_date(project):
    prices = "date,A,B\n2024-02-29,10,10\n2024-03-01,12,10\n2024-03-04,15,10\n"
    return project.index("method: equal\nrebalance: {day: third-friday, reference: second-friday}", prices)


def test_a_preview_before_the_reference_date_takes_its_own_close(before_the_reference_date):
    # From 60% and 40% to halves.
    assert before_the_reference_date.json("rebalance")["turnover_pct"] == near(10)


def test_an_event_after_the_next_review_can_be_recorded_before_its_reference_date(before_the_reference_date):
    before_the_reference_date.run("split A 2:1 --date 2024-03-20")
    assert before_the_reference_date.json("publish --strict")["level"] == near(125)
