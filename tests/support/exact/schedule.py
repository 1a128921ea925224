"""Which closes have a rebalance, and which earlier closes it reads."""

import calendar
import datetime
from typing import NamedTuple

from tests.support.exact.terms import NoAnswer

_PERIOD_OF = {
    "never": lambda date: None,
    "daily": lambda date: date,
    "weekly": lambda date: date.isocalendar().week,
    "monthly": lambda date: date.month,
}
PERIODS = tuple(_PERIOD_OF)
_ORDINALS = {"first": 0, "second": 1, "third": 2, "fourth": 3, "last": -1}
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday")


class Review(NamedTuple):
    """Each day is a position in the trading days."""

    day: int
    reference: int
    selection: int
    month: int


def scheduled_date(schedule, dates, day):
    """The date for which this close has a rebalance, if it has one."""
    close, next_close = dates[day : day + 2]
    if schedule in _PERIOD_OF:
        return close if _PERIOD_OF[schedule](close) != _PERIOD_OF[schedule](next_close) else None
    if not isinstance(schedule, tuple):
        schedule = [_day_in_month(schedule, date, dates) for date in (close, next_close)]
    # A closed day means the last close before it.
    return next((date for date in schedule if date and close <= date < next_close), None)


def review_at(rules, dates, day, base_day):
    """An unscheduled one has no lags. The base may be one, and then has no month in which to find a named day."""
    date = scheduled_date(rules.schedule, dates, day)
    if not date and day > base_day:
        return Review(day, day, day, dates[day].month)
    reference = day - rules.reference_days
    if date and rules.reference:
        reference = _close_of(rules.reference, date, dates)
    selection = reference = max(reference, base_day)
    if rules.selection_days is not None:
        selection = day - rules.selection_days
    elif date and rules.selection:
        selection = _close_of(rules.selection, date, dates)
    if not 0 <= selection <= day or reference > day:
        raise NoAnswer("a review reads a close that is not there")
    return Review(day, reference, selection, (date or dates[day]).month)


def _close_of(rule, date, dates):
    named = _day_in_month(rule, date, dates)
    if named is None:
        raise NoAnswer("too few of the month's trading days are known")
    return sum(close <= named for close in dates) - 1


def _day_in_month(rule, date, dates):
    length = calendar.monthrange(date.year, date.month)[1]
    days = [datetime.date(date.year, date.month, day) for day in range(1, length + 1)]
    if rule == "previous-month-end":
        return days[0] - datetime.timedelta(1)
    if isinstance(rule, int):
        # The trading days before the first price are unknown.
        trading = [day for day in days if day in dates] if rule < 0 or days[0] >= dates[0] else []
        return trading[rule - 1 if rule > 0 else rule] if abs(rule) <= len(trading) else None
    ordinal, weekday = rule.split("-")
    return [day for day in days if day.weekday() == _WEEKDAYS.index(weekday)][_ORDINALS[ordinal]]
