"""Columns of a table as arrays: what a reader asks for, and what it gets."""

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from indexcalc.files.text.units import SIGNS
from indexcalc.model.arrays import Floats, Ints, Mask
from indexcalc.model.problems import Place


class Coded(NamedTuple):
    """A text column: for each row, a position in `values`."""

    codes: Ints
    values: list[str]

    def first_row(self, code: int) -> int:
        return int((self.codes == code).argmax())

    def take(self, rows: Ints | Mask | slice) -> "Coded":
        return Coded(self.codes[rows], self.values)

    def compacted(self) -> "Coded":
        """Without the values that no row has."""
        used = np.bincount(self.codes, minlength=len(self.values)) > 0
        if used.all():
            return self
        return Coded((np.cumsum(used) - 1)[self.codes], [text for text, kept in zip(self.values, used) if kept])

    def at(self, row: int) -> str:
        return self.values[self.codes[row]]

    def renamed(self, names: Iterable[str]) -> "Coded":
        """With a new text for each value. Those that get the same text become one."""
        distinct_names = coded(names)
        return Coded(distinct_names.codes[self.codes], distinct_names.values)

    def texts(self) -> list[str]:
        return np.array(self.values, dtype=object)[self.codes].tolist()


def coded(texts: Iterable[str]) -> Coded:
    positions: dict[str, int] = {}
    codes = [positions.setdefault(text, len(positions)) for text in texts]
    return Coded(np.array(codes, dtype=np.int32), list(positions))


def constant(text: str, size: int) -> Coded:
    return Coded(np.zeros(size, dtype=np.int32), [text])


def end_to_end(columns: Sequence[Coded]) -> Coded:
    names = coded(text for column in columns for text in column.values)
    new_codes = np.split(names.codes, np.cumsum([len(column.values) for column in columns]))
    return Coded(np.concatenate([own[column.codes] for own, column in zip(new_codes, columns)]), names.values)


def places_end_to_end(places: Sequence[Callable[[int], Place]], sizes: Sequence[int]) -> Callable[[int], Place]:
    """Where a row came from, once parts of these sizes are put end to end."""
    starts = np.cumsum([0, *sizes]).tolist()

    def place(row: int) -> Place:
        part = bisect_right(starts, row) - 1
        return places[part](row - starts[part])

    return place


def joined(first: Coded, second: Coded, join: Callable[[str, str], str]) -> Coded:
    """One column from two, calling `join` once for each distinct pair."""
    pairs, codes = np.unique(first.codes.astype(np.int64) * len(second.values) + second.codes, return_inverse=True)
    width = len(second.values)
    names = coded(join(first.values[pair // width], second.values[pair % width]) for pair in pairs.tolist())
    return Coded(names.codes[codes], names.values)


class Rows(NamedTuple):
    """Some rows, by the columns of a request, each with its line."""

    codes: Ints
    numbers: Floats
    lines: Ints

    def take(self, positions: Ints | Mask) -> "Rows":
        return Rows(self.codes[:, positions], self.numbers[:, positions], self.lines[positions])


class Sieve(ABC):
    """Lets a large table be read in the memory that its useful rows take."""

    @abstractmethod
    def kept(self, rows: Rows, texts: Sequence[Mapping[str, int]], signs: Iterable[Ints]) -> Ints:
        """The positions of those that must stay rows. `texts` has each text column's codes so far."""

    def remainder(self) -> Rows | None:
        """Any rows that stand for those that were not kept."""
        return None

    @property
    def merged(self) -> int:
        """How many rows have gone into others."""
        return 0


class ColumnRequest(NamedTuple):
    texts: Sequence[int]
    numbers: Sequence[int]
    # Hand-edited files often leave trailing cells off. In a file of prices, a short row is damage.
    ragged: bool = False
    # Whether every row has a date, so that a last row without one is a footer.
    dated: bool = True
    percents: bool = False
    # Further words for a missing value, in this table.
    missing: frozenset[str] = frozenset()
    # Makes a new sieve, since a table may have to be read again.
    sieve: Callable[[], Sieve] | None = None


def present(columns: Iterable[int | None]) -> list[int]:
    """The columns that were found, each once."""
    return [column for column in dict.fromkeys(columns) if column is not None]


class Chunk(NamedTuple):
    """Some rows of a table. Lines count from 1 within the chunk."""

    size: int
    line_count: int
    # A text column is coded, or where it holds ISO dates, day numbers.
    texts: Sequence[Coded | Ints]
    numbers: Sequence[Floats]
    # None where each row is on the next line.
    lines: Ints | None = None
    errors: Sequence[tuple[int, str]] = ()
    skipped: Sequence[tuple[int, str]] = ()
    # For a column of numbers in which any has a sign, each row's position in `units.SIGNS`.
    signs: Mapping[int, Ints] = MappingProxyType({})


class Columns(NamedTuple):
    size: int
    texts: dict[int, Coded]
    numbers: dict[int, Floats]
    # For each chunk: its first row, the lines before it, and its own lines.
    chunks: list[tuple[int, int, Ints | None]]
    locate: Callable[[int], Place]
    signs: dict[int, Ints]
    sieve: Sieve | None = None

    def is_percent(self, column: int) -> Mask:
        return self.signs[column] == SIGNS.index("%") if column in self.signs else np.zeros(self.size, dtype=bool)

    def place(self, row: int) -> Place:
        first, before, lines = self.chunks[bisect_right(self.chunks, row, key=lambda chunk: chunk[0]) - 1]
        return self.locate(before + int(row - first + 1 if lines is None else lines[row - first]))

    def first_blank(self, column: Coded) -> Place | None:
        return self.place(column.first_row(column.values.index(""))) if "" in column.values else None

    def rows_above(self, line: int) -> int:
        """How many rows stand above a line."""
        position = bisect_right(self.chunks, line - 1, key=lambda chunk: chunk[1]) - 1
        if position < 0:
            return 0
        first, before, lines = self.chunks[position]
        if lines is not None:
            return first + int(np.searchsorted(lines, line - before))
        end = self.chunks[position + 1][0] if position + 1 < len(self.chunks) else self.size
        return min(first + line - before - 1, end)

    def text_rows(self) -> Iterator[tuple[int, tuple[str, ...]]]:
        """Each row's line, and its cells in the text columns."""
        return zip(self.lines().tolist(), zip(*(column.texts() for column in self.texts.values())))

    def lines(self) -> Ints:
        ends = [*(chunk[0] for chunk in self.chunks[1:]), self.size]
        parts = [
            before + (np.arange(1, end - first + 1) if lines is None else lines)
            for (first, before, lines), end in zip(self.chunks, ends)
        ]
        return np.concatenate([np.zeros(0, dtype=np.int64), *parts])
