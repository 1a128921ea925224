"""A Parquet file or an Arrow table, read as the CSV with the same rows would be."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from indexcalc.files.system.content import Content
from indexcalc.files.table.arrow import array_of, filled, floats_of, out_of_range
from indexcalc.files.table.by_row import RowFormat, could_be_footer, footer_start, is_header_or_comment, parse_cells
from indexcalc.files.table.columns import Chunk, Coded, constant
from indexcalc.files.table.header import SAMPLE_ROWS
from indexcalc.files.text.numbers import past_the_limit
from indexcalc.files.text.rows import PADDING, Row
from indexcalc.files.text.units import signs_of
from indexcalc.model.arrays import Floats, Ints, Mask
from indexcalc.model.problems import MOST_ERRORS, InputError, Place
from indexcalc.model.wording import quoted

_BATCH_ROWS = 1 << 19
_WITHOUT_VIEW = ((pa.string_view(), pa.large_string()), (pa.binary_view(), pa.large_binary()))
_Faults = list[tuple[int, str]]


class FrameBody:
    """Rows are numbered as the lines of a CSV would be: the first is 2. `decimal` is for numbers that become text."""

    def __init__(self, content: Content, decimal: str) -> None:
        self.content, self.decimal, self.lines_before = content, decimal, 1
        with self._damage():
            self.file = None if content.table is not None else _open_parquet(content)
            # Of a file, only the requested columns are read, unless a row has to be seen whole.
            self.table = (
                None if self.file else without_views(pa.RecordBatchReader.from_stream(content.table).read_all())
            )
            self.schema = self.file.schema_arrow if self.file else self._whole().schema
            self.estimated_rows: int = self.file.metadata.num_rows if self.file else len(self._whole())
            first = next(self.file.iter_batches(SAMPLE_ROWS), None) if self.file else self._whole()[:SAMPLE_ROWS]
            rows = [] if first is None else self._rows(first, range(2, SAMPLE_ROWS + 2))
        self.sample = [row for row in rows if row.filled]
        # pandas keeps an unnamed index under a name of its own.
        self.header = Row(1, [re.sub(r"^__index_level_\d+__$", "", name).strip(PADDING) for name in self.schema.names])

    def leading_rows(self) -> list[Row]:
        return self.sample

    def may_have_marks(self, columns: Sequence[int]) -> bool:
        return not all(is_numeric(self.schema.field(column).type) for column in columns)

    def chunks(self, row_format: RowFormat) -> Iterator[Chunk]:
        request, start = row_format.request, 0
        with self._damage():
            for arrays in self._batches(sorted({0, *request.texts, *request.numbers})):
                texts = {column: _coded(arrays[column], self.decimal) for column in (0, *request.texts)}
                size = len(arrays[0])
                no_data = self._no_data(texts, start, row_format)
                kept = np.delete(np.arange(size), [row.line - 1 for row in no_data]) if no_data else None
                if kept is not None:
                    arrays = {column: array.take(array_of(kept)) for column, array in arrays.items()}
                    texts = {column: own.take(kept).compacted() for column, own in texts.items()}
                chunk = _chunk(arrays, texts, kept, row_format)
                skipped = [(row.line, quoted(row.filled[0])) for row in no_data if row.filled]
                yield chunk._replace(line_count=size, skipped=skipped)
                start += size

    def _batches(self, columns: list[int]) -> Iterator[dict[int, Any]]:
        names = self.schema.names
        if self.file and len(set(names)) == len(names) and pa.string_view() not in self.schema.types:
            for batch in self.file.iter_batches(_BATCH_ROWS, columns=[names[column] for column in columns]):
                yield {column: batch[names[column]] for column in columns}
            return
        for start in range(0, self.estimated_rows, _BATCH_ROWS):
            part = self._whole().slice(start, _BATCH_ROWS)
            yield {column: part.column(column).combine_chunks() for column in columns}

    def _no_data(self, texts: dict[int, Coded], start: int, row_format: RowFormat) -> list[Row]:
        """A batch's empty rows, comments, repeated headers and footer, with their lines in the batch."""
        first = texts[0]
        suspects = _rows_with(first, [text.startswith("#") or text == row_format.names[0] for text in first.values])
        blank = np.ones(len(first.codes), dtype=bool)
        for column in texts.values():
            blank &= _rows_with(column, [not text for text in column.values])
        rows = self._rows_at(start, np.flatnonzero(suspects | blank))
        width = row_format.width
        found = [row for row in rows if not row.filled or is_header_or_comment(row, row_format.names, width)]
        if len(blank) and start + len(blank) == self.estimated_rows:
            last = Row(0, [texts[column].at(-1) for column in sorted(texts)])
            if not last.filled or could_be_footer(last, row_format):
                found += self._footer(start, len(blank), row_format)
        return sorted({row.line: row for row in found}.values())

    def _footer(self, start: int, size: int, row_format: RowFormat) -> list[Row]:
        length = SAMPLE_ROWS
        while True:
            rows = [row for row in self._rows_at(start, np.arange(max(size - length, 0), size)) if row.filled]
            if length >= size or not all(could_be_footer(row, row_format) for row in rows):
                return rows[footer_start(rows, row_format) :]
            length *= 4

    def _rows_at(self, start: int, positions: Ints) -> list[Row]:
        if not len(positions):
            return []
        return self._rows(self._whole().take(array_of(start + positions)), (positions + 1).tolist())

    def _rows(self, table: Any, lines: Sequence[int]) -> list[Row]:
        arrays = [array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array for array in table.columns]
        columns = [_coded(array, self.decimal).texts() for array in arrays]
        return [Row(line, list(cells), line) for line, cells in zip(lines, zip(*columns))]

    def _whole(self) -> Any:
        if self.table is None and self.file:
            self.table = without_views(self.file.read())
        return self.table

    @contextmanager
    def _damage(self) -> Iterator[None]:
        try:
            yield
        except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
            kind = "Parquet" if self.content.table is None else "an Arrow table"
            raise InputError(f"cannot read it as {kind}: {error}; write it again", Place(self.content.name)) from None


def _open_parquet(content: Content) -> Any:
    import pyarrow.parquet as pq

    origin = content.path or pa.BufferReader(content.data)
    texts = [field.name for field in pq.read_schema(origin) if field.type in (pa.string(), pa.large_string())]
    return pq.ParquetFile(origin, read_dictionary=texts)


def without_views(table: Any) -> Any:
    """Arrow cannot pick rows from the string views that polars uses."""
    for position, kind in enumerate(table.schema.types):
        is_coded = pa.types.is_dictionary(kind)
        for view, plain in _WITHOUT_VIEW:
            if (kind.value_type if is_coded else kind) == view:
                own = pa.dictionary(kind.index_type, plain) if is_coded else plain
                table = table.set_column(position, table.field(position).name, table.column(position).cast(own))
    return table


def _rows_with(column: Coded, chosen: list[bool]) -> Mask:
    return np.array(chosen)[column.codes] if any(chosen) else np.zeros(len(column.codes), dtype=bool)


def is_numeric(kind: Any) -> bool:
    return pa.types.is_floating(kind) or pa.types.is_integer(kind) or pa.types.is_decimal(kind)


def _chunk(arrays: dict[int, Any], texts: dict[int, Coded], kept: Ints | None, row_format: RowFormat) -> Chunk:
    """`kept` are the rows' positions in their batch, if any were taken out."""
    request, size = row_format.request, len(arrays[0])
    numbers, errors, signs = [], [], {}
    for column in request.numbers:
        values, faults, own_signs = _numbers(arrays[column], column, row_format)
        numbers.append(values)
        errors += [(1 + (row if kept is None else int(kept[row])), message) for row, message in faults]
        if own_signs is not None:
            signs[column] = own_signs
    lines = None if kept is None else kept + 1
    return Chunk(size, size, [texts[column] for column in request.texts], numbers, lines, sorted(errors), signs=signs)


def _coded(array: Any, decimal: str) -> Coded:
    if pa.types.is_nested(array.type) or pa.types.is_null(array.type):
        return constant("", len(array))
    if isinstance(array, pa.ExtensionArray):
        return _coded(array.storage, decimal)
    was_coded = pa.types.is_dictionary(array.type)
    array = array if was_coded else array.dictionary_encode()
    values = _texts(array.dictionary, decimal)
    codes = pc.cast(array.indices, pa.int32())
    column = Coded(filled(codes, np.int32, len(values)), [*values, ""])
    return column.compacted() if was_coded or codes.null_count else Coded(column.codes, values)


def _texts(array: Any, decimal: str) -> list[str]:
    with suppress(pa.ArrowInvalid, pa.ArrowNotImplementedError):
        texts = [(text or "").strip(PADDING) for text in pc.cast(array, pa.string()).to_pylist()]
        return [text.replace(".", decimal) for text in texts] if is_numeric(array.type) else texts
    # Such as a UUID, whose bytes are no text.
    return [value.hex() if isinstance(value, bytes) else str(value) for value in array.to_pylist()]


def _numbers(array: Any, column: int, row_format: RowFormat) -> tuple[Floats, _Faults, Ints | None]:
    """The values, the rows that have a fault, and the signs."""
    if array.type == pa.float64() or pa.types.is_integer(array.type):
        values = floats_of(pc.cast(array, pa.float64(), safe=False))
        name, rows = row_format.names[column], out_of_range(values)[:MOST_ERRORS].tolist()
        return values, [(row, f"{name} {past_the_limit(str(values[row]), values[row])}") for row in rows], None
    # Single precision and decimals go by their text, so that 185.64 stays 185.64.
    cells = _coded(array, row_format.decimal)
    values, faults = parse_cells(cells.values, column, row_format)
    signs = signs_of(cells.values)
    faults = [(cells.first_row(code), message) for code, message in faults[:MOST_ERRORS]]
    return values[cells.codes], faults, None if signs is None else signs[cells.codes]
