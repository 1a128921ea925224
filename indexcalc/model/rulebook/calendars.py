"""The days on which an exchange is closed."""

from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Ints, Mask
from indexcalc.model.periods import date_of, next_weekday, next_weekdays, weekdays_of
from indexcalc.model.problems import InputError, Place

# No exchange has been closed for longer.
_LONGEST_CLOSURE = 150


class Calendar(NamedTuple):
    name: str
    place: Place | None
    closed_days: Ints
    years: range
    # Monday is 0.
    weekend: tuple[int, ...] = (5, 6)

    def is_open(self, days: Ints) -> Mask:
        if len(days):
            self._require_year(date_of(int(days.min())).year)
            self._require_year(date_of(int(days.max())).year)
        return ~np.isin(weekdays_of(days), self.weekend) & ~np.isin(days, self.closed_days)

    def days_between(self, first: int, last: int) -> Ints:
        days = np.arange(first, last + 1)
        return days[self.is_open(days)]

    def _require_year(self, year: int) -> None:
        if year not in self.years:
            limit = f"begins in {self.years[0]}" if year < self.years[0] else f"ends in {self.years[-1]}"
            words = f"the calendar {self.name} does not cover {year}: it {limit}"
            raise InputError(f"{words}; give a file of closed days that does", self.place)


def next_trading_day(after: int, calendar: Calendar | None) -> int:
    """Without a calendar, every weekday is one."""
    if calendar:
        for day in range(after + 1, after + _LONGEST_CLOSURE):
            if calendar.is_open(np.array([day]))[0]:
                return day
    return next_weekday(after + 1)


def open_days(first: int, last: int, calendar: Calendar | None) -> list[int]:
    """Without a calendar, the weekdays."""
    days = np.arange(first, last + 1)
    found: list[int] = days[calendar.is_open(days) if calendar else next_weekdays(days) == days].tolist()
    return found
