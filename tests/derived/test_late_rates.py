"""The newest rate has not arrived. 1 January 2024 is a Monday."""

import pytest

EXCESS = "method: excess\nunderlying: u.csv\nrate: r.csv"
IN_EUROS = "method: currency\ncurrency: EUR\nunderlying: {path: u.csv, currency: USD}\nfx: "
SPOT = IN_EUROS + "{path: r.csv, quote: USD per EUR}"


def weekdays(last, header="date,rate", figures="1.2", but=()):
    days = (day for day in range(1, last + 1) if day % 7 not in (6, 0) and day not in but)
    return header + "\n" + "".join(f"2024-01-{day:02},{figures}\n" for day in days)


def said(project, basket, last_level, rates):
    fields = project.write("u.csv", weekdays(last_level, "date,level", 100)).write("r.csv", rates).index(basket).json()
    return " ".join(fields["notes"]), " ".join(fields["warnings"])


@pytest.mark.parametrize(("basket", "first"), [(EXCESS, 16), (SPOT, 15)])
def test_a_late_rate_is_a_note_and_then_a_warning(project, basket, first):
    words = f"after 2024-01-12 yet, so that one stands in for the levels from 2024-01-{first} on"
    assert said(project, basket, 12, weekdays(12)) == ("", "")
    for last_level in (first, first + 1):
        notes, warnings = said(project, basket, last_level, weekdays(12))
        assert words in notes
        assert not warnings
        assert words in project.run("publish --strict").err
    assert words in said(project, basket, first + 2, weekdays(12))[1]
    project.refused("publish --strict", code=3)


def test_the_days_own_interest_is_not_needed_yet(project):
    assert said(project, EXCESS, 15, weekdays(12)) == ("", "")


def test_a_lag_allows_for_rates_that_come_late(project):
    assert said(project, EXCESS.replace("r.csv", "{path: r.csv, lag: 1}\nbase_date: 2024-01-03"), 16, weekdays(12)) == (
        "",
        "",
    )


def test_a_past_holiday_of_the_money_market_is_not_mentioned(project):
    assert said(project, EXCESS, 18, weekdays(17, but=[15])) == ("", "")


def test_a_market_that_has_closed_for_a_week_before_may_again(project):
    notes, warnings = said(project, SPOT, 26, weekdays(19, but=range(8, 13)))
    assert "no rate for USD after 2024-01-19 yet" in notes
    assert "no rate for USD on 2024-01-08" in notes
    assert not warnings


def test_a_cross_rate_names_the_currency_that_is_late(project):
    rates = weekdays(11, "date,USD,GBP", "1.1,0.8") + "2024-01-12,1.1,\n"
    assert (
        "no rate for GBP after 2024-01-11 yet" in said(project, IN_EUROS.replace("EUR", "GBP") + "r.csv", 12, rates)[0]
    )


def test_a_monthly_rate_is_not_late_inside_its_month(project):
    assert said(project, EXCESS, 31, "date,rate\n2023-11-01,5\n2023-12-01,5\n2024-01-01,5\n") == ("", "")
