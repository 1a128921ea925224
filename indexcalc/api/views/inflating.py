"""An amount, or a dated column of them, in another period's money."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.analysis.indexation import Indexation, Indexer, Reading, Terms
from indexcalc.analysis.inflation import as_years, previous_rows
from indexcalc.files.amounts import Amounts
from indexcalc.files.text.numbers import find_decimal, mark_in, parse_number
from indexcalc.model.arrays import distinct
from indexcalc.model.basket import DEFAULT_FILTER
from indexcalc.model.methods import LEVELS
from indexcalc.model.periods import MONTHS_IN, Period, Span, Timeline, span_name
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.result import Result, details
from indexcalc.model.wording import first_few, format_number

# From one level to the next, a price index seldom keeps less than this part of itself.
_DEEPEST_FALL = 0.8


class Inflated(NamedTuple):
    name: str
    original: float
    terms: Terms
    indexation: Indexation

    @property
    def amount(self) -> float:
        return self.indexation.of(self.original)


class RealAmount(NamedTuple):
    period: Period
    amount: float
    # Both are NaN beside an empty amount.
    level: float
    real: float


class InflatedColumn(NamedTuple):
    name: str
    column: str
    terms: Terms
    end: Reading
    rows: list[RealAmount]


def parse_amount(text: str, decimal: str | None, log: Log) -> float:
    """`decimal` settles a figure such as 1.200, which can be read in two ways."""
    mark = mark_in(text, decimal or ".")
    try:
        value = parse_number(text, mark)
    except ValueError as error:
        raise InputError(f"the amount {error}") from None
    if value != value:
        raise InputError("the amount is missing; give one")
    if mark in text and find_decimal([text]).doubtful:
        log.note(f"{text} is read as {format_number(value)}; for thousands, write {text.replace(mark, '')}")
    return value


def inflate(result: Result, value: float, start: Span, end: Span | None, terms: Terms, log: Log) -> Inflated:
    indexer = Indexer(details(result).timeline, result.levels, terms, log)
    given = [*start, *(end or ())]
    end = end or indexer.latest()
    indexation = indexer.between(start, end)
    _note_months_like_years([start, end], indexer.timeline, log)
    _note_coarser_index(given, indexer, log)
    _warn_of_idle_interpolation([*start, *end], terms, log)
    _warn_of_breaks(result, [indexation.start, indexation.end], log)
    return Inflated(result.name, value, terms, indexation)


def inflate_column(result: Result, amounts: Amounts, end: Span | None, terms: Terms, log: Log) -> InflatedColumn:
    # A note on each row's mean would bury the rest, so the indexer has a log of its own.
    indexer = Indexer(details(result).timeline, result.levels, terms, Log())
    end = end or indexer.latest()
    target = indexer.between(end, end).end
    log.absorb((), indexer.log.notes)
    first_rows: dict[Period, int] = {}
    for row in np.flatnonzero(~np.isnan(amounts.values)).tolist():
        first_rows.setdefault(amounts.periods[row], row)
    indexations = {}
    for period, row in first_rows.items():
        try:
            indexations[period] = indexer.between((period, period), end)
        except InputError as error:
            log.error(str(error), amounts.place(row))
    log.stop_on_errors()
    log.absorb(indexer.log.warnings, ())
    _note_months_like_years([end], indexer.timeline, log)
    _warn_of_idle_interpolation([*first_rows, *end], terms, log)
    _note_how_dates_are_matched(list(first_rows), indexer, Place(amounts.file), log)
    _warn_of_fiscal_years(amounts, indexer.timeline, log)
    _warn_of_breaks(result, [target, *(own.start for own in indexations.values())], log)
    rows = []
    for period, amount in zip(amounts.periods, amounts.values.tolist()):
        if amount == amount:
            rows.append(RealAmount(period, amount, indexations[period].start.level, indexations[period].of(amount)))
        else:
            rows.append(RealAmount(period, amount, np.nan, np.nan))
    return InflatedColumn(result.name, amounts.name, terms, target, rows)


def _note_months_like_years(spans: Sequence[Span], index: Timeline, log: Log) -> None:
    for span in spans:
        first, last = as_years(span, index)
        if (first, last) != span and first != last:
            log.note(f"{span[0]} is read as a month of {first}; for the years, write {span_name(first, last)}")


def _warn_of_breaks(result: Result, readings: Sequence[Reading], log: Log) -> None:
    """Only between the levels that are read. A basket's own prices have been checked already."""
    if result.method != LEVELS.name:
        return
    timeline, levels = details(result).timeline.calendar(), result.levels
    periods = [period for reading in readings for period in reading.source]
    first = timeline.row_from(min(periods, key=lambda period: period.first_day))
    last = timeline.row_until(max(periods, key=lambda period: period.last_day))
    before, after = levels[first:last], levels[first + 1 : last + 1]
    # Over a gap of decades, prices do multiply.
    soars = (after >= before * DEFAULT_FILTER) & (previous_rows(timeline, annual=False)[first + 1 : last + 1] >= 0)
    rows = first + 1 + np.flatnonzero(soars | (after < before * _DEEPEST_FALL))
    moves = [
        f"from {format_number(levels[row - 1])} to {format_number(levels[row])} in {timeline.label(row)}"
        for row in rows.tolist()
    ]
    if moves:
        log.warn(
            f"{result.name} jumps {first_few(moves, 3)}; check that these are levels and not rates of inflation,"
            " and if the base changes, join the parts with `indexcalc link`"
        )


def _warn_of_fiscal_years(amounts: Amounts, index: Timeline, log: Log) -> None:
    """A yearly index may be by the same fiscal years, and then each row finds its own."""
    if not amounts.looks_fiscal or index.frequency == "year":
        return
    first = amounts.periods[0]
    read_as = "calendar year" if first.frequency == "year" else first.frequency
    log.warn(
        f"the dates look like fiscal years, but the first is read as the {read_as} {first};"
        " date each row by a day in the middle of its year",
        Place(amounts.file),
    )


def _warn_of_idle_interpolation(periods: Sequence[Period], terms: Terms, log: Log) -> None:
    if terms.interpolate and not any(period.frequency == "day" for period in periods):
        log.warn("--interpolate changes nothing, because no date is a day; write them like 2024-01-31")


def _note_how_dates_are_matched(periods: Sequence[Period], indexer: Indexer, place: Place, log: Log) -> None:
    index = indexer.timeline.frequency
    length = MONTHS_IN.get(index, 0)
    for frequency in dict.fromkeys(period.frequency for period in periods):
        own = Timeline(frequency, distinct(np.array([p.ordinal for p in periods if p.frequency == frequency])))
        spacing = own.calendar().frequency
        # Each 1 July begins a quarter, but such rows are not one a quarter.
        follow_on = 1 in np.diff(own.calendar().ordinals)
        if MONTHS_IN.get(frequency, 0) > length:
            log.note(f"each {frequency} takes the mean of the index's {index}s", place)
        elif follow_on and MONTHS_IN.get(spacing, 0) > max(length, 1):
            log.note(
                f"each date is read as a {frequency}; if its amount is for a whole {spacing},"
                f" write it like {own.calendar().period(0)}",
                place,
            )
        else:
            _note_coarser_index([own.period(0)], indexer, log, place)


def _note_coarser_index(periods: Sequence[Period], indexer: Indexer, log: Log, place: Place | None = None) -> None:
    index = indexer.timeline.frequency
    for period in periods:
        if MONTHS_IN.get(period.frequency, 0) < MONTHS_IN.get(index, 0) and not indexer.terms.interpolate:
            log.note(f"each {period.frequency} takes the level of its {index}", place)
