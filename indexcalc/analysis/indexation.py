"""An amount moved by a price index, on a contract's terms: a lag, daily interpolation, and limits on each year."""

from calendar import monthrange
from datetime import date
from math import inf, prod
from typing import NamedTuple

from indexcalc.analysis.inflation import average_level
from indexcalc.model.arrays import Floats
from indexcalc.model.periods import (
    MONTHS_IN,
    Period,
    Span,
    Timeline,
    date_of,
    months_later,
    period_holding,
    periods_touched,
    span_name,
)
from indexcalc.model.problems import InputError, Log


class Terms(NamedTuple):
    # In months.
    lag: int = 0
    interpolate: bool = False
    # On a year's rise, as fractions.
    cap: float | None = None
    floor: float | None = None

    @property
    def has_limits(self) -> bool:
        return self.cap is not None or self.floor is not None

    def limited(self, rise: float, months: float) -> float:
        """A part of a year gets its part of each limit, compounded."""
        floor, cap = (
            otherwise if limit is None else (1 + limit) ** (months / 12) - 1
            for limit, otherwise in ((self.floor, -inf), (self.cap, inf))
        )
        return min(max(rise, floor), cap)


class Reading(NamedTuple):
    """The index for a date or span."""

    span: Span
    level: float
    # The periods of the index that it was read from.
    source: Span


class Step(NamedTuple):
    """A year of a clause with limits, or the part of one that is left at the end."""

    start: Reading
    end: Reading
    months: float
    rise: float
    limited: float


class Indexation(NamedTuple):
    start: Reading
    end: Reading
    # Under limits, from the earlier date to the later.
    steps: list[Step]
    is_backwards: bool = False

    def of(self, amount: float) -> float:
        if not self.steps:
            return amount * self.end.level / self.start.level
        growth = prod(1 + step.limited for step in self.steps)
        return amount / growth if self.is_backwards else amount * growth


class Indexer:
    def __init__(self, timeline: Timeline, levels: Floats, terms: Terms, log: Log) -> None:
        self.timeline, self.levels, self.terms, self.log = timeline.calendar(), levels, terms, log
        self._readings: dict[Span, Reading] = {}
        if not timeline.dated.any():
            raise InputError("a snapshot has no dates, so it has no level for any period; give the basket prices")
        frequency = self.timeline.frequency
        if frequency == "step" and terms != Terms():
            raise InputError("--lag, --interpolate, --cap and --floor need dates, and this index has numbered periods")
        if terms.interpolate and frequency != "month":
            raise InputError(f"--interpolate needs a monthly index, and this one is by {frequency}; leave it out")

    def latest(self) -> Span:
        """The last period that has a level, once it is lagged."""
        last = self.timeline.named_period(-1)
        return _moved((last, last), self.terms.lag)

    def between(self, start: Span, end: Span) -> Indexation:
        first, last = self._divisor(start), self._reading(end)
        if not self.terms.has_limits:
            return Indexation(first, last, [])
        if self._middle(end) < self._middle(start):
            return Indexation(first, last, self._steps(end, start), is_backwards=True)
        return Indexation(first, last, self._steps(start, end))

    def _steps(self, start: Span, end: Span) -> list[Step]:
        """Years run from one anniversary of `start` to the next."""
        steps: list[Step] = []
        current, finish = start, self._middle(end)
        while self._middle(anniversary := _moved(start, 12 * (len(steps) + 1))) < finish:
            steps.append(self._step(current, anniversary, 12))
            current = anniversary
        months = 12 if self._middle(anniversary) == finish else finish - self._middle(current)
        return [*steps, self._step(current, end, months)]

    def _step(self, start: Span, end: Span, months: float) -> Step:
        first = self._divisor(start)
        try:
            last = self._reading(end)
        except InputError as error:
            raise InputError(f"a cap or floor needs the index on each anniversary: {error}") from None
        rise = last.level / first.level - 1
        return Step(first, last, months, rise, self.terms.limited(rise, months))

    def _middle(self, span: Span) -> float:
        """In months, of what is read for a span. Two days that read one month's level are no time apart."""
        frequency = self.timeline.frequency
        if self._is_interpolated(span):
            # The first of a month has that month's own level.
            return _in_months(span[0].ordinal) + 0.5 - self.terms.lag
        touched = periods_touched(*self._lagged(span), frequency)
        if frequency == "day":
            return (_in_months(touched[0]) + _in_months(touched[-1])) / 2
        return (touched.start + touched.stop) * MONTHS_IN[frequency] / 2

    def _divisor(self, span: Span) -> Reading:
        reading = self._reading(span)
        if not reading.level > 0:
            raise InputError(f"the index is 0 in {span_name(*reading.source)}; choose another")
        return reading

    def _reading(self, span: Span) -> Reading:
        if span not in self._readings:
            for period in span:
                self.timeline.require_comparable(period)
            read = self._interpolated if self._is_interpolated(span) else self._averaged
            self._readings[span] = read(span)
        return self._readings[span]

    def _is_interpolated(self, span: Span) -> bool:
        has_days = self.terms.interpolate and any(period.frequency == "day" for period in span)
        if has_days and span[0] != span[1]:
            raise InputError(f"--interpolate takes single days, and {span_name(*span)} is a span; give its months")
        return has_days

    def _averaged(self, span: Span) -> Reading:
        first, last = self._lagged(span)
        level = self._level((first, last), span)
        rows = self.timeline.row_from(first), self.timeline.row_until(last)
        return Reading(span, level, (self.timeline.named_period(rows[0]), self.timeline.named_period(rows[1])))

    def _interpolated(self, span: Span) -> Reading:
        """The days are those of the date's own month, and not of the lagged one, as for inflation-linked bonds."""
        month = period_holding(self._lagged(span)[0].ordinal, "month")
        level, part = self._level((month, month), span), _part_of_month(date_of(span[0].ordinal))
        if not part:
            return Reading(span, level, (month, month))
        following = Period("month", month.ordinal + 1)
        return Reading(span, level + part * (self._level((following, following), span) - level), (month, following))

    def _level(self, source: Span, span: Span) -> float:
        try:
            return average_level(self.timeline, self.levels, *source, self.log)
        except InputError as error:
            if source == span:
                raise
            raise InputError(f"{span_name(*span)} takes the index of {span_name(*source)}: {error}") from None

    def _lagged(self, span: Span) -> Span:
        lag, frequency = self.terms.lag, self.timeline.frequency
        length = MONTHS_IN.get(frequency, 1)
        if lag % length and any(MONTHS_IN.get(period.frequency, 0) >= length for period in span):
            raise InputError(
                f"--lag {lag} takes {span_name(*span)} across the index's {frequency}s; give a month or a day,"
                f" or a lag that is a multiple of {length}"
            )
        return _moved(span, -lag)


def _moved(span: Span, months: int) -> Span:
    if not months:
        return span
    return _moved_period(span[0], months)[0], _moved_period(span[1], months)[1]


def _moved_period(period: Period, months: int) -> Span:
    """A quarter or a year that no longer fits the calendar becomes a span of months."""
    if period.frequency == "day":
        day = Period("day", months_later(period.ordinal, months))
        return day, day
    length = MONTHS_IN[period.frequency]
    first = period.ordinal * length + months
    if months % length:
        return Period("month", first), Period("month", first + length - 1)
    return Period(period.frequency, first // length), Period(period.frequency, first // length)


def _part_of_month(when: date) -> float:
    return (when.day - 1) / monthrange(when.year, when.month)[1]


def _in_months(day: int) -> float:
    return period_holding(day, "month").ordinal + _part_of_month(date_of(day))
