"""The closes that an index uses, once gaps are filled and bad ticks replaced."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Floats, Ints, Mask
from indexcalc.model.grid import Grid

# A walk asks for a row or two at a time, so this many are looked up at once.
_WINDOW_ROWS = 32


class _Window(NamedTuple):
    """Some rows of a grid with shared lanes."""

    rows: Ints
    # The companies that are alive on any of them, and their closes.
    alive: Ints
    closes: Floats
    # By company: where each of the others stands throughout.
    resting: Floats

    def closes_on(self, rows: Ints) -> Floats:
        closes = np.empty((len(rows), len(self.resting)))
        for row, position in zip(closes, self.rows.searchsorted(rows).tolist()):
            row[:] = self.resting
            row[self.alive] = self.closes[position]
        return closes


class Closes:
    """A company's close is 0 before its first price, and stays at its last one when its life in `grid` has ended."""

    def __init__(self, grid: Grid, stand_ins: Mask | None, first_rows: Ints, zero_rows: Ints) -> None:
        self.grid = grid
        # Like `grid.cells`: where a close is not that day's own. None if every close is.
        self._stand_ins = stand_ins
        # Each company's first row with a close, its own or not; the number of rows if it has none.
        self.first_rows = first_rows
        # The rows on which some company that has had a price stands at 0.
        self.zero_rows = zero_rows
        # A walk asks for a stretch's last row again.
        self._latest: tuple[int, Floats] = -1, np.zeros(0)
        self._window: _Window | None = None

    @property
    def has_gaps(self) -> bool:
        return self._stand_ins is not None

    def at(self, rows: Ints, columns: Ints) -> Floats:
        """`rows` and `columns` are broadcast together."""
        grid = self.grid
        if grid.is_plain:
            return grid.cells[rows, columns]
        closes = grid.cells[np.minimum(rows, grid.stops[columns] - 1), grid.lanes[columns]]
        return np.where(rows >= self.first_rows[columns], closes, 0.0)

    def on(self, rows: Ints) -> Floats:
        """Every company's closes on these rising rows. The array must not be changed."""
        grid, first, last = self.grid, int(rows[0]), int(rows[-1])
        if grid.is_plain:
            return grid.cells[first : last + 1] if last - first == len(rows) - 1 else grid.cells[rows]
        if first != last or self._latest[0] != first:
            closes = self._from_shared_lanes(rows)
            self._latest = last, closes[-1:]
            return closes
        return self._latest[1]

    def _from_shared_lanes(self, rows: Ints) -> Floats:
        first, last = int(rows[0]), int(rows[-1])
        if last - first >= _WINDOW_ROWS:
            return self._window_on(rows).closes_on(rows)
        if self._window is None or not self._window.rows[0] <= first <= last <= self._window.rows[-1]:
            self._window = self._window_on(np.arange(first, min(first + _WINDOW_ROWS, self.grid.height)))
        return self._window.closes_on(rows)

    def _window_on(self, rows: Ints) -> _Window:
        """Only those that are born or end in these rows need their lives checked."""
        grid, first, last = self.grid, rows[0], rows[-1]
        has_ended = grid.stops <= first
        alive = np.flatnonzero((self.first_rows <= last) & ~has_ended)
        closes = grid.cells[rows].take(grid.lanes[alive], axis=1)
        partly = np.flatnonzero((self.first_rows[alive] > first) | (grid.stops[alive] <= last))
        closes[:, partly] = self.at(rows[:, None], alive[partly])
        return _Window(rows, alive, closes, self._last_closes * has_ended)

    @cached_property
    def _last_closes(self) -> Floats:
        return self.at(np.array(self.grid.height - 1), np.arange(self.grid.width))

    def has_own_closes(self, column: int, first: int, last: int) -> bool:
        """On every row from the first to the last."""
        grid = self.grid
        if not grid.starts[column] <= first <= last < grid.stops[column]:
            return False
        return self._stand_ins is None or not self._stand_ins[first : last + 1, grid.lanes[column]].any()

    def are_stand_ins(self, rows: Ints, columns: Ints) -> Mask:
        """Where a company has no close of its own. `rows` and `columns` are broadcast together."""
        grid = self.grid
        if self._stand_ins is None:
            return np.zeros(np.broadcast_shapes(rows.shape, columns.shape), dtype=bool)
        outside = (rows < grid.starts[columns]) | (rows >= grid.stops[columns])
        return outside | self._stand_ins[rows, grid.lanes[columns]]

    def stand_ins_of(self, column: int) -> Mask:
        """The same for every row of one company, as a new array."""
        life, _ = self.grid.life(column)
        stand_ins = np.ones(self.grid.height, dtype=bool)
        stand_ins[life] = False if self._stand_ins is None else self._stand_ins[life, self.grid.lanes[column]]
        return stand_ins
