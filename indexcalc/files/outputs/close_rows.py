"""A row that `update` stores, and the check that it will be read as it was meant."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from indexcalc.files.inputs import read_closes
from indexcalc.files.system.paths import shown_name
from indexcalc.files.text.dates import parse_period
from indexcalc.model.basket import Basket, Source
from indexcalc.model.grid import plain_grid
from indexcalc.model.joining import combine
from indexcalc.model.periods import Timeline
from indexcalc.model.prices import COUNTS, PriceTable
from indexcalc.model.problems import InputError, Log, Place

_COLUMNS_AT_ONCE = 256


class Close(NamedTuple):
    date: str
    symbol: str
    # NaN for a member that has shares and did not trade.
    price: float
    quantity: float | None = None
    group: str | None = None
    # Any volume, shares and float.
    beside: Mapping[str, float] = MappingProxyType({})

    def field(self, name: str) -> str | float | None:
        return {"quantity": self.quantity, "group": self.group, **self.beside}.get(name)


def read_back(path: str, basket: Basket, old: bytes | None, new: bytes, closes: Sequence[Close]) -> None:
    """The new bytes must hold the old closes and these, and nothing else."""
    try:
        stored = read_closes(Source(shown_name(path), data=new), basket, Log())
        before = read_closes(Source(shown_name(path), data=old), basket, Log()) if old else None
        expected = combine([before], Log(), corrections=_as_table(closes)) if before else _as_table(closes)
    except InputError as error:
        cause = error.problems[0].message
    else:
        if _have_the_same_closes(stored, expected) and _has_the_counts(stored, closes):
            return
        cause = "some would be read as other dates, symbols or figures"
    raise InputError(f"nothing was written, because the closes would not read back: {cause}", Place(shown_name(path)))


def _as_table(closes: Sequence[Close]) -> PriceTable:
    periods = {date: parse_period(date) for date in {close.date for close in closes}}
    ordered = sorted(periods.values())
    rows = {period: row for row, period in enumerate(ordered)}
    columns = {symbol: column for column, symbol in enumerate(dict.fromkeys(close.symbol for close in closes))}
    cells = np.full((len(rows), len(columns)), np.nan)
    for close in closes:
        cells[rows[periods[close.date]], columns[close.symbol]] = close.price
    timeline = Timeline(ordered[0].frequency, np.array([period.ordinal for period in ordered]))
    return PriceTable("the new closes", timeline, tuple(columns), plain_grid(cells))


def _have_the_same_closes(first: PriceTable, second: PriceTable) -> bool:
    if set(first.symbols) != set(second.symbols) or not np.array_equal(first.timeline.days, second.timeline.days):
        return False
    # Some columns at a time, since a history as a full table may not fit in memory.
    parts = (
        first.symbols[start : start + _COLUMNS_AT_ONCE] for start in range(0, len(first.symbols), _COLUMNS_AT_ONCE)
    )
    return all(
        np.allclose(first.select(own).closes, second.select(own).closes, rtol=1e-12, atol=0, equal_nan=True)
        for own in parts
    )


def _has_the_counts(stored: PriceTable, closes: Sequence[Close]) -> bool:
    for field in COUNTS:
        if own := [close._replace(price=close.beside[field]) for close in closes if field in close.beside]:
            table = stored.beside.get(field)
            if table is None or not _have_the_same_closes(table, combine([table], Log(), corrections=_as_table(own))):
                return False
    return True
