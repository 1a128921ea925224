"""The limits on a line of text, checked before it is parsed and without reading the lines that are short."""

import io
import os
from typing import IO

from indexcalc.files.system.decoding import GZIP, OLD_WORKBOOK, PARQUET, ZIP
from indexcalc.model.problems import InputError, Place

MOST_LINE_BYTES = 16 << 20
MOST_COLUMNS = 500_000
_DELIMITERS = (b",", b";", b"\t", b"|")
_GLANCE_BYTES = 1 << 12


def refuse_long_lines(name: str, stream: IO[bytes]) -> None:
    total = stream.seek(0, os.SEEK_END)
    stream.seek(0)
    if stream.read(4).startswith((GZIP, ZIP, OLD_WORKBOOK, PARQUET)):
        return
    # A line of fewer bytes than MOST_COLUMNS is within both limits, so the search can stride that far.
    start = 0
    while total - start >= MOST_COLUMNS:
        start = _last_line_start(stream, start + MOST_COLUMNS) or _end_of_long_line(name, stream, start)


def read_to_the_end(name: str, stream: IO[bytes] | io.BufferedIOBase, most: float = float("inf")) -> bytes:
    """All of a stream of unknown length, or a little over `most` bytes. An endless line is refused on the way."""
    data = io.BytesIO()
    while data.tell() <= most and (block := stream.read(MOST_LINE_BYTES // 4)):
        data.write(block)
        if b"\n" not in block and b"\r" not in block:
            refuse_long_lines(name, data)
            data.seek(0, os.SEEK_END)
    return data.getvalue()


def _last_line_start(stream: IO[bytes], end: int) -> int | None:
    """In the stride that stops at `end`."""
    for size in (_GLANCE_BYTES, MOST_COLUMNS):
        stream.seek(end - size)
        block = stream.read(size)
        if cut := max(block.rfind(b"\n"), block.rfind(b"\r")) + 1:
            return end - size + cut
    return None


def _end_of_long_line(name: str, stream: IO[bytes], start: int) -> int:
    stream.seek(start)
    line = stream.readline(MOST_LINE_BYTES + 1).partition(b"\r")[0].removesuffix(b"\n")
    if len(line) > MOST_LINE_BYTES:
        cause = f"the line is longer than {MOST_LINE_BYTES >> 20} MiB, which is the limit"
        raise InputError(f"{cause}; check that this is a table, with a row on each line", _place(name, stream, start))
    if any(delimiter in line and line.count(delimiter) >= MOST_COLUMNS for delimiter in _DELIMITERS):
        cause = f"the line has more than {MOST_COLUMNS:,} columns, which is the limit"
        raise InputError(f"{cause}; split the table, or write it as date,symbol,close", _place(name, stream, start))
    return start + len(line) + 1


def _place(name: str, stream: IO[bytes], start: int) -> Place:
    stream.seek(0)
    feeds = returns = 0
    while block := stream.read(min(start - stream.tell(), 1 << 20)):
        feeds, returns = feeds + block.count(b"\n"), returns + block.count(b"\r")
    return Place(name, (feeds or returns) + 1)
