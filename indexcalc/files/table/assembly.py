"""Put a table's requested columns together from the chunks that it was parsed in."""

import re
from collections.abc import Callable, Iterable
from unicodedata import is_normalized, normalize

import numpy as np

from indexcalc.files.table.columns import Chunk, Coded, ColumnRequest, Columns, Rows, Sieve
from indexcalc.files.text.rows import PADDING, from_text
from indexcalc.model.arrays import Ints, distinct
from indexcalc.model.problems import Log, Place
from indexcalc.model.wording import skipped_as_no_data

# Days from 1970 that a column of dates can be coded for: about 1600 to 2300.
FIRST_DAY, LAST_DAY = -135_000, 120_000
# A symbol with one of these in it looks like the same symbol without.
_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"
_WITHOUT_INVISIBLE = dict.fromkeys(map(ord, _INVISIBLE))
_NEEDS_CLEANING = re.compile(r"""\0(?:[\s\x1a"'=]|(?<=[\s\x1a]\0))""")


class _Recoder:
    """Gives one column's texts, once they are cleaned, the same codes in all chunks."""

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
        self.recoders = [_Recoder() for _ in request.texts]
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
            log.note(skipped_as_no_data(text, len(skipped)), self.locate(line))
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
        kept = sieve.kept(rows, [recoder.positions for recoder in self.recoders], chunk.signs.values())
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
        for recoder, column, codes in zip(self.recoders, chunk.texts, out):
            recoder.recode(column, codes)

    def _columns(self) -> Columns:
        texts = {}
        for column, codes, recoder in zip(self.request.texts, self.codes, self.recoders):
            own = Coded(codes[: self.size], list(recoder.positions))
            # An empty row that was dropped may have left its empty text behind.
            texts[column] = own.compacted() if "" in recoder.positions else own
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
