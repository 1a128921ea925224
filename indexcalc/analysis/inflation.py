"""Rates, averages and purchasing power from a price index. Periods are compared by the calendar, never by row."""

import numpy as np

from indexcalc.model.arrays import Floats, Ints, positions_in, ratio_or
from indexcalc.model.periods import (
    MONTHS_IN,
    Frequency,
    Period,
    Timeline,
    each_months_later,
    months_of,
    period_holding,
    periods_touched,
    span_in_words,
)
from indexcalc.model.problems import InputError, Log

# 2021-06 could be the years to 2106, but no base period is as long as that.
_LONGEST_BASE_YEARS = 12


def previous_rows(timeline: Timeline, annual: bool) -> Ints:
    """For each row, that of the period before it or of a year before, or -1."""
    if timeline.is_dated:
        return _previous_dated_rows(timeline.calendar(), annual)
    # A snapshot's rows follow one another, but nothing says how far apart they are.
    rows = np.full(timeline.size, -1) if annual else np.arange(timeline.size) - 1
    dated = np.flatnonzero(timeline.dated)
    if len(dated) > 1:
        earlier = _previous_dated_rows(timeline.take(dated), annual)[1:]
        rows[dated[1:]] = np.where(earlier >= 0, dated[earlier], -1)
    return rows


def _previous_dated_rows(timeline: Timeline, annual: bool) -> Ints:
    ordinals = timeline.ordinals
    weekly = len(ordinals) > 2 and not (np.diff(ordinals) % 7).any() and np.diff(ordinals).min() == 7
    if timeline.frequency == "day" and weekly:
        wanted = ordinals - 7 * (52 if annual else 1)
    elif timeline.frequency == "day" and annual:
        wanted = each_months_later(ordinals, -12)
    elif timeline.frequency == "day":
        wanted = np.append(ordinals[0] - 1, ordinals[:-1])
    elif timeline.frequency == "step" and annual:
        return np.full(timeline.size, -1)
    else:
        wanted = ordinals - (12 // MONTHS_IN[timeline.frequency] if annual else 1)
    return positions_in(ordinals, wanted)


def rates(timeline: Timeline, levels: Floats, annual: bool) -> Floats:
    rows = previous_rows(timeline, annual)
    return np.where(rows >= 0, ratio_or(levels, levels[rows], np.nan) - 1, np.nan)


def average_level(timeline: Timeline, levels: Floats, first: Period, last: Period, log: Log) -> float:
    """The level of one period, or the mean of those in a longer span."""
    timeline, name = timeline.calendar(), span_in_words(first, last)
    rows = np.arange(timeline.row_from(first), timeline.row_until(last) + 1)
    if not len(rows):
        labels = list(filter(None, timeline.labels()))
        extent = f"the series runs from {labels[0]} to {labels[-1]}" if labels else "a snapshot has no dates"
        raise InputError(f"no level for {name}; {extent}, so choose a period that has one")
    if timeline.frequency != "day":
        wanted = len(periods_touched(first, last, timeline.frequency))
        if len(rows) < wanted:
            log.warn(f"{name} has levels for only {len(rows)} of its {wanted} periods; their mean is used")
        elif wanted > 1:
            log.note(f"{name} is the mean of its {wanted} periods")
    return float(levels[rows].mean())


def as_years(span: tuple[Period, Period], timeline: Timeline) -> tuple[Period, Period]:
    """On yearly data, 2000-02 is no month: like 1982-84, it is three years."""
    first, last = span
    if first != last or first.frequency != "month" or timeline.calendar().frequency != "year":
        return span
    year, ending = first.ordinal // 12, first.ordinal % 12 + 1
    last_year = year + (ending - year) % 100
    if last_year > max(timeline.calendar().ordinals[-1], year + _LONGEST_BASE_YEARS):
        return span
    return Period("year", year), Period("year", last_year)


def annual_averages(timeline: Timeline, levels: Floats, log: Log) -> tuple[Timeline, Floats]:
    """Whole years only: the mean of a part of one is not comparable."""
    timeline = timeline.calendar()
    if timeline.frequency == "step" or not timeline.is_dated:
        raise InputError("annual averages need calendar periods, and this series has none")
    return averages_by("year", timeline, levels, log)


def averages_by(frequency: Frequency, timeline: Timeline, levels: Floats, log: Log) -> tuple[Timeline, Floats]:
    """The mean of each whole year, half or quarter of a calendar's shorter periods."""
    length = MONTHS_IN[frequency]
    periods = months_of(timeline.days) // length
    first = periods[0]
    counts, sums = np.bincount(periods - first), np.bincount(periods - first, levels)
    whole = counts == length // MONTHS_IN[timeline.frequency] if timeline.frequency in MONTHS_IN else counts > 0
    if not whole.any():
        raise InputError(f"the series has no whole {frequency} to average")
    partial = Timeline(frequency, np.flatnonzero(~whole & (counts > 0)) + first)
    if partial.size:
        log.note(f"left out as incomplete: {', '.join(map(str, partial.labels()))}")
    return Timeline(frequency, np.flatnonzero(whole) + first), sums[whole] / counts[whole]


def price_levels_at(index: Timeline, levels: Floats, wanted: Timeline, log: Log) -> Floats:
    """The price index in force on each of `wanted`'s dates: that of its period, or else the last one before."""
    index = index.calendar()
    if not (wanted.has_calendar(0) and index.has_calendar(0)):
        raise InputError("real returns need dates in both the index and the CPI")
    periods = np.array([period_holding(day, index.frequency).ordinal for day in wanted.days.tolist()])
    rows = np.searchsorted(index.ordinals, periods, side="right") - 1
    if rows[0] < 0:
        raise InputError(f"the CPI begins in {index.label(0)}, after {wanted.label(0)}; choose a later --from")
    for end in (0, -1):
        if index.ordinals[rows[end]] != periods[end] and index.frequency != "day":
            log.warn(f"the CPI has nothing for {wanted.label(end)}, so that of {index.label(rows[end])} stands in")
    return levels[rows]
