"""Parse a large text table by column, a block of lines at a time, on every core.

A block that the fast parser refuses is halved until the odd rows are few enough to be read one at a time.
"""

import os
import re
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.csv

from indexcalc.files.system.decoding import NotPlainText
from indexcalc.files.table.arrow import floats_of, out_of_range, values_of
from indexcalc.files.table.assembly import FIRST_DAY, LAST_DAY
from indexcalc.files.table.blocks import Block, row_start
from indexcalc.files.table.by_row import RowFormat, could_be_footer, parse_rows
from indexcalc.files.table.columns import Chunk, Coded
from indexcalc.files.table.dictionary import GrowingDictionary
from indexcalc.files.table.formatted_numbers import parse_formatted_numbers, signs_in
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.rows import PADDING, Row, split_rows
from indexcalc.files.text.vocabulary import MISSING
from indexcalc.model.arrays import Floats
from indexcalc.model.problems import MOST_ERRORS

_TAIL_BYTES = 1 << 13
_BY_ROW_BYTES = 1 << 13
# With more texts than this in a block, a dictionary of its own saves no work.
_MANY_TEXTS = 20_000
_TEXT = pa.dictionary(pa.int32(), pa.string())


class _Refused(Exception):
    pass


class _Parsed(NamedTuple):
    """A chunk whose text columns may still be in Arrow's form, and the lines that it came from."""

    chunk: Chunk
    block: Block


def parse_blocks(blocks: Iterable[Block], row_format: RowFormat, sample: list[Row]) -> Iterator[Chunk]:
    dictionaries = [GrowingDictionary() for _ in row_format.request.texts]
    for chunk, block in _in_parallel(blocks, _Parser(row_format, sample)):
        texts = [
            own.coded(text) if isinstance(text, pa.Array) else text for own, text in zip(dictionaries, chunk.texts)
        ]
        chunk = chunk._replace(texts=texts)
        yield _without_empty_rows(chunk, block, dictionaries, row_format.delimiter) if chunk.lines is None else chunk


def _in_parallel(blocks: Iterable[Block], parser: "_Parser") -> Iterator[_Parsed]:
    workers = min(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1, 8)
    running: deque[Future[list[_Parsed]]] = deque()
    last: Block = b""
    with ThreadPoolExecutor(workers) as pool:
        for block in blocks:
            if last:
                running.append(pool.submit(parser.parse, last))
            last = block
            if len(running) > workers + 1:
                yield from running.popleft().result()
        cut = parser.tail_start(last)
        running.append(pool.submit(parser.parse, last[:cut]))
        tail = parser.by_row(last[cut:], at_end=True)
        while running:
            yield from running.popleft().result()
        yield tail


class _Parser:
    def __init__(self, row_format: RowFormat, sample: list[Row]) -> None:
        self.row_format, self.request = row_format, row_format.request
        widths = [len(row.cells) for row in sample] or [len(row_format.names)]
        width = max(max(set(widths), key=widths.count), row_format.width)
        self.names = [str(column) for column in range(width)]
        self.unnamed = self.names[row_format.width :]
        self.iso_dates = {
            column
            for column in self.request.texts
            if all(re.fullmatch(r"\d{4}-\d\d-\d\d", row.cell(column)) for row in sample[:20])
        }
        # Set once a block has had numbers with signs or separators, to spare later blocks the failed attempt.
        self.formatted: set[int] = set()
        self.varied: set[int] = set()
        # Every word to look for slows the parser, so it starts with those that the sample has.
        self.missing = sorted(MISSING.intersection(["", *(cell for row in sample for cell in row.cells)]))
        # Elsewhere, a repeated header fails where its names are not numbers.
        number_names = [row_format.names[column] for column in self.request.numbers]
        self.header_would_pass = all(name in MISSING or is_number(name) for name in number_names)

    def parse(self, block: Block) -> list[_Parsed]:
        if not block:
            return []
        try:
            return [_Parsed(self._by_column(block), block)]
        except (pa.ArrowInvalid, _Refused):
            cut = row_start(block, len(block) // 2)
        if len(block) <= _BY_ROW_BYTES or not cut:
            return [self.by_row(block, at_end=False)]
        first_half = self.parse(block[:cut])
        if sum(len(parsed.chunk.errors) for parsed in first_half) >= MOST_ERRORS:
            return first_half
        return first_half + self.parse(block[cut:])

    def by_row(self, block: Block, at_end: bool) -> _Parsed:
        return _Parsed(parse_rows(self._rows(block), block.count(b"\n"), self.row_format, at_end), block)

    def tail_start(self, block: Block) -> int:
        """The end is read by row, from a row that is surely above any footer."""
        size = _TAIL_BYTES
        while cut := row_start(block, len(block) - size):
            if not all(could_be_footer(row, self.row_format) for row in self._rows(block[cut:])):
                break
            size *= 4
        return cut

    def _rows(self, block: Block) -> list[Row]:
        if b"\0" in block:
            raise NotPlainText
        try:
            return list(split_rows(block.decode(), self.row_format.delimiter))
        except UnicodeDecodeError:
            raise NotPlainText from None

    def _by_column(self, block: Block) -> Chunk:
        if b"\0" in block or _has_comment(block) or (self.header_would_pass and self._may_repeat_header(block)):
            raise _Refused
        table = self._read_by_trial(block)
        if any(table[name].null_count < len(table) for name in self.unnamed):
            raise _Refused
        if b'"' in block and np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")) != len(table):
            raise _Refused  # A line end inside quotes, which would put every later line number out.
        texts = [self._text(column, table[str(column)].chunk(0)) for column in self.request.texts]
        arrays = {column: table[str(column)].chunk(0) for column in self.request.numbers}
        numbers = [self._number(arrays[column]) for column in self.request.numbers]
        signs = {column: signs_in(array) for column, array in arrays.items() if array.type == pa.string()}
        return Chunk(len(table), len(table), texts, numbers, signs={n: s for n, s in signs.items() if s is not None})

    def _may_repeat_header(self, block: Block) -> bool:
        names = [name.encode() for name in self.row_format.names[:3] if name]
        return re.search(rb"[^\w\n]+".join(map(re.escape, names)), block) is not None

    def _read_by_trial(self, block: Block) -> Any:
        """The quickest way first, then with every word for a missing value, then with the numbers as text."""
        formatted, missing = frozenset(self.formatted), self.missing
        try:
            return self._read(block, formatted, self.iso_dates)
        except pa.ArrowInvalid as error:
            if "conversion error" not in str(error):
                raise
            if len(missing) < len(MISSING):
                self.missing = sorted(MISSING)
                return self._read_by_trial(block)
            as_text = frozenset(self.request.numbers) if "double" in str(error) else formatted
        table = self._read(block, as_text, set())
        self.formatted.update(as_text)
        return table

    def _read(self, block: Block, as_text: frozenset[int], as_dates: set[int]) -> Any:
        types = {str(column): pa.string() if column in self.varied else _TEXT for column in self.request.texts}
        types |= {str(column): pa.date32() for column in as_dates}
        types |= {str(column): pa.string() if column in as_text else pa.float64() for column in self.request.numbers}
        types |= dict.fromkeys(self.unnamed, pa.null())
        table = pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(block)),
            pyarrow.csv.ReadOptions(use_threads=False, block_size=len(block) + 1, column_names=self.names),
            pyarrow.csv.ParseOptions(delimiter=self.row_format.delimiter, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(
                column_types=types,
                include_columns=list(types),
                null_values=self.missing,
                decimal_point=self.row_format.decimal,
            ),
        )
        if any(table[str(column)].null_count for column in as_dates):
            return self._read(block, as_text, set())
        return table.combine_chunks()

    def _text(self, column: int, array: Any) -> Any:
        if array.type == _TEXT and len(array.dictionary) > _MANY_TEXTS:
            self.varied.add(column)
        if array.type != pa.date32():
            return array
        days = values_of(array, np.int32)
        if days.min() < FIRST_DAY or days.max() >= LAST_DAY:
            raise _Refused
        return days

    def _number(self, array: Any) -> Floats:
        if array.type != pa.float64():
            array = parse_formatted_numbers(array, self.row_format.decimal)
        values = floats_of(array)
        if np.count_nonzero(np.isnan(values)) > array.null_count:
            # Arrow takes any spelling of NaN for a number. Only those in MISSING stand for a missing value.
            self.missing = sorted(MISSING)
            raise _Refused
        if len(out_of_range(values)):
            raise _Refused
        return values


def _has_comment(block: Block) -> bool:
    return b"#" in block and re.search(rb'\n[ "]*#', b"\n" + block) is not None


def _without_empty_rows(chunk: Chunk, block: Block, dictionaries: list[GrowingDictionary], delimiter: str) -> Chunk:
    columns = [column for column in chunk.texts if isinstance(column, Coded)]
    if len(columns) < len(chunk.texts) or not all(own.blanks for own in dictionaries):
        return chunk
    empty = np.ones(chunk.size, dtype=bool)
    for column, own in zip(columns, dictionaries):
        empty &= np.isin(column.codes, own.blanks)
    for values in chunk.numbers:
        empty &= np.isnan(values)
    if not empty.any():
        return chunk
    # A row with something in another column is not empty.
    lines, nothing = block.splitlines(), f'{PADDING}{delimiter}"'
    empty[empty] = [not lines[row].decode(errors="replace").strip(nothing) for row in np.flatnonzero(empty).tolist()]
    kept = np.flatnonzero(~empty)
    texts, numbers = [column.take(kept) for column in columns], [values[kept] for values in chunk.numbers]
    signs = {column: own[kept] for column, own in chunk.signs.items()}
    return Chunk(len(kept), chunk.line_count, texts, numbers, kept + 1, signs=signs)
