"""Several tables of prices as one, by the rule that holds for the rows of one table."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Floats, Ints, Mask, distinct
from indexcalc.model.grid import empty_cells, empty_grid, plain_grid
from indexcalc.model.periods import Timeline
from indexcalc.model.prices import PriceTable, all_quoted_in, differ
from indexcalc.model.problems import MOST_ERRORS, InputError, Log, Place
from indexcalc.model.wording import count, first_few, format_number


def combine(tables: Sequence[PriceTable], log: Log, corrections: PriceTable | None = None) -> PriceTable:
    """Where tables overlap, sales add up to unit values, and other prices must agree. `corrections` prevail."""
    parts = [*tables, corrections] if corrections else list(tables)
    if len(parts) == 1:
        return parts[0]
    _require_one_frequency(parts)
    joint = _Joint(parts, log)
    for table in tables:
        if table.quantities is not None:
            joint.add_sales(table)
    for table in tables:
        if table.quantities is None:
            joint.add_prices(table)
    if corrections:
        joint.correct(corrections)
    log.stop_on_errors()
    groups = {symbol: group for part in parts for symbol, group in part.groups.items()}
    rates = {symbol: label for part in parts for symbol, label in part.rates.items()}
    table = PriceTable(parts[0].file, joint.timeline, tuple(joint.columns), joint.grid, joint.quantities, groups)
    return table._replace(rates=rates, quoted_in=all_quoted_in(part.quoted_in for part in parts))


def _require_one_frequency(parts: list[PriceTable]) -> None:
    first = parts[0]
    for part in parts:
        if part.timeline.frequency != first.timeline.frequency:
            raise InputError(
                f"its periods ({part.timeline.label(0)}) are not of the kind in {first.file}"
                f" ({first.timeline.label(0)}); use one kind",
                Place(part.file),
            )


class _Prices(NamedTuple):
    """Some of a table's prices, with their rows and columns in it, and their cells in the joint table."""

    values: Floats
    rows: Ints
    columns: Ints
    cells: Ints


class _Joint:
    def __init__(self, parts: list[PriceTable], log: Log) -> None:
        self.log, file = log, parts[0].file
        ordinals = distinct(np.concatenate([part.timeline.ordinals for part in parts]))
        self.timeline = Timeline(parts[0].timeline.frequency, ordinals)
        symbols = dict.fromkeys(symbol for part in parts for symbol in part.symbols)
        self.columns = {symbol: column for column, symbol in enumerate(symbols)}
        self.quantities: Floats | None = None
        if any(part.quantities is not None for part in parts):
            self.quantities = empty_cells(len(ordinals), len(symbols), file)
            self.grid = plain_grid(self.quantities.copy())
        else:
            self.grid = empty_grid(len(ordinals), *self._lives(parts), file)
        self.cells = self.grid.cells.reshape(-1)
        self.is_empty = True

    def add_prices(self, table: PriceTable) -> None:
        if self._copy_if_first(table):
            return
        for new in self._prices(table):
            known = self.cells[new.cells]
            for position in np.flatnonzero(differ(known, new.values))[:MOST_ERRORS].tolist():
                self.log.error(
                    f"{_name(table, new, position)} is {format_number(new.values[position])} here and"
                    f" {format_number(known[position])} in another price file; keep one of them",
                    Place(table.file),
                )
            self.cells[new.cells] = new.values

    def add_sales(self, table: PriceTable) -> None:
        assert self.quantities is not None and table.quantities is not None
        totals, merged = self.quantities.reshape(-1), 0
        for new in self._prices(table):
            sold, sold_before = table.quantities[new.rows, new.columns], totals[new.cells]
            before = self.cells[new.cells]
            repeated = ~np.isnan(before)
            self._require_quantities(table, new, repeated & np.isnan(sold + sold_before))
            total = np.where(repeated, sold + sold_before, sold)
            spent = before * sold_before + new.values * sold
            self.cells[new.cells] = np.divide(spent, total, out=new.values.copy(), where=repeated & (total > 0))
            totals[new.cells] = total
            merged += int(repeated.sum())
        if merged:
            self.log.note(f"{count(merged, 'price')} merged with another file's into unit values", Place(table.file))

    def correct(self, table: PriceTable) -> None:
        replaced = []
        for new in self._prices(table):
            changed = np.flatnonzero(differ(self.cells[new.cells], new.values))
            replaced += [_name(table, new, n) for n in changed.tolist()]
            self.cells[new.cells] = new.values
            if self.quantities is not None and table.quantities is not None:
                sold = table.quantities[new.rows, new.columns]
                self.quantities.reshape(-1)[new.cells[~np.isnan(sold)]] = sold[~np.isnan(sold)]
        if replaced:
            closes = count(len(replaced), "close")
            self.log.note(f"replaces {closes} of the other price files: {first_few(replaced)}", Place(table.file))

    def _require_quantities(self, table: PriceTable, new: _Prices, lacking: Mask) -> None:
        for position in np.flatnonzero(lacking)[:MOST_ERRORS].tolist():
            cause = f"{_name(table, new, position)} is in another price file too, so each needs a quantity"
            self.log.error(f"{cause}; give one", Place(table.file))

    def _rows_and_columns(self, table: PriceTable) -> tuple[Ints, Ints]:
        columns = np.fromiter(map(self.columns.__getitem__, table.symbols), np.int64, len(table.symbols))
        return np.searchsorted(self.timeline.ordinals, table.timeline.ordinals), columns

    def _lives(self, parts: list[PriceTable]) -> tuple[Ints, Ints]:
        """For each column, the rows between which any part may have a price for it."""
        starts, stops = np.full(len(self.columns), self.timeline.size), np.zeros(len(self.columns), dtype=np.int64)
        for part in parts:
            rows, columns = self._rows_and_columns(part)
            alive = part.grid.starts < part.grid.stops
            np.minimum.at(starts, columns[alive], rows[part.grid.starts[alive]])
            np.maximum.at(stops, columns[alive], rows[part.grid.stops[alive] - 1] + 1)
        return starts, stops

    def _copy_if_first(self, table: PriceTable) -> bool:
        """The usual join is a large file and then a few closes, and the large file needs no comparing."""
        if not (self.is_empty and self.grid.is_plain and table.grid.is_plain):
            return False
        rows, columns = self._rows_and_columns(table)
        if (columns != np.arange(len(columns))).any():
            return False
        self.grid.cells[rows, : len(columns)] = table.grid.cells
        self.is_empty = False
        return True

    def _prices(self, table: PriceTable) -> Iterator[_Prices]:
        self.is_empty = False
        rows, columns = self._rows_and_columns(table)
        starts, lanes = rows * self.grid.cells.shape[1], self.grid.lanes[columns]
        for block_rows, block_columns, values in table.grid.blocks():
            priced = ~np.isnan(values)
            down, along = np.nonzero(priced)
            own_rows, own_columns = down + block_rows.start, block_columns[along]
            yield _Prices(values[priced], own_rows, own_columns, starts[own_rows] + lanes[own_columns])


def _name(table: PriceTable, prices: _Prices, position: int) -> str:
    return f"{table.symbols[prices.columns[position]]} on {table.timeline.label(int(prices.rows[position]))}"
