"""Prices as one dense table: a row a period, a column a symbol."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Flags, Floats, Ints, distinct
from indexcalc.model.basket import Adjusted
from indexcalc.model.events import Ledger
from indexcalc.model.periods import Timeline
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import count, figure, some

MOST_CELLS = 400_000_000
# Vendors round to single precision, so two copies of one close can differ by this much.
SAME_PRICE = 2e-7


class PriceTable(NamedTuple):
    """`closes` is NaN where there is no price. It is never changed in place."""

    file: str
    timeline: Timeline
    symbols: tuple[str, ...]
    closes: Floats
    quantities: Floats | None = None
    groups: Mapping[str, str] = MappingProxyType({})
    layout: str = ""
    # How the file was read, in words: its columns and decimal mark.
    reading: Mapping[str, str] = MappingProxyType({})
    # None where neither the user nor a known layout says; `likely_adjusted` is then what the header hints at.
    adjusted: Adjusted | None = None
    likely_adjusted: Adjusted | None = None
    file_per_symbol: bool = False
    # The file's own dividend and split columns.
    events: Ledger | None = None
    lists_splits: bool = False
    # Symbols that are labelled as a rate, with that label.
    rates: Mapping[str, str] = MappingProxyType({})

    def columns(self) -> dict[str, int]:
        return {symbol: column for column, symbol in enumerate(self.symbols)}

    def select(self, symbols: Sequence[str]) -> "PriceTable":
        """These symbols in this order; one that the table lacks has no prices."""
        if tuple(symbols) == self.symbols:
            return self
        columns = self.columns()
        picks = np.array([columns.get(symbol, -1) for symbol in symbols], dtype=np.int64)

        def picked(values: Floats) -> Floats:
            if not self.symbols:
                return np.full((len(values), len(picks)), np.nan)
            chosen = values.take(picks, axis=1)
            chosen[:, picks < 0] = np.nan
            return chosen

        quantities = None if self.quantities is None else picked(self.quantities)
        return self._replace(symbols=tuple(symbols), closes=picked(self.closes), quantities=quantities)

    def take(self, rows: Ints | slice) -> "PriceTable":
        quantities = None if self.quantities is None else self.quantities[rows]
        return self._replace(timeline=self.timeline.take(rows), closes=self.closes[rows], quantities=quantities)

    def refuse_rates(self) -> None:
        for symbol in self.symbols:
            if symbol in self.rates:
                raise InputError(
                    f"{symbol} is a rate ({self.rates[symbol]}), not a price or an index level; use the index series,"
                    " or if this is one, name its column with columns: {close: NAME}",
                    Place(self.file),
                )


def empty_table(periods: int, symbols: int, file: str) -> Floats:
    if periods * symbols > MOST_CELLS:
        raise InputError(
            f"{periods:,} dates × {symbols:,} symbols is past the limit of {MOST_CELLS:,} cells;"
            " check the date and symbol columns, or leave out what the index does not use",
            Place(file),
        )
    return np.full((periods, symbols), np.nan)


def differ(first: Floats, second: Floats) -> Flags:
    """Where both have a price and the two are not the same."""
    return np.abs(first - second) > SAME_PRICE * np.abs(first)


def combine(tables: Sequence[PriceTable], log: Log, corrections: PriceTable | None = None) -> PriceTable:
    """One table from several. They must agree where they overlap, except that `corrections` prevail."""
    parts = [*tables, corrections] if corrections else list(tables)
    first = parts[0]
    if len(parts) == 1:
        return first
    for part in parts:
        if part.timeline.frequency != first.timeline.frequency:
            raise InputError(
                f"its periods ({part.timeline.label(0)}) are not of the kind in {first.file}"
                f" ({first.timeline.label(0)}); use one kind",
                Place(part.file),
            )
    timeline = Timeline(first.timeline.frequency, distinct(np.concatenate([p.timeline.ordinals for p in parts])))
    columns = {symbol: n for n, symbol in enumerate(dict.fromkeys(s for part in parts for s in part.symbols))}
    closes = empty_table(timeline.size, len(columns), first.file)
    quantities = closes.copy() if any(part.quantities is not None for part in parts) else None
    for part in parts:
        rows = np.searchsorted(timeline.ordinals, part.timeline.ordinals)
        cells = np.ix_(rows, np.array([columns[symbol] for symbol in part.symbols], dtype=np.int64))
        known = closes[cells]
        _report_overlap(part, known, part is corrections, log)
        np.copyto(known, part.closes, where=~np.isnan(part.closes))
        closes[cells] = known
        if quantities is not None and part.quantities is not None:
            quantities[cells] = np.where(np.isnan(part.quantities), quantities[cells], part.quantities)
    log.stop_on_errors()
    groups = {symbol: group for part in parts for symbol, group in part.groups.items()}
    rates = {symbol: label for part in parts for symbol, label in part.rates.items()}
    return PriceTable(first.file, timeline, tuple(columns), closes, quantities, groups, rates=rates)


def _report_overlap(part: PriceTable, known: Floats, prevails: bool, log: Log) -> None:
    clashes = np.argwhere(differ(known, part.closes))
    if prevails and len(clashes):
        cases = [f"{part.symbols[column]} on {part.timeline.label(row)}" for row, column in clashes]
        log.note(f"replaces {count(len(cases), 'close')} of the other price files: {some(cases)}", Place(part.file))
        return
    for row, column in clashes:
        log.error(
            f"{part.symbols[column]} on {part.timeline.label(row)} is {figure(part.closes[row, column])} here and"
            f" {figure(known[row, column])} in an earlier price file; keep one of them",
            Place(part.file),
        )
