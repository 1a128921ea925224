"""Round dates and figures for the axes of every chart: in the terminal, in a picture and in the factsheet."""

from collections.abc import Iterator, Sequence
from itertools import chain, count
from math import ceil, floor, log10
from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.periods import MONTHS_IN, Period, Timeline, period_holding
from indexcalc.render import figures as f

_MOST_VALUE_STEPS = 5.5
_FIRST_MONDAY = 4
# Values that differ by less than this part of their size are a flat line.
_FLAT = 1e-9


class Tick(NamedTuple):
    position: float
    label: str


def positions(timeline: Timeline) -> Ints:
    """Where each row lies along the date axis. Rows are evenly spaced if some have no date."""
    return timeline.days if timeline.is_dated else np.arange(timeline.size)


def value_ticks(series: Sequence[Floats], unit: str = "") -> list[Tick]:
    """Steps of 1, 2 or 5 times a power of ten. The first and last take in every known value."""
    values = np.concatenate(series)
    known = values[np.isfinite(values)]
    low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 0.0)
    if high - low <= _FLAT * abs(high):
        margin = abs(high) / 100
        low, high = low - margin, high + (margin or 1.0)
    power = floor(log10((high - low) / _MOST_VALUE_STEPS))
    size = next(size for size in _round_numbers() if (high - low) / (size * 10.0**power) <= _MOST_VALUE_STEPS)
    step, decimals = size * 10.0**power, max(-power - floor(log10(size)), 0)
    # In doubles 0.3 ÷ 0.1 is just under 3, which would add an empty step.
    first, last = floor(round(low / step, 9)), ceil(round(high / step, 9))
    return [Tick(n * step, f.fixed(n * step, decimals) + unit) for n in range(first, last + 1)]


def date_ticks(timelines: Sequence[Timeline], most: int) -> list[Tick]:
    """The finest of days, Mondays, months and years that needs no more than `most` ticks, which is 3 or more."""
    finest = min(timelines, key=lambda timeline: (MONTHS_IN.get(timeline.frequency, 0), -timeline.size))
    if not finest.is_dated:
        return _row_ticks(finest, most)
    days = np.concatenate([timeline.days for timeline in timelines if timeline.is_dated])
    return next(ticks for ticks in _spacings(finest, int(days.min()), int(days.max()), most) if len(ticks) <= most)


def _row_ticks(timeline: Timeline, most: int) -> list[Tick]:
    """For a snapshot, and a history that has grown out of one."""
    rows = np.flatnonzero(timeline.dated)
    if len(rows) <= most:
        names = f.date_names(timeline.labels())
        return [Tick(row, names[row]) for row in range(0, timeline.size, ceil(timeline.size / most))]
    dated = timeline.take(rows)
    return [Tick(float(np.interp(day, dated.days, rows)), label) for day, label in date_ticks([dated], most)]


def _spacings(timeline: Timeline, first_day: int, last_day: int, most: int) -> Iterator[list[Tick]]:
    """Ever fewer ticks. Each list stops at one too many, so a long history costs nothing."""

    def multiples(first: int, last: int, step: int, origin: int = 0) -> range:
        return range(first + (origin - first) % step, last + 1, step)[: most + 1]

    if timeline.frequency == "step":
        for step in _round_numbers():
            yield [Tick(number, str(number)) for number in multiples(first_day, last_day, step)]
    if timeline.frequency == "day":
        for step in (1, 2, 3, 7, 14):
            days = multiples(first_day, last_day, step, _FIRST_MONDAY if step >= 7 else first_day)
            yield [Tick(day, str(Period("day", day))) for day in days]
    # The months that begin one of the chart's periods.
    start = period_holding(first_day, timeline.frequency).first_day
    first_month = period_holding(start - 1, "month").ordinal + 1
    last_month = period_holding(last_day, "month").ordinal
    for step in chain((1, 2, 3, 6), (12 * years for years in _round_numbers())):
        if step % MONTHS_IN.get(timeline.frequency, 1) == 0:
            yield [_month_tick(timeline, month, step) for month in multiples(first_month, last_month, step)]


def _month_tick(timeline: Timeline, month: int, step: int) -> Tick:
    """At the day or period that begins the month."""
    period = period_holding(Period("month", month).first_day, timeline.frequency)
    if step >= 12:
        return Tick(period.last_day, str(month // 12))
    if timeline.frequency == "day":
        return Tick(period.last_day, str(Period("month", month)))
    return Tick(period.last_day, str(timeline._replace(ordinals=np.array([period.ordinal])).named_period(0)))


def _round_numbers() -> Iterator[int]:
    """1, 2, 5, 10, 20 and so on."""
    return (size * 10**power for power in count() for size in (1, 2, 5))
