"""An index in another currency, and its hedge."""

import pytest

from tests.support.project import near

DATES = ["2024-01-31", "2024-02-15", "2024-02-28", "2024-02-29", "2024-03-01"]
HEDGED = "method: currency\ncurrency: EUR\nfx: s.csv\nhedge: monthly\nforwards: f.csv\n"
IN_DOLLARS = "underlying: {path: u.csv, currency: USD}"


def rates(*values, dates=DATES):
    return "date,currency,rate\n" + "".join(f"{date},USD,{value}\n" for date, value in zip(dates, values) if value)


@pytest.fixture
def dollars(project):
    project.write("u.csv", "date,level\n" + "".join(map("{},{}\n".format, DATES, [100, 110, 110, 120, 120])))
    return project.write("s.csv", rates(1, 0.9, 0.8, 0.8, 1)).write("f.csv", rates(0.98, 0.88, 0.79, 0.78, 0.97))


def test_unhedged(dollars):
    dollars.index(f"method: currency\ncurrency: EUR\nfx: s.csv\n{IN_DOLLARS}")
    assert dollars.levels() == near([100, 99, 88, 96, 120])
    assert dollars.column("points", "explain --date 2024-02-15") == near([10, -11])


def test_a_hedge_is_marked_between_spot_and_forward_and_sized_a_day_early(dollars):
    dollars.index(HEDGED + IN_DOLLARS)
    february = [99 + 100 * (0.98 - (0.9 - 0.02 * 14 / 29)), 88 + 100 * (0.98 - (0.8 - 0.01 / 29)), 96 + 100 * 0.18]
    # March's last weekday is the 29th.
    march = february[2] * 1.25 + february[1] * (0.78 - (1 - 0.03 * 28 / 29)) / 0.8
    assert dollars.levels() == near([100, *february, march])
    assert sum(dollars.column("points", "explain")) == near(march - 100)
    # In New York it is the 28th.
    in_new_york = february[2] * 1.25 + february[1] * (0.78 - (1 - 0.03 * 27 / 28)) / 0.8
    assert dollars.levels("--set calendar=XNYS")[-1] == near(in_new_york)


def test_a_base_inside_a_month_sells_to_its_end(dollars):
    dollars.index(HEDGED + IN_DOLLARS + "\nbase_date: 2024-02-15")
    assert dollars.levels()[2] == near(100 * (96 / 99 + (0.9 - 0.02 * 14 / 29 - 0.8) / 0.9))


def test_each_of_a_baskets_currencies_is_hedged_by_its_weight(dollars):
    dollars.write("p.csv", "date,A,B\n" + "".join(f"{date},25,75\n" for date in DATES))
    members = "constituents: {A: {currency: USD}, B: {}}"
    dollars.write("own.yaml", f"method: price\ncurrency: EUR\nfx: s.csv\nprices: p.csv\n{members}")
    dollars.index(HEDGED + "underlying: own.yaml")
    assert dollars.levels()[3] == near(95 + 25 * (0.98 - 0.8))


@pytest.mark.parametrize(
    ("forwards", "words"),
    [
        (rates(0.98, None, 0.79, 0.78, 0.97), "no forward rate for USD on 2024-02-15"),
        (rates(20, 20, 10, 20, 30), "give outright rates and not points"),
    ],
)
def test_doubtful_forwards_get_a_warning(dollars, forwards, words):
    assert words in dollars.write("f.csv", forwards).index(HEDGED + IN_DOLLARS).warnings()


@pytest.mark.parametrize(
    ("dates", "words"),
    [
        (["2024-01-01", "2024-02-01", "2024-03-01"], "after 2024-01-01, 2024-02-01;"),
        (["2024-01-31", "2024-02-29", "2024-05-31"], "after 2024-02-29;"),
        (["2024-01-31", "2024-02-23", "2024-03-01"], ""),
    ],
)
def test_a_hedge_needs_each_months_end(dollars, dates, words):
    dollars.write("u.csv", "date,level\n" + "".join(f"{date},100\n" for date in dates))
    dollars.write("s.csv", rates(1, 1, 1, dates=dates)).write("f.csv", rates(1, 1, 1, dates=dates))
    warnings = dollars.index(HEDGED + IN_DOLLARS).warnings()
    assert words in warnings
    assert bool(words) == bool(warnings)


def test_an_old_spot_rate_gets_a_warning(dollars):
    dollars.write("s.csv", rates(1, dates=["2024-01-02"]))
    dollars.index(f"method: currency\ncurrency: EUR\nfx: s.csv\n{IN_DOLLARS}")
    assert "44 days old on 2024-02-15" in dollars.warnings()


@pytest.mark.parametrize(
    ("basket", "words"),
    [
        (HEDGED + "underlying: u.csv", "the currency of u is not known"),
        (HEDGED.replace("forwards: f.csv", "") + IN_DOLLARS, "set forwards"),
        (HEDGED.replace("f.csv", "late.csv") + IN_DOLLARS, "no forward rate for USD on or before 2024-01-31"),
        (HEDGED.replace("s.csv", "late.csv") + IN_DOLLARS, "no exchange rate for USD on or before 2024-01-31"),
    ],
)
def test_what_is_refused(dollars, basket, words):
    assert words in dollars.write("late.csv", rates(None, 0.9)).index(basket).refused("compute")
