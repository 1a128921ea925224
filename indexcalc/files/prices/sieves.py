"""Read a large long table in little memory. The result, and every fault that is found, are those of all its rows.

A request's first text column has the dates, and its second the symbols.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np

from indexcalc.files.table.columns import Rows, Sieve
from indexcalc.model.arrays import Floats, Ints, Mask
from indexcalc.model.grid import MOST_CELLS


class _ByDateAndSymbol:
    """A table of codes × codes that grows as they come. Zeros that are never touched take no memory."""

    def __init__(self, dtype: Any) -> None:
        self.table = np.zeros((0, 0), dtype)

    def make_room(self, dates: int, symbols: int) -> bool:
        height, width = self.table.shape
        if dates > height or symbols > width:
            shape = (
                max(dates, 2 * height) if dates > height else height,
                symbols + symbols // 4 if symbols > width else width,
            )
            if shape[0] * shape[1] > MOST_CELLS:
                return False
            old, self.table = self.table, np.zeros(shape, self.table.dtype)
            self.table[:height, :width] = old
        return True

    def cells_of(self, rows: Rows) -> Ints:
        return rows.codes[0].astype(np.int64) * self.table.shape[1] + rows.codes[1]

    @property
    def flat(self) -> Any:
        return self.table.reshape(-1)


class _Newcomers:
    """Finds the first row of each date and each symbol, so that all are known, and a fault in one has its line."""

    def __init__(self) -> None:
        self._known = [0, 0]

    def mark(self, rows: Rows, texts: Sequence[Mapping[str, int]], flags: Mask) -> None:
        for column, codes in enumerate(rows.codes[:2]):
            if len(texts[column]) > self._known[column]:
                fresh = np.flatnonzero(codes >= self._known[column])
                firsts = np.full(len(texts[column]), -1)
                firsts[codes[fresh][::-1]] = fresh[::-1]
                flags[firsts[firsts >= 0]] = True
                self._known[column] = len(texts[column])


class MembersOnly(Sieve):
    """Drops the prices of the symbols that are not `wanted`."""

    def __init__(self, wanted: Collection[str]) -> None:
        self._wanted, self._is_wanted = wanted, np.zeros(0, dtype=bool)
        self._newcomers, self._seen, self._rows = _Newcomers(), _ByDateAndSymbol(bool), 0
        self._has_prices = False

    @property
    def has_served(self) -> bool:
        """Otherwise the dropped rows must be looked at: some may repeat others, or be the only ones with prices."""
        return self._has_prices and np.count_nonzero(self._seen.table) == self._rows

    def kept(self, rows: Rows, texts: Sequence[Mapping[str, int]], signs: Iterable[Ints]) -> Ints:
        fresh = [symbol in self._wanted for symbol in islice(texts[1], len(self._is_wanted), None)]
        self._is_wanted = np.append(self._is_wanted, np.array(fresh, dtype=bool))
        self._rows += len(rows.lines)
        if self._seen.make_room(len(texts[0]), len(texts[1])):
            self._seen.flat[self._seen.cells_of(rows)] = True
        closes = rows.numbers[0]
        flags = self._is_wanted.take(rows.codes[1])
        self._has_prices = self._has_prices or bool((closes[flags] > 0).any())
        flags |= closes < 0
        with_prices = flags.copy()
        self._newcomers.mark(rows, texts, flags)
        kept = np.flatnonzero(flags)
        closes[kept[~with_prices[kept]]] = np.nan
        return kept


class UnitValues(Sieve):
    """Adds up the sales of each item in each period. Its numbers are a price or the spending, and then the quantity.

    A row that is no ordinary sale stays a row, and so does one whose further texts are not those of its item's first.
    """

    def __init__(self, has_spending: bool) -> None:
        self._has_spending = has_spending
        self._spent, self._sold, self._last_price = (_ByDateAndSymbol(float) for _ in range(3))
        self._lines, self._rows = _ByDateAndSymbol(np.int64), 0
        self._labels = np.zeros((0, 0), dtype=np.int32)

    @property
    def merged(self) -> int:
        return self._rows - int(np.count_nonzero(self._lines.table))

    def kept(self, rows: Rows, texts: Sequence[Mapping[str, int]], signs: Iterable[Ints]) -> Ints:
        tables = (self._spent, self._sold, self._last_price, self._lines)
        is_sale = (rows.numbers[0] > 0) & (rows.numbers[1] > 0) & self._have_usual_labels(rows, len(texts[1]))
        for own in signs:
            # A currency sign is looked for on the rows.
            is_sale &= ~self._has_new_sign(own)
        if not all(table.make_room(len(texts[0]), len(texts[1])) for table in tables):
            return np.arange(len(is_sale))
        sales = rows if is_sale.all() else rows.take(is_sale)
        cells, (first, sold) = self._spent.cells_of(sales), sales.numbers
        np.add.at(self._spent.flat, cells, first if self._has_spending else first * sold)
        np.add.at(self._sold.flat, cells, sold)
        self._last_price.flat[cells], self._lines.flat[cells] = first, sales.lines
        self._rows += len(cells)
        return np.flatnonzero(~is_sale)

    def remainder(self) -> Rows:
        is_sold = self._lines.table > 0
        dates, items = np.nonzero(is_sold)
        spent, sold, last = (own.table[is_sold] for own in (self._spent, self._sold, self._last_price))
        # Price × quantity ÷ quantity may be off in the last digit.
        first: Floats = spent if self._has_spending else np.where(last * sold == spent, last, spent / sold)
        codes = np.array([dates, items, *self._labels[:, items]], dtype=np.int32)
        return Rows(codes, np.array([first, sold]), self._lines.table[is_sold])

    def _have_usual_labels(self, rows: Rows, items: int) -> Mask:
        labels, known = rows.codes[2:], self._labels.shape[1]
        if items > known:
            self._labels = np.pad(self._labels.reshape(len(labels), known), ((0, 0), (0, items - known)))
            fresh = np.flatnonzero(rows.codes[1] >= known)[::-1]
            self._labels[:, rows.codes[1][fresh]] = labels[:, fresh]
        return (self._labels[:, rows.codes[1]] == labels).all(axis=0)

    @staticmethod
    def _has_new_sign(signs: Ints) -> Mask:
        flags = np.zeros(len(signs), dtype=bool)
        flags[np.unique(signs, return_index=True)[1]] = True
        return flags
