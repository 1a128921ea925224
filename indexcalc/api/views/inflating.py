"""An amount, or a dated column of them, in another period's money."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.analysis.indexation import Indexation, Indexer, Reading, Terms
from indexcalc.analysis.inflation import as_years
from indexcalc.files.amounts import Amounts
from indexcalc.files.text.numbers import mark_in, parse_number
from indexcalc.model.arrays import distinct
from indexcalc.model.periods import MONTHS_IN, Period, Span, Timeline, span_name
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.result import Result, details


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


def inflate(result: Result, amount: str, start: Span, end: Span | None, terms: Terms, log: Log) -> Inflated:
    try:
        value = parse_number(amount, mark_in(amount))
    except ValueError as error:
        raise InputError(f"the amount {error}") from None
    if value != value:
        raise InputError("the amount is missing; give one")
    indexer = Indexer(details(result).timeline, result.levels, terms, log)
    end = end or indexer.latest()
    indexation = indexer.between(start, end)
    _note_months_like_years([start, end], indexer.timeline, log)
    _warn_of_idle_interpolation([*start, *end], terms, log)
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
        if MONTHS_IN.get(frequency, 0) > length:
            log.note(f"each {frequency} takes the mean of the index's {index}s", place)
        elif MONTHS_IN.get(spacing, 0) > max(length, 1):
            log.note(
                f"each date is read as a {frequency}; if its amount is for a whole {spacing},"
                f" write it like {own.calendar().period(0)}",
                place,
            )
        elif frequency != index and not indexer.terms.interpolate:
            log.note(f"each {frequency} takes the level of its {index}", place)
