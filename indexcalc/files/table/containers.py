"""Text, a workbook, Parquet or an Arrow table, opened to one form: its first rows, its header and its body."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple, Protocol

from indexcalc.files.system import progress
from indexcalc.files.system.content import Content, from_bytes, read_bytes
from indexcalc.files.system.decoding import NotPlainText
from indexcalc.files.table.assembly import Assembly
from indexcalc.files.table.by_row import RowFormat, parse_rows
from indexcalc.files.table.columns import Chunk, Columns
from indexcalc.files.table.header import SAMPLE_ROWS, Header, find_delimiter, find_header, unflattened
from indexcalc.files.text.rows import Row, split_rows
from indexcalc.model.basket import Source
from indexcalc.model.problems import Log, Place
from indexcalc.model.wording import first_few

BLOCK_BYTES = 1 << 22
# Up to here, reading by row is quicker than loading pyarrow.
_SMALL_BYTES = 1 << 16
_SAMPLE_BYTES = 1 << 15
# About one day of a whole market.
_LEADING_BYTES = 1 << 19


class Body(Protocol):
    """The rows under a header."""

    # The chunks count their lines from here.
    lines_before: int
    estimated_rows: int

    def chunks(self, row_format: RowFormat) -> Iterable[Chunk]: ...

    def leading_rows(self) -> Iterable[Row]:
        """As many of the first rows as are quick to get."""

    def may_have_marks(self, columns: Sequence[int]) -> bool:
        """False if a quick look shows that no cell of these columns can bear on the decimal mark."""


class Opened(NamedTuple):
    # Enough to hold the header and a sample.
    first_rows: list[Row]
    header: Header | None
    body: Body
    delimiter: str = ","


def open_content(source: Source, content: Content, log: Log) -> Opened:
    if content.kind == "text":
        return _open_text(source, content)
    if content.kind == "workbook":
        return _open_workbook(source, content, log)
    from indexcalc.files.table.frames import FrameBody

    body = FrameBody(content, source.decimal or ".")
    header = unflattened(Header(body.header, 1), source.columns.values()) if body.header.filled else None
    return Opened([body.header, *body.sample], header, body)


class BodyReader:
    """Parses a body as often as it is asked to."""

    def __init__(self, source: Source, content: Content, body: Body, log: Log) -> None:
        self.source, self.content, self.body, self.log = source, content, body, log

    def read(
        self, row_format: RowFormat, log: Log, passed_through: Callable[[Iterable[Chunk]], Iterable[Chunk]] = iter
    ) -> Columns:
        body, name = self.body, self.content.name
        assembly = Assembly(row_format.request, body.estimated_rows, body.lines_before, partial(Place, name))
        try:
            return assembly.read(passed_through(body.chunks(row_format)), log)
        except NotPlainText:
            if not self.content.path:
                raise
        # A streamed file can be plain ASCII for a long way before its first accent.
        self.content = from_bytes(name, read_bytes(self.content.path), None, self.log)
        self.body = open_content(self.source, self.content, self.log).body
        return self.read(row_format, log, passed_through)


class _RowsBody:
    def __init__(self, rows: list[Row]) -> None:
        self.rows, self.lines_before, self.estimated_rows = rows, 0, len(rows)

    def chunks(self, row_format: RowFormat) -> Iterable[Chunk]:
        return [parse_rows(self.rows, 0, row_format, at_end=True)]

    def leading_rows(self) -> Iterable[Row]:
        return self.rows

    def may_have_marks(self, columns: Sequence[int]) -> bool:
        return True


class _TextBody:
    def __init__(self, content: Content, delimiter: str, above: list[Row], sample: list[Row], estimate: int) -> None:
        self.content, self.delimiter, self.sample = content, delimiter, sample
        self.lines_before, self.estimated_rows = above[-1].last_line if above else 0, estimate
        self.start = body_start(content.data, self.lines_before)

    def chunks(self, row_format: RowFormat) -> Iterable[Chunk]:
        if self.content.size <= _SMALL_BYTES:
            rows = list(split_rows(self.content.data[self.start :].decode(), self.delimiter))
            return [parse_rows(rows, 0, row_format, at_end=True)]
        from indexcalc.files.table.by_block import parse_blocks

        return parse_blocks(self._blocks(len(row_format.names)), row_format, self.sample)

    def _blocks(self, width: int) -> Iterator[bytes]:
        from indexcalc.files.table.blocks import blocks_of

        name, total = self.content.name, self.content.size
        size = min(max(total // 12, 1 << 20), BLOCK_BYTES * (1 if width < 100 else 4))
        for done, block in enumerate(blocks_of(self.content.stream(), self.start, size)):
            progress.report(name, done * size, total)
            yield block
        progress.report(name, total, total)

    def leading_rows(self) -> Iterable[Row]:
        end = self.content.data.rfind(b"\n", self.start, self.start + _LEADING_BYTES) + 1
        return split_rows(self.content.data[self.start : end].decode(errors="ignore"), self.delimiter)

    def may_have_marks(self, columns: Sequence[int]) -> bool:
        # Between commas, the mark is a point unless a quoted cell says otherwise.
        telling = (b'"',) if self.delimiter == "," else (b".", b",")
        with self.content.stream() as stream:
            stream.seek(self.start)
            return any(mark in block for block in iter(lambda: stream.read(1 << 20), b"") for mark in telling)


def body_start(data: bytes, lines_before: int) -> int:
    start = 0
    for _ in range(lines_before):
        start = data.find(b"\n", start) + 1 or len(data)
    return start if start or not data.startswith(b"\xef\xbb\xbf") else 3


def _open_text(source: Source, content: Content) -> Opened:
    data = content.data
    cut = data.find(b"\n", _SAMPLE_BYTES) + 1 or len(data)
    for _ in range(2 * SAMPLE_ROWS - data.count(b"\n", 0, cut)):
        cut = data.find(b"\n", cut) + 1 or (cut if content.path else len(data))
    text = data[:cut].decode(errors="ignore").lstrip("\ufeff")
    delimiter = find_delimiter(text)
    rows = split_rows(text, delimiter)
    first_rows = list(islice(rows, SAMPLE_ROWS))
    header = find_header(first_rows, source.columns.values())
    size = header.size if header else 0
    first_rows += islice(rows, size)
    estimate = int(1.3 * content.size / max(cut, 1) * (text.count("\n") + 1))
    body = _TextBody(content, delimiter, first_rows[:size], first_rows[size:], estimate)
    return Opened(first_rows, header, body, delimiter)


def _open_workbook(source: Source, content: Content, log: Log) -> Opened:
    from indexcalc.files.table.data_sheet import data_sheet
    from indexcalc.files.table.workbook import sheets_of

    sheets = sheets_of(content, source.sheet, source.decimal or ".")
    headers = {name: header for name, rows in sheets.items() if (header := find_header(rows, source.columns.values()))}
    if not headers:
        return Opened(next(iter(sheets.values()), []), None, _RowsBody([]))
    chosen = data_sheet(sheets, headers)
    if len(headers) > 1:
        log.note(f'sheet "{chosen}" is read, of {first_few(list(sheets))}; set sheet for another', Place(content.name))
    rows, header = sheets[chosen], headers[chosen]
    return Opened(rows[: header.size + SAMPLE_ROWS], header, _RowsBody(rows[header.size :]))
