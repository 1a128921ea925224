"""At which closes an index rebalances."""

import calendar
from datetime import date

import numpy as np

from indexcalc.model.arrays import Ints, Mask
from indexcalc.model.basket import Basket
from indexcalc.model.periods import date_of, day_number, months_of
from indexcalc.model.rulebook.rules import Schedule
from indexcalc.model.wording import count

_MONTHS_APART = {"monthly": 1, "quarterly": 3, "semiannual": 6, "annual": 12}
_ORDINALS = ("first", "second", "third", "fourth")
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday")


def schedule_of(basket: Basket) -> Schedule:
    if not basket.can_rebalance:
        return Schedule("never")
    return basket.rebalance or Schedule(basket.method.schedule if basket.method.follows_targets else "quarterly")


def describe(schedule: Schedule) -> str:
    if schedule.every == "never":
        return "never rebalanced"
    when = {"semiannual": "semiannually", "annual": "annually"}.get(schedule.every, schedule.every)
    if schedule.every == "dates":
        when = f"on {count(len(schedule.days), 'listed date')}"
    elif schedule.every == "months":
        ordinal, _, weekday = schedule.day.partition("-")
        months = ", ".join(calendar.month_abbr[month] for month in schedule.months)
        when = f"on the {ordinal} {weekday.title() or 'day'} of {months}"
    lag = f", from prices {count(schedule.reference_days, 'trading day')} earlier" if schedule.reference_days else ""
    return f"rebalanced {when}{lag}"


def due(schedule: Schedule, days: Ints) -> Mask:
    """For each trading day, whether it opens on weights reset at the close before."""
    opens_reset = np.zeros(len(days), dtype=bool)
    if schedule.every == "daily":
        opens_reset[1:] = True
    elif schedule.every == "weekly":
        # Day 0 was a Thursday, and a week ends on Sunday.
        opens_reset[1:] = np.diff((days + 3) // 7) > 0
    elif schedule.every in _MONTHS_APART:
        opens_reset[1:] = np.diff(months_of(days) // _MONTHS_APART[schedule.every]) > 0
    elif schedule.every != "never":
        years = range(date_of(int(days[0])).year, date_of(int(days[-1])).year + 1)
        listed = schedule.days or [_day_in(year, month, schedule.day) for year in years for month in schedule.months]
        rows = np.searchsorted(days, listed, side="right")
        opens_reset[rows[(rows > 0) & (rows < len(days))]] = True
    return opens_reset


def _day_in(year: int, month: int, rule: str) -> int:
    ordinal, _, weekday = rule.partition("-")
    days = [date(year, month, day + 1) for day in range(calendar.monthrange(year, month)[1])]
    if weekday:
        days = [day for day in days if day.weekday() == _WEEKDAYS.index(weekday)]
    return day_number(days[-1 if ordinal == "last" else _ORDINALS.index(ordinal)])
