"""Dates, months, quarters, years and plain steps on one footing."""

from datetime import date
from typing import Literal, NamedTuple

import numpy as np

from indexcalc.model.arrays import Ints, Mask
from indexcalc.model.problems import InputError

Frequency = Literal["day", "month", "quarter", "half", "year", "step"]
MONTHS_IN: dict[Frequency, int] = {"month": 1, "quarter": 3, "half": 6, "year": 12}
TRADING_DAYS_A_YEAR = 252
_EPOCH = date(1970, 1, 1).toordinal()
_EPOCH_MONTH = 1970 * 12
# Dates fewer days apart than this are not one a month.
_SHORTEST_MONTH = 20
# Fewer steps of three months than this may be a monthly series with gaps.
_STEPS_THAT_SHOW_QUARTERS = 3
# Before every date that can be read, so a search for a date passes over the rows without one.
NO_DATE = -700_000


def day_number(when: date) -> int:
    return when.toordinal() - _EPOCH


def date_of(day: int) -> date:
    return date.fromordinal(day + _EPOCH)


def months_of(days: Ints) -> Ints:
    """Months since year 0."""
    return days.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64) + _EPOCH_MONTH


def first_days_of(months: Ints) -> Ints:
    return (months - _EPOCH_MONTH).astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)


def weeks_and_weekdays(days: Ints) -> tuple[Ints, Ints]:
    """A week begins on Monday, which is weekday 0."""
    # Day 0 was a Thursday.
    return np.divmod(days + 3, 7)


def weekdays_of(days: Ints) -> Ints:
    return weeks_and_weekdays(days)[1]


def next_weekdays(days: Ints) -> Ints:
    return days + np.array([0, 0, 0, 0, 0, 2, 1])[weekdays_of(days)]


def next_weekday(day: int) -> int:
    """`day` itself, or the Monday after a weekend."""
    return int(next_weekdays(np.array(day)))


class Period(NamedTuple):
    """A day counts from 1970; a month, quarter, half or year from year 0."""

    frequency: Frequency
    ordinal: int

    @property
    def first_day(self) -> int:
        if self.frequency not in MONTHS_IN:
            return self.ordinal
        year, month = divmod(self.ordinal * MONTHS_IN[self.frequency], 12)
        return day_number(date(year, month + 1, 1))

    @property
    def last_day(self) -> int:
        return Period(self.frequency, self.ordinal + 1).first_day - 1

    def __str__(self) -> str:
        if self.frequency == "day":
            return date_of(self.ordinal).isoformat()
        if self.frequency in ("year", "step"):
            return str(self.ordinal)
        year, part = divmod(self.ordinal, 12 // MONTHS_IN[self.frequency])
        if self.frequency == "month":
            return f"{year}-{part + 1:02}"
        return f"{year}-{'Q' if self.frequency == 'quarter' else 'H'}{part + 1}"


def period_holding(day: int, frequency: Frequency) -> Period:
    if frequency not in MONTHS_IN:
        return Period(frequency, day)
    when = date_of(day)
    return Period(frequency, (when.year * 12 + when.month - 1) // MONTHS_IN[frequency])


def periods_touched(first: Period, last: Period, frequency: Frequency) -> range:
    """The ordinals of the periods that a span lies in."""
    start, end = period_holding(first.first_day, frequency), period_holding(last.last_day, frequency)
    return range(start.ordinal, end.ordinal + 1)


def months_later(day: int, months: int) -> int:
    """The same day of that month, or its last if it is shorter."""
    month = Period("month", period_holding(day, "month").ordinal + months)
    return min(month.first_day + date_of(day).day - 1, month.last_day)


def each_months_later(days: Ints, months: int) -> Ints:
    """The same for many days at once. For a single one, numpy takes several times as long."""
    own = months_of(days)
    same_days = first_days_of(own + months) + days - first_days_of(own)
    return np.minimum(same_days, first_days_of(own + months + 1) - 1)


Span = tuple[Period, Period]


def span_name(first: Period, last: Period) -> str:
    return str(first) if first == last else f"{first}..{last}"


def span_in_words(first: Period, last: Period) -> str:
    return str(first) if first == last else f"{first} to {last}"


class Timeline(NamedTuple):
    """Rising periods of one frequency. A snapshot's rows may have no date, and then have NO_DATE."""

    frequency: Frequency
    ordinals: Ints
    # The periods that its dates only name, once `as_periods` has settled that.
    stands_for: Frequency | None = None
    # For quarters that go by the name of one of their months: which, from 0.
    named_month: int | None = None

    @property
    def size(self) -> int:
        return len(self.ordinals)

    @property
    def dated(self) -> Mask:
        return self.ordinals != NO_DATE

    @property
    def is_dated(self) -> bool:
        return bool(self.dated.all())

    @property
    def is_on_firsts(self) -> bool:
        """Whether every row is dated the first of a month."""
        return self.frequency == "day" and bool((self.ordinals == first_days_of(months_of(self.ordinals))).all())

    @property
    def days(self) -> Ints:
        """The last day of each period."""
        if self.frequency not in MONTHS_IN:
            return self.ordinals
        return np.where(self.dated, first_days_of((self.ordinals + 1) * MONTHS_IN[self.frequency]) - 1, NO_DATE)

    def period(self, row: int) -> Period:
        return Period(self.frequency, int(self.ordinals[row]))

    def named_period(self, row: int) -> Period:
        """The period that a row goes by."""
        if self.named_month is None:
            return self.period(row)
        return Period("month", 3 * int(self.ordinals[row]) + self.named_month)

    def label(self, row: int) -> str | None:
        return None if self.ordinals[row] == NO_DATE else str(self.named_period(row))

    def labels(self) -> list[str | None]:
        return [self.label(row) for row in range(self.size)]

    def has_calendar(self, row: int) -> bool:
        return self.frequency != "step" and bool(self.ordinals[row] != NO_DATE)

    def take(self, rows: Ints | slice) -> "Timeline":
        return self._replace(ordinals=self.ordinals[rows])

    def after_undated(self, rows: int) -> "Timeline":
        """With so many rows without a date before it."""
        return self._replace(ordinals=np.concatenate([np.full(rows, NO_DATE), self.ordinals]))

    def require_comparable(self, period: Period) -> None:
        if (period.frequency == "step") != (self.frequency == "step"):
            example = self.label(-1) or "2024-01-31"
            raise InputError(f"{period} is not the kind of period that the prices use; write it like {example}")

    def row_until(self, period: Period) -> int:
        """The last dated row that has begun by the end of `period`, or -1."""
        self.require_comparable(period)
        last = period_holding(period.last_day, self.frequency).ordinal
        begun = np.flatnonzero(self.dated & (self.ordinals <= last))
        return int(begun[-1]) if len(begun) else -1

    def row_from(self, period: Period) -> int:
        """The first row that does not end before `period`, or the number of rows."""
        self.require_comparable(period)
        later = np.flatnonzero(self.days >= period.first_day)
        return int(later[0]) if len(later) else self.size

    def calendar(self) -> "Timeline":
        """The same rows as months, quarters or years, where 2024-01-01 or 2024-03 only stands for one of those."""
        if self.frequency not in ("day", "month") or not self.size or not self.is_dated:
            return self
        months = months_of(self.days)
        frequency = self.stands_for or self._implied_frequency(months)
        if frequency == self.frequency:
            return self
        by_month = frequency == "quarter" and not self._is_at_edges(months, 3)
        return Timeline(frequency, months // MONTHS_IN[frequency], named_month=int(months[0] % 3) if by_month else None)

    def as_periods(self) -> "Timeline":
        """With the same labels, for dates that name periods and are no closes. Any part of it keeps the frequency."""
        frequency = self.calendar().frequency
        return self if frequency == self.frequency else self._replace(stands_for=frequency)

    def for_lookup(self) -> "Timeline":
        """What a user's date is looked for in: periods, unless the rows may be closes."""
        return self if self.frequency == "day" and not self.stands_for else self.calendar()

    def _implied_frequency(self, months: Ints) -> Frequency:
        steps = np.diff(months)
        if self.size < 2 or steps.min() < 1 or np.diff(self.days).min() < _SHORTEST_MONTH:
            return self.frequency
        if self._is_at_edges(months, 12):
            return "year"
        keeps_to_one_month = not (steps % 3).any() and (steps == 3).sum() >= _STEPS_THAT_SHOW_QUARTERS
        return "quarter" if keeps_to_one_month or self._is_at_edges(months, 3) else "month"

    def _is_at_edges(self, months: Ints, length: int) -> bool:
        """Whether the rows are days that all begin, or all end, periods of so many months."""
        if self.frequency != "day":
            return False
        # A first or last business day may be a few days in.
        starts = (self.ordinals - first_days_of(months) < 5).all()
        ends = (first_days_of(months + 1) - self.ordinals <= 5).all()
        return bool((starts or ends) and (months % length == (0 if starts else length - 1)).all())


NO_DAYS = Timeline("day", np.zeros(0, dtype=np.int64))
