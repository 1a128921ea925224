"""Many files with one header, parsed in one go: a call to the parser for each file would cost more than the parse."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from indexcalc.files.system import progress
from indexcalc.files.system.content import Content, read_bytes
from indexcalc.files.system.decoding import is_plain_text
from indexcalc.files.system.paths import shown_name
from indexcalc.files.table.assembly import Assembly
from indexcalc.files.table.columns import ColumnRequest, Columns
from indexcalc.files.table.containers import BLOCK_BYTES, body_start
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.rows import Row, split_rows
from indexcalc.model.arrays import Ints
from indexcalc.model.problems import Place


class NotAlike(Exception):
    """One of the files has to be read on its own."""


class Bundle:
    """`sheet` is the first of `paths`. `check` is shown each file and its first row, and may raise NotAlike."""

    def __init__(self, sheet: Sheet, paths: Sequence[str], check: Callable[[Content, Row], None]) -> None:
        if sheet.content.kind != "text" or sheet.source.encoding or not sheet.above or sheet.flattened:
            raise NotAlike
        self.sheet, self.paths, self.check = sheet, paths, check
        self.names = [shown_name(path) for path in paths]
        data = sheet.content.data
        self.head = data[: body_start(data, sheet.above[-1].last_line)].splitlines(keepends=True)
        # Where each file's first row falls among the lines of the whole.
        self.first_lines: list[int] = []

    def read(self, request: ColumnRequest) -> tuple[Columns, Ints]:
        """All the rows, and how many of them each file has."""
        from indexcalc.files.table.by_block import parse_blocks

        sheet = self.sheet
        estimate = int(1.3 * len(self.paths) * sheet.content.data.count(b"\n"))
        chunks = parse_blocks(self._blocks(), sheet.row_format(request), sheet.sample_rows)
        table = Assembly(request, estimate, len(self.head), self._locate).read(chunks, sheet.log)
        sizes = np.diff([table.rows_above(line) for line in self.first_lines], append=table.size)
        if sheet.log.errors or not sizes.all():
            raise NotAlike
        return table, sizes

    def _locate(self, line: int) -> Place:
        file = max(bisect_right(self.first_lines, line) - 1, 0)
        return Place(self.names[file], line - self.first_lines[file] + len(self.head) + 1)

    def _blocks(self) -> Iterator[bytearray]:
        block, line = bytearray(), len(self.head) + 1
        for done, (path, name) in enumerate(zip(self.paths, self.names), 1):
            body = self._body(name, read_bytes(path))
            self.first_lines.append(line)
            block += body
            line += int(np.count_nonzero(np.frombuffer(body, np.uint8) == ord("\n")))
            if not block.endswith(b"\n"):
                block += b"\n"
                line += 1
            if len(block) >= BLOCK_BYTES or done == len(self.paths):
                progress.report(f"{len(self.paths):,} files", done, len(self.paths))
                yield block
                block = bytearray()

    def _body(self, name: str, data: bytes) -> memoryview:
        start = self._end_of_head(data)
        first_line = data[start : data.find(b"\n", start) + 1 or None].decode(errors="replace")
        first_row = next(split_rows(first_line, self.sheet.delimiter), None)
        # A quote left open would run on into the next file.
        if not first_row or not is_plain_text(data) or (b'"' in data and data.count(b'"') % 2):
            raise NotAlike
        self.check(Content(name, "text", data), first_row)
        return memoryview(data)[start:]

    def _end_of_head(self, data: bytes) -> int:
        """The lines above the data must be the first file's, except for a row of symbols."""
        symbols_line = self.sheet.symbols_row.line if self.sheet.symbols_row else None
        start = 0
        for number, expected in enumerate(self.head, 1):
            end = data.find(b"\n", start) + 1
            if not end or (data[start:end] != expected and number != symbols_line):
                raise NotAlike
            start = end
        return start
