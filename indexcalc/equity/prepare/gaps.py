"""A table of closes in which the last price stands in for each one that is missing."""

from collections.abc import Iterator, Sequence

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.state.closes import Closes
from indexcalc.model.arrays import NAN, Floats, Ints
from indexcalc.model.grid import BLOCK_CELLS, Grid, empty_grid
from indexcalc.model.prices import PriceTable


class FilledTable:
    """It shares the cells of `table` until something has to change. A close is NaN until a company's first."""

    def __init__(self, table: PriceTable, changes: Sequence[Change]) -> None:
        self.grid = table.grid if table.grid.is_plain else _with_room_for(changes, table)
        self._is_own = self.grid.cells is not table.grid.cells
        self.size = self.grid.height
        self._lanes = self.grid.lanes.tolist()
        self._starts, self._stops = self.grid.starts.tolist(), self.grid.stops.tolist()
        lowest = self.grid.cells.min(initial=1.0)
        self.has_gaps = bool(np.isnan(lowest))
        self.has_zeros = bool((np.fmin.reduce(self.grid.cells, axis=None) if self.has_gaps else lowest) <= 0)
        # Untouched zeros cost no memory, and most large tables have no gap.
        self._missing = np.isnan(self.grid.cells) if self.has_gaps else np.zeros(self.grid.cells.shape, dtype=bool)

    def close(self, row: int, column: int) -> float:
        return float(self.grid.cells[row, self._lanes[column]]) if row >= self._starts[column] else NAN

    def is_missing(self, row: int, column: int) -> bool:
        return bool(self._missing[row, self._lanes[column]])

    def next_own_row(self, row: int, column: int) -> int | None:
        """The first row after `row` on which a company has a close of its own."""
        last = self._stops[column]
        for stop in (min(row + 16, last), last):
            gaps = self._missing[row + 1 : stop, self._lanes[column]]
            if not gaps.all():
                return row + 1 + int(gaps.argmin())
        return None

    def strike(self, rows: range, column: int) -> None:
        """Take closes as missing."""
        self._missing[rows.start : rows.stop, self._lanes[column]] = self.has_gaps = True

    def stand_in(self, row: int, column: int, price: float) -> int | None:
        """Let a price hold from `row` until the company's next close, whose row is returned."""
        until = self.next_own_row(row, column)
        self._own_cells()[row : until or self._stops[column], self._lanes[column]] = price
        return until

    def fill_forward(self) -> None:
        if not self.has_gaps:
            return
        cells = self._own_cells()
        np.copyto(cells[0], NAN, where=self._missing[0])
        for row in np.flatnonzero(self._missing[1:].any(axis=1)) + 1:
            np.copyto(cells[row], cells[row - 1], where=self._missing[row])
        if self.grid.is_plain:
            return
        for column, start in enumerate(self._starts):
            # The price above a life is that of the company that had the lane before.
            if start < self._stops[column] and self.is_missing(start, column):
                self.stand_in(start, column, NAN)

    def columns_with_zeros(self) -> list[int]:
        if not self.has_zeros:
            return []
        found = {column for _, columns, closes in self.grid.blocks() for column in columns[(closes == 0).any(axis=0)]}
        return sorted(map(int, found))

    def large_moves(self, first_row: int, least: float) -> Iterator[tuple[int, int]]:
        """The row and column of each close that differs from the one before by this factor or more."""
        cells = self.grid.cells
        step = max(BLOCK_CELLS // max(cells.shape[1], 1), 1)
        for start in range(first_row, self.size, step):
            stop = min(start + step, self.size)
            with np.errstate(divide="ignore", invalid="ignore"):
                moves = cells[start:stop] / cells[start - 1 : stop - 1]
            large = (moves >= least * (1 - 1e-12)) | (moves <= (1 + 1e-12) / least)
            if large.any():
                rows, lanes = np.nonzero(large)
                yield from self._cells_of_companies(start + rows, lanes)

    def _cells_of_companies(self, rows: Ints, lanes: Ints) -> Iterator[tuple[int, int]]:
        """Leaves out a life's first row, whose move is from another company's price."""
        grid = self.grid
        if grid.is_plain:
            return zip(rows.tolist(), lanes.tolist())
        alive = grid.alive(int(rows[0]), int(rows[-1]) + 1)
        inside = (grid.starts[alive] < rows[:, None]) & (rows[:, None] < grid.stops[alive])
        found, owners = np.nonzero(inside & (grid.lanes[alive] == lanes[:, None]))
        return zip(rows[found].tolist(), alive[owners].tolist())

    def finish(self) -> Closes:
        zero_rows = np.flatnonzero((self.grid.cells == 0).any(axis=1)) if self.has_zeros else np.zeros(0, dtype=int)
        first_rows = np.where(self.grid.starts < self.grid.stops, self.grid.starts, self.size)
        starts = np.minimum(self.grid.starts, self.size - 1)
        for column in np.flatnonzero(np.isnan(self.grid.cells[starts, self.grid.lanes])).tolist():
            rows, closes = self.grid.life(column)
            unpriced = int(np.isnan(closes).sum())
            first_rows[column] = rows.start + unpriced if unpriced < len(closes) else self.size
            closes[:unpriced] = 0.0
        return Closes(
            self.grid, self._missing if self.has_gaps or not self.grid.is_plain else None, first_rows, zero_rows
        )

    def _own_cells(self) -> Floats:
        if not self._is_own:
            self.grid, self._is_own = self.grid.copy(), True
        return self.grid.cells


def _with_room_for(changes: Sequence[Change], table: PriceTable) -> Grid:
    """A grid in which each company's life takes in the events that can set its price while it has no close."""
    old, last = table.grid, table.grid.height - 1
    empty = old.starts >= old.stops
    starts, stops = np.where(empty, old.height, old.starts).tolist(), np.where(empty, 0, old.stops).tolist()
    for change in (own for own in changes if own.action.moves_price):
        for column in (change.column, change.other):
            if column is not None and change.row <= last:
                starts[column] = min(starts[column], change.row)
                stops[column] = max(stops[column], change.row + 1)
    if np.array_equal(np.subtract(stops, starts).clip(0), (old.stops - old.starts).clip(0)):
        return old._replace(starts=np.where(empty, 0, old.starts), stops=np.where(empty, 0, old.stops))
    grid = empty_grid(old.height, np.array(starts), np.array(stops), table.file)
    for column in np.flatnonzero(~empty).tolist():
        rows, closes = old.life(column)
        grid.cells[rows, grid.lanes[column]] = closes
    return grid
