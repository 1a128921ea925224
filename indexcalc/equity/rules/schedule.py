"""At which closes an index rebalances."""

import calendar

import numpy as np

from indexcalc.model.arrays import Ints, Mask
from indexcalc.model.basket import Basket
from indexcalc.model.periods import Period, date_of, months_of, weeks_and_weekdays
from indexcalc.model.rulebook.rules import ORDINALS, PREVIOUS_MONTH_END, WEEKDAYS, DayRule, Schedule
from indexcalc.model.wording import count

_MONTHS_APART = {"monthly": 1, "quarterly": 3, "semiannual": 6, "annual": 12}


def schedule_of(basket: Basket) -> Schedule:
    if not basket.can_rebalance:
        return Schedule("never")
    has_own_default = basket.method.follows_targets and not basket.weight_by
    return basket.rebalance or Schedule(basket.method.schedule if has_own_default else "quarterly")


def months_with_a_rebalance(schedule: Schedule) -> set[int]:
    """From 1 to 12."""
    if schedule.every in ("dates", "never"):
        return {date_of(day).month for day in schedule.days}
    apart = _MONTHS_APART.get(schedule.every, 1)
    return set(schedule.months or range(apart, 13, apart))


def describe(schedule: Schedule) -> str:
    if schedule.every == "never":
        return "never rebalanced"
    when = {"semiannual": "semiannually", "annual": "annually"}.get(schedule.every, schedule.every)
    if schedule.every == "dates":
        when = f"on {count(len(schedule.days), 'listed date')}"
    elif schedule.every == "months":
        months = ", ".join(calendar.month_abbr[month] for month in schedule.months)
        when = f"on {_in_words(schedule.day)} of {months if len(schedule.months) < 12 else 'each month'}"
    words = f"rebalanced {when}"
    if priced := _lag_in_words(schedule.reference, schedule.reference_days):
        words += f", from prices {priced}"
    if selected := _lag_in_words(schedule.selection, schedule.selection_days):
        words += f", on data {selected}"
    return words


def _in_words(rule: DayRule) -> str:
    if rule == PREVIOUS_MONTH_END:
        return "the previous month's end"
    if isinstance(rule, int):
        ends = {1: "the first trading day", -1: "the last trading day"}
        return ends.get(rule, f"trading day {-rule} from the end" if rule < 0 else f"trading day {rule}")
    ordinal, _, weekday = rule.partition("-")
    return f"the {ordinal} {weekday.title() or 'day'}"


def _lag_in_words(rule: DayRule | None, days: int | None) -> str:
    if rule:
        return f"of {_in_words(rule)}"
    return f"{count(days, 'trading day')} earlier" if days else ""


def due(schedule: Schedule, days: Ints) -> Mask:
    """For each trading day, whether it opens on weights reset at the close before. Its day must not be a number."""
    opens_reset = np.zeros(len(days), dtype=bool)
    if schedule.every == "daily":
        opens_reset[1:] = True
    elif schedule.every == "weekly":
        weeks, _ = weeks_and_weekdays(days)
        opens_reset[1:] = np.diff(weeks) > 0
    elif schedule.every in _MONTHS_APART:
        opens_reset[1:] = np.diff(months_of(days) // _MONTHS_APART[schedule.every]) > 0
    elif schedule.every != "never":
        listed = [named_day(month, str(schedule.day)) for month in scheduled_months(schedule, days)]
        rows = np.searchsorted(days, listed or schedule.days, side="right")
        opens_reset[rows[(rows > 0) & (rows < len(days))]] = True
    return opens_reset


def scheduled_months(schedule: Schedule, days: Ints) -> list[int]:
    """Those from the first of these days to the last, as months since year 0."""
    first, last = months_of(days[[0, -1]]).tolist()
    return [month for month in range(first, last + 1) if month % 12 + 1 in schedule.months]


def named_day(month: int, rule: str) -> int:
    """`month` counts from year 0."""
    period = Period("month", month)
    if rule == PREVIOUS_MONTH_END:
        return period.first_day - 1
    ordinal, _, weekday = rule.partition("-")
    days = list(range(period.first_day, period.last_day + 1))
    if weekday:
        days = [day for day in days if date_of(day).weekday() == WEEKDAYS.index(weekday)]
    return days[-1 if ordinal == "last" else ORDINALS.index(ordinal)]
