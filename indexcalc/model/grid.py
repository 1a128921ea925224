"""A table of periods × symbols whose memory follows the symbols' lives.

Over decades, most companies of a market are listed for a small part of the time. Symbols whose lives do not overlap
therefore take turns in one lane of the array, and the array is only as wide as the most that are alive at once.
"""

import heapq
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.problems import InputError, Place

MOST_CELLS = 400_000_000
# Small enough that a block's temporary arrays stay in the cache.
BLOCK_CELLS = 1 << 16


class Grid(NamedTuple):
    """Column c has its values in `cells[starts[c]:stops[c], lanes[c]]`. It is NaN on every other row."""

    cells: Floats
    lanes: Ints
    starts: Ints
    stops: Ints
    # Whether `cells` is the whole table as it stands, with a lane for each column.
    is_plain: bool

    @property
    def height(self) -> int:
        return len(self.cells)

    @property
    def width(self) -> int:
        return len(self.lanes)

    def life(self, column: int) -> tuple[slice, Floats]:
        """The rows on which a column may have values, and a view of those values."""
        rows = slice(int(self.starts[column]), int(self.stops[column]))
        return rows, self.cells[rows, self.lanes[column]]

    def column(self, column: int) -> Floats:
        rows, values = self.life(column)
        whole = np.full(self.height, np.nan)
        whole[rows] = values
        return whole

    def row(self, row: int) -> Floats:
        return self.at(np.array(row), np.arange(self.width))

    def at(self, rows: Ints, columns: Ints) -> Floats:
        """The values of some cells. `rows` and `columns` are broadcast together."""
        alive = (self.starts[columns] <= rows) & (rows < self.stops[columns])
        return np.where(alive, self.cells[rows, self.lanes[columns]], np.nan)

    def has_values(self, column: int, start: int, stop: int) -> bool:
        """On every one of these rows."""
        is_alive = self.starts[column] <= start and stop <= self.stops[column]
        return bool(is_alive and not np.isnan(self.cells[start:stop, self.lanes[column]]).any())

    def alive(self, start: int, stop: int) -> Ints:
        """The columns that may have a value on any of these rows."""
        return np.flatnonzero((self.starts < stop) & (self.stops > start))

    def blocks(self) -> Iterator[tuple[slice, Ints, Floats]]:
        """The whole table, some rows at a time: the rows, the columns that are alive on them, and their values."""
        start, step = 0, max(BLOCK_CELLS // max(self.cells.shape[1], 1), 1)
        while start < self.height:
            stop = min(start + step, self.height)
            columns = self.alive(start, stop)
            if step > 1 and (stop - start) * len(columns) > 4 * BLOCK_CELLS:
                # So many columns take turns in these rows that the block would be mostly empty.
                step //= 2
                continue
            values = self.cells[start:stop] if self.is_plain else self.at(np.arange(start, stop)[:, None], columns)
            yield slice(start, stop), columns, values
            start = stop

    def dense(self, file: str) -> Floats:
        """Every cell, for work that needs them all. It is a copy only if lanes are shared."""
        if self.is_plain:
            return self.cells
        table = empty_cells(self.height, self.width, file)
        for rows, columns, values in self.blocks():
            table[rows, columns] = values
        return table

    def select(self, columns: Ints) -> "Grid":
        """These columns in this order, where -1 is one without values."""
        absent = columns < 0
        if absent.all():
            return plain_grid(np.full((self.height, len(columns)), np.nan))
        if self.is_plain:
            cells = self.cells.take(columns, axis=1)
            cells[:, absent] = np.nan
            return plain_grid(cells)
        starts, stops = (np.where(absent, 0, ends[columns]) for ends in (self.starts, self.stops))
        return Grid(self.cells, self.lanes[columns], starts, stops, is_plain=False)

    def take(self, rows: Ints | slice) -> "Grid":
        """These rows, which must not go backwards."""
        if self.is_plain:
            return plain_grid(self.cells[rows])
        kept = np.arange(self.height)[rows]
        return Grid(self.cells[rows], self.lanes, kept.searchsorted(self.starts), kept.searchsorted(self.stops), False)

    def copy(self) -> "Grid":
        return self._replace(cells=self.cells.copy())


def plain_grid(cells: Floats) -> Grid:
    height, width = cells.shape
    return Grid(cells, np.arange(width), np.zeros(width, dtype=np.int64), np.full(width, height), is_plain=True)


def empty_grid(height: int, starts: Ints, stops: Ints, file: str) -> Grid:
    """Room for columns with these lives. Lanes are shared only if that saves half, since a plain table is quicker."""
    if not is_sparse(height, starts, stops):
        return plain_grid(empty_cells(height, len(starts), file))
    starts = np.minimum(starts, stops)
    lanes = _share_lanes(starts, stops)
    return Grid(empty_cells(height, int(lanes.max()) + 1, file), lanes, starts, stops, is_plain=False)


def is_sparse(height: int, starts: Ints, stops: Ints) -> bool:
    return bool(2 * np.maximum(stops - starts, 0).sum() < height * len(starts))


def empty_cells(periods: int, symbols: int, file: str) -> Floats:
    if periods * symbols > MOST_CELLS:
        raise InputError(
            f"{periods:,} dates × {symbols:,} symbols is past the limit of {MOST_CELLS:,} cells;"
            " check the date and symbol columns, or leave out what the index does not use",
            Place(file),
        )
    return np.full((periods, symbols), np.nan)


def _share_lanes(starts: Ints, stops: Ints) -> Ints:
    """In order of birth, each column takes the lane that has been free for longest, or else a new one."""
    lanes = np.zeros(len(starts), dtype=np.int64)
    free_from: list[tuple[int, int]] = []
    for column in np.argsort(starts, kind="stable").tolist():
        start, stop = int(starts[column]), int(stops[column])
        if start >= stop:
            continue
        lane = heapq.heappop(free_from)[1] if free_from and free_from[0][0] <= start else len(free_from)
        lanes[column] = lane
        heapq.heappush(free_from, (stop, lane))
    return lanes
