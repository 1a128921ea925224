"""From one observation a row to a table of periods × symbols."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from indexcalc.files.table.columns import Coded
from indexcalc.files.text.date_column import LEFT_OUT, Dates
from indexcalc.model.arrays import Floats, Ints, distinct, sums_by
from indexcalc.model.grid import Grid, empty_cells, empty_grid, plain_grid
from indexcalc.model.periods import Timeline
from indexcalc.model.prices import PriceTable, differ
from indexcalc.model.problems import MOST_ERRORS, InputError, Log, Place
from indexcalc.model.wording import count, format_number

# Small enough that a slice's temporary arrays stay in the cache.
_SLICE = 1 << 16


class Observations(NamedTuple):
    file: str
    dates: Dates
    date_codes: Ints
    symbols: Coded
    values: Floats
    place: Callable[[int], Place]
    quantities: Floats | None = None
    # How many further rows are in these unit values already.
    merged: int = 0

    def take(self, rows: Ints | slice) -> "Observations":
        """These rows, with only their own dates and symbols."""
        dates, date_codes = self.dates.compacted(self.date_codes[rows])

        def place(row: int) -> Place:
            return self.place(rows.start + row if isinstance(rows, slice) else int(rows[row]))

        return self._replace(
            dates=dates,
            date_codes=date_codes,
            symbols=self.symbols.take(rows).compacted(),
            values=self.values[rows],
            place=place,
            quantities=None if self.quantities is None else self.quantities[rows],
        )


class _Placing:
    """Where each observation goes in the grid."""

    def __init__(self, found: Observations, keep_order: bool, share_lanes: bool) -> None:
        self.found = found
        self.timeline = Timeline(found.dates.frequency, distinct(found.dates.ordinals))
        names = found.symbols.values
        # Sorted, so that the order of the rows cannot change the order of any sum.
        order = range(len(names)) if keep_order else sorted(range(len(names)), key=names.__getitem__)
        self.symbols = tuple(map(names.__getitem__, order))
        self.column_of = np.argsort(np.array(order, dtype=np.int64))
        self.row_of = np.searchsorted(self.timeline.ordinals, found.dates.ordinals)
        self.grid = self._room(share_lanes)
        self.start_of, self.lane_of = self.row_of * self.grid.cells.shape[1], self.grid.lanes[self.column_of]
        self.cells = self.grid.cells.reshape(-1)

    def _room(self, share_lanes: bool) -> Grid:
        found, height, width = self.found, self.timeline.size, len(self.symbols)
        # Rows that would fill half of a plain table leave nothing to save.
        if not share_lanes or found.quantities is not None or 2 * len(found.values) >= height * width:
            return plain_grid(empty_cells(height, width, found.file))
        starts, stops = np.full(width, height), np.zeros(width, dtype=np.int64)
        for part in self._parts():
            priced = ~np.isnan(found.values[part]) if np.isnan(found.values[part].min()) else slice(None)
            rows = self.row_of[found.date_codes[part][priced]]
            columns = self.column_of[found.symbols.codes[part][priced]]
            np.minimum.at(starts, columns, rows)
            np.maximum.at(stops, columns, rows + 1)
        return empty_grid(height, starts, stops, found.file)

    def _parts(self) -> Iterator[slice]:
        return (slice(start, start + _SLICE) for start in range(0, len(self.found.values), _SLICE))

    def cells_of(self, rows: slice) -> Ints:
        cells = self.start_of.take(self.found.date_codes[rows], mode="wrap")
        cells += self.lane_of.take(self.found.symbols.codes[rows], mode="wrap")
        return cells

    def slices(self) -> Iterator[tuple[int, Ints, Floats]]:
        for rows in self._parts():
            yield rows.start, self.cells_of(rows), self.found.values[rows]

    def name(self, row: int) -> str:
        return f"{self.found.symbols.at(row)} on {self.timeline.label(int(self.row_of[self.found.date_codes[row]]))}"


def require_figures(found: Observations) -> None:
    is_dated = found.dates.ordinals != LEFT_OUT
    if not len(found.values) or not is_dated.any():
        raise InputError("the table has no rows of data; check the download", Place(found.file))
    values = found.values if is_dated.all() else found.values[is_dated[found.date_codes]]
    if np.isnan(values[:_SLICE]).all() and np.isnan(values).all():
        raise InputError("the table has dates but no figures; check the download", Place(found.file))


def traded_values(closes: Observations, volumes: Floats) -> Floats:
    if (is_negative := volumes < 0).any():
        row = int(is_negative.argmax())
        cause = f"the volume of {closes.symbols.at(row)} is negative; correct it, or leave it empty"
        raise InputError(cause, closes.place(row))
    return closes.values * volumes


def pivot(
    found: Observations, log: Log, signed: bool = False, keep_order: bool = False, share_lanes: bool = False
) -> PriceTable:
    """Repeated rows must agree, unless they have quantities: then they become one unit value."""
    if not keep_order and (complete := _already_a_grid(found)):
        return complete
    if not signed:
        _refuse_negative_prices(found, log)
    log.stop_on_errors()
    if LEFT_OUT in found.dates.ordinals:
        kept = np.flatnonzero(found.dates.ordinals[found.date_codes] != LEFT_OUT)
        # A series that has only averages stays, without prices, so that it is reported.
        found = found.take(kept)._replace(symbols=found.symbols.take(kept))
    placing = _Placing(found, keep_order, share_lanes)
    quantities = None
    if found.quantities is None:
        _fill_with_prices(placing, log)
    else:
        quantities = _fill_with_unit_values(placing, found.quantities, log)
    return PriceTable(found.file, placing.timeline, placing.symbols, placing.grid, quantities)


def _refuse_negative_prices(found: Observations, log: Log) -> None:
    if np.fmin.reduce(found.values, initial=0.0) < 0:
        for row in np.flatnonzero(found.values < 0)[:MOST_ERRORS].tolist():
            cause = f"the price of {found.symbols.at(row)}, {format_number(found.values[row])}, is negative"
            log.error(f"{cause}; correct it, leave it empty, or for returns set rates: true", found.place(row))


def _already_a_grid(found: Observations) -> PriceTable | None:
    """Rows that list the same symbols on every date, in date order, need only be folded."""
    names, ordinals = found.symbols.values, found.dates.ordinals
    shape = len(ordinals), len(names)
    if found.quantities is not None or not len(found.values) or shape[0] * shape[1] != len(found.values):
        return None
    dates, symbols = found.date_codes.reshape(shape), found.symbols.codes.reshape(shape)
    days, order = ordinals[dates[:, 0]], [names[code] for code in symbols[0].tolist()]
    in_order = days[0] != LEFT_OUT and (days[1:] > days[:-1]).all() and len(set(order)) == len(order)
    if not (in_order and (dates == dates[:, :1]).all() and (symbols == symbols[0]).all() and found.values.min() >= 0):
        return None
    table = PriceTable(
        found.file, Timeline(found.dates.frequency, days), tuple(order), plain_grid(found.values.reshape(shape))
    )
    return table.select(sorted(order))


def _fill_with_prices(placing: _Placing, log: Log) -> None:
    known = 0
    for _, cells, values in placing.slices():
        priced = values == values if np.isnan(values.min()) else slice(None)
        placing.cells[cells[priced]] = values[priced]
        known += len(cells[priced])
    parts = np.array_split(placing.cells, len(placing.cells) // _SLICE + 1)
    if sum(np.count_nonzero(part == part) for part in parts) < known:
        _refuse_conflicts(placing, log)


def _refuse_conflicts(placing: _Placing, log: Log) -> None:
    found = placing.found
    for start, cells, values in placing.slices():
        for row in np.flatnonzero(differ(placing.cells[cells], values))[:MOST_ERRORS] + start:
            same_date = placing.row_of[found.date_codes] == placing.row_of[found.date_codes[row]]
            twins = same_date & (found.symbols.codes == found.symbols.codes[row]) & ~np.isnan(found.values)
            last = int(np.flatnonzero(twins)[-1])
            log.error(
                f"{placing.name(row)} is {format_number(found.values[last])} here and"
                f" {format_number(found.values[row])} in {found.place(row)}; keep one of the two rows",
                found.place(last),
            )
    log.stop_on_errors()


def _fill_with_unit_values(placing: _Placing, quantities: Floats, log: Log) -> Floats:
    """Returns the table of quantities."""
    found, size = placing.found, len(placing.cells)
    for row in np.flatnonzero(quantities < 0)[:MOST_ERRORS].tolist():
        log.error(f"the quantity of {placing.name(row)} is negative; net refunds against sales", found.place(row))
    rows = np.flatnonzero(found.values == found.values) if np.isnan(found.values.min()) else slice(None)
    cells, prices, sold = placing.cells_of(slice(None))[rows], found.values[rows], quantities[rows]
    totals = sums_by(cells, sold, size)
    np.divide(sums_by(cells, sold * prices, size), totals, out=placing.cells, where=totals > 0)
    # A price without sales is kept, for the formula to judge.
    unsold = np.flatnonzero(~(sold > 0))
    unsold = unsold[~(totals[cells[unsold]] > 0)]
    placing.cells[cells[unsold]] = prices[unsold]
    unpriced = np.isnan(placing.cells)
    if repeats := len(cells) - size + int(np.count_nonzero(unpriced)):
        _refuse_repeats_without_quantity(placing, rows, cells, unsold[np.isnan(sold[unsold])], log)
    else:
        # Price × quantity ÷ quantity may be off in the last digit.
        placing.cells[cells] = prices
    if repeats + found.merged:
        log.note(f"{count(repeats + found.merged, 'repeated row')} merged into unit values", Place(found.file))
    log.stop_on_errors()
    np.copyto(totals, np.nan, where=unpriced)
    return totals.reshape(placing.grid.cells.shape)


def _refuse_repeats_without_quantity(
    placing: _Placing, rows: Ints | slice, cells: Ints, lacking: Ints, log: Log
) -> None:
    """`rows` are those with a price, `cells` are where they go, and `lacking` are positions among them."""
    if not len(lacking):
        return
    repeated = lacking[np.bincount(cells)[cells[lacking]] > 1]
    for row in np.arange(len(placing.found.values))[rows][repeated[:MOST_ERRORS]].tolist():
        cause = f"{placing.name(row)} has several rows, so each needs a quantity"
        log.error(f"{cause}; give one", placing.found.place(row))
