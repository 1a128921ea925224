"""The rows of the periods that a basket names."""

import numpy as np

from indexcalc.analysis.inflation import as_years
from indexcalc.model.arrays import Floats, ratio_or
from indexcalc.model.basket import Basket
from indexcalc.model.periods import MONTHS_IN, Period, Timeline, periods_touched, span_in_words
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import first_few


def row_of(table: PriceTable, period: Period | None, place: Place) -> int:
    if period is None:
        return 0
    rows = _rows_in(table.timeline, period, period, place)
    if rows.stop - rows.start > 1:
        raise InputError(f"{period} spans several periods; name one, or use rebase: {period} for their average", place)
    return rows.start


def weight_rows(table: PriceTable, basket: Basket, otherwise: int, log: Log) -> slice:
    """Those of `weight_period`, or without one, the row `otherwise`."""
    if basket.weight_period is None:
        return slice(otherwise, otherwise + 1)
    (first, last), place = as_years(basket.weight_period, table.timeline), basket.place("weight_period")
    rows, frequency = _rows_in(table.timeline, first, last, place), table.timeline.calendar().frequency
    if frequency in MONTHS_IN:
        wanted = len(periods_touched(first, last, frequency))
        if rows.stop - rows.start < wanted:
            words = f"the weight period has prices for only {rows.stop - rows.start} of its {wanted} periods"
            log.warn(f"{words}, whose mean is used; add the others", place)
    return rows


def note_pricing(timeline: Timeline, rows: slice, log: Log) -> None:
    first, last = timeline.label(rows.start), timeline.label(rows.stop - 1)
    if first and first == last:
        log.note(f"the weights are priced in {first}")
    elif first:
        log.note(f"the weights are priced at the mean of {first} to {last}")


def mean_prices(table: PriceTable, rows: slice, log: Log) -> Floats:
    """NaN for an item that has none in these rows."""
    prices = table.closes[rows]
    counts = (~np.isnan(prices)).sum(axis=0)
    if partial := [table.symbols[item] for item in np.flatnonzero((counts > 0) & (counts < len(prices)))]:
        words = f"no price for {first_few(partial)} in a part of the weight period"
        log.warn(f"{words}, so the mean of the others is used; add it", about=int(table.timeline.days[rows][-1]))
    return ratio_or(np.nansum(prices, axis=0), counts, np.nan)


def _rows_in(timeline: Timeline, first: Period, last: Period, place: Place) -> slice:
    """A closed day means the one before it."""
    if not timeline.is_dated:
        cause = f"no prices for {span_in_words(first, last)}, because they have no dates"
        raise InputError(f"{cause}; delete this, or give dated prices", place)
    timeline = timeline.calendar()
    start, end = timeline.row_from(first), timeline.row_until(last)
    if end < 0 or (start > end and timeline.frequency != "day") or start == timeline.size:
        name = span_in_words(first, last)
        raise InputError(f"no prices for {name}; they run from {timeline.label(0)} to {timeline.label(-1)}", place)
    return slice(min(start, end), end + 1)
