"""A table's requested columns as arrays, put together from the chunks that it was parsed in."""

import re
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple
from unicodedata import is_normalized, normalize

import numpy as np

from indexcalc.files.text.rows import PADDING, from_text
from indexcalc.files.text.units import SIGNS
from indexcalc.model.arrays import Floats, Ints, Mask, distinct
from indexcalc.model.problems import Log, Place

# Days from 1970 that a column of dates can be coded for: about 1600 to 2300.
FIRST_DAY, LAST_DAY = -135_000, 120_000
# A symbol with one of these in it looks like the same symbol without.
_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"
_WITHOUT_INVISIBLE = dict.fromkeys(map(ord, _INVISIBLE))
_NEEDS_CLEANING = re.compile(r"""\0(?:[\s\x1a"'=]|(?<=[\s\x1a]\0))""")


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


class _Dictionary:
    """One column's distinct texts across all chunks."""

    def __init__(self) -> None:
        self.positions: dict[str, int] = {}
        self.of_day: Ints | None = None
        # The fast parser's chunks share one list of values, which grows. These are its codes so far.
        self.shared: list[str] = []
        self.shared_codes: Ints = np.zeros(0, dtype=np.int32)
        self.same_codes = True

    def recode(self, column: Coded | Ints, out: Ints) -> None:
        if not isinstance(column, Coded):
            self._recode_days(column, out)
            return
        if column.values is not self.shared and len(column.values) < len(self.shared):
            self._codes_of(column.values).take(column.codes, out=out, mode="clip")
            return
        if column.values is not self.shared:
            self.shared, self.shared_codes = column.values, self.shared_codes[:0]
        if len(self.shared) > len(self.shared_codes):
            self.shared_codes = np.append(self.shared_codes, self._codes_of(self.shared[len(self.shared_codes) :]))
            self.same_codes = bool((self.shared_codes == np.arange(len(self.shared))).all())
        if self.same_codes:
            out[:] = column.codes
        else:
            self.shared_codes.take(column.codes, out=out, mode="clip")

    def _codes_of(self, texts: list[str]) -> Ints:
        together = "\0".join(["", *texts, ""])
        has_invisible = any(character in together for character in _INVISIBLE)
        if has_invisible or _NEEDS_CLEANING.search(together) or not is_normalized("NFC", together):
            texts = list(map(cleaned, texts))
        positions = self.positions
        return np.array([positions.setdefault(text, len(positions)) for text in texts], dtype=np.int32)

    def _recode_days(self, days: Ints, out: Ints) -> None:
        if self.of_day is None:
            # Days before 1970 are negative, and so index from the far end.
            self.of_day = np.full(LAST_DAY - FIRST_DAY, -1, dtype=np.int32)
        # A file in date order has long runs of one day.
        starts = np.flatnonzero(np.append(True, days[1:] != days[:-1]))
        runs = days[starts]
        codes = self.of_day[runs]
        if codes.min() < 0:
            fresh = distinct(runs[codes < 0])
            self.of_day[fresh] = self._codes_of(np.datetime_as_string(fresh.astype("datetime64[D]")).tolist())
            codes = self.of_day[runs]
        out[:] = codes if len(runs) == len(days) else np.repeat(codes, np.diff(starts, append=len(days)))


def cleaned(text: str) -> str:
    # An accent may be one character or two, and looks the same.
    text = normalize("NFC", text.translate(_WITHOUT_INVISIBLE).strip(PADDING).strip())
    return from_text(text[1:-1].strip() if len(text) > 1 and text[0] == text[-1] == '"' else text)


class Assembly:
    """Chunks are copied in as they come, so that each can be freed at once. `rows` is an estimate."""

    def __init__(self, request: ColumnRequest, rows: int, lines_before: int, locate: Callable[[int], Place]) -> None:
        self.request, self.lines_before, self.locate = request, lines_before, locate
        self.dictionaries = [_Dictionary() for _ in request.texts]
        self.sieve = request.sieve() if request.sieve else None
        rows = 0 if self.sieve else rows
        self.codes = np.empty((len(request.texts), rows), dtype=np.int32)
        self.numbers = np.empty((len(request.numbers), rows))
        self.size = 0
        self.starts: list[tuple[int, int, Ints | None]] = []
        self.signs: list[tuple[int, int, Ints]] = []

    def read(self, chunks: Iterable[Chunk], log: Log) -> Columns:
        skipped = []
        for chunk in chunks:
            for line, message in chunk.errors:
                log.error(message, self.locate(self.lines_before + line))
            skipped += [(self.lines_before + line, text) for line, text in chunk.skipped]
            if chunk.size and self.sieve:
                self._add_sifted(chunk, self.sieve)
            elif chunk.size:
                self._add(chunk)
            self.lines_before += chunk.line_count
        if self.sieve and (remainder := self.sieve.remainder()):
            self._append(remainder)
        if skipped:
            line, text = skipped[0]
            more = f" and {len(skipped) - 1} more" if len(skipped) > 1 else ""
            log.note(f"skipped as no data: {text}{more}", self.locate(line))
        return self._columns()

    def _add(self, chunk: Chunk) -> None:
        self.starts.append((self.size, self.lines_before, chunk.lines))
        self.signs += [(column, self.size, signs) for column, signs in chunk.signs.items()]
        rows = self._room_for(chunk.size)
        self._recode(chunk, self.codes[:, rows])
        for values, numbers in zip(chunk.numbers, self.numbers):
            numbers[rows] = values

    def _add_sifted(self, chunk: Chunk, sieve: Sieve) -> None:
        codes = np.empty((len(self.codes), chunk.size), dtype=np.int32)
        self._recode(chunk, codes)
        lines = self.lines_before + (np.arange(1, chunk.size + 1) if chunk.lines is None else chunk.lines)
        rows = Rows(codes, np.array(chunk.numbers), lines)
        kept = sieve.kept(rows, [dictionary.positions for dictionary in self.dictionaries], chunk.signs.values())
        self.signs += [(column, self.size, signs[kept]) for column, signs in chunk.signs.items()]
        self._append(rows.take(kept))

    def _append(self, rows: Rows) -> None:
        if len(rows.lines):
            self.starts.append((self.size, 0, rows.lines))
            room = self._room_for(len(rows.lines))
            self.codes[:, room], self.numbers[:, room] = rows.codes, rows.numbers

    def _room_for(self, count: int) -> slice:
        start, self.size = self.size, self.size + count
        if self.size > self.codes.shape[1]:
            self.codes, self.numbers = (_grown(own, start, self.size + start) for own in (self.codes, self.numbers))
        return slice(start, self.size)

    def _recode(self, chunk: Chunk, out: Ints) -> None:
        for dictionary, column, codes in zip(self.dictionaries, chunk.texts, out):
            dictionary.recode(column, codes)

    def _columns(self) -> Columns:
        texts = {}
        for column, codes, dictionary in zip(self.request.texts, self.codes, self.dictionaries):
            own = Coded(codes[: self.size], list(dictionary.positions))
            # An empty row that was dropped may have left its empty text behind.
            texts[column] = own.compacted() if "" in dictionary.positions else own
        numbers = {column: values[: self.size] for column, values in zip(self.request.numbers, self.numbers)}
        signs: dict[int, Ints] = {}
        for column, start, part in self.signs:
            if column not in signs:
                signs[column] = np.zeros(self.size, dtype=np.int8)
            signs[column][start : start + len(part)] = part
        return Columns(self.size, texts, numbers, self.starts, self.locate, signs, self.sieve)


def _grown(block: np.ndarray, used: int, capacity: int) -> np.ndarray:
    larger = np.empty((len(block), capacity), dtype=block.dtype)
    larger[:, :used] = block[:, :used]
    return larger
