"""Trades from a file or a pipe, a batch at a time, in constant memory."""

import codecs
import io
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from indexcalc.files.system.archives import unpacking_errors
from indexcalc.files.system.content import reading_errors
from indexcalc.files.system.paths import STANDARD_INPUT, shown_name
from indexcalc.files.table.header import find_delimiter
from indexcalc.files.text.dates import parse_period
from indexcalc.files.text.numbers import find_decimal, parse_price
from indexcalc.files.text.rows import split_line
from indexcalc.files.text.vocabulary import NAMES, plain
from indexcalc.model.periods import date_of
from indexcalc.model.problems import InputError, Place
from indexcalc.model.wording import quoted

_BATCH_BYTES = 1 << 18
_LONGEST_LINE = 1 << 20
_MOST_TITLE_LINES = 20
_SECONDS_A_DAY = 86_400


class Trades:
    """`batches` gives rows of cells as soon as they arrive; `columns` says where time, symbol and price are."""

    def __init__(self, path: str, decimal: str | None = None) -> None:
        self.path, self.name, self.decimal = path, shown_name(path), decimal
        self.columns = (0, 1, 2)
        self.width = 3
        self.delimiter = ","
        self.header_line = 0

    def batches(self) -> Iterator[tuple[int, list[list[str]]]]:
        """Each with the number of the line before it."""
        line = 0
        for lines in self._lines():
            while lines and not self.header_line:
                line += 1
                self._try_header(lines.pop(0), line)
            # One line is one trade, so that a stray quote cannot swallow those after it.
            rows = [text.split(self.delimiter) if '"' not in text else self._cells(text) for text in lines]
            if rows and self.decimal is None:
                prices = (row[self.columns[2]] for row in rows[:200] if len(row) > self.columns[2])
                self.decimal = find_decimal(prices).mark or ("," if self.delimiter == ";" else ".")
            yield line, rows
            line += len(rows)
        if not self.header_line:
            raise self._no_header()

    def price(self, text: str) -> float:
        return parse_price(text, self.decimal or ".")

    def _cells(self, text: str) -> list[str]:
        return split_line(text, self.delimiter)

    def _try_header(self, text: str, line: int) -> None:
        self.delimiter = find_delimiter(text)
        names = [plain(cell) for cell in self._cells(text)]
        found = [
            next((names.index(name) for name in NAMES[field] if name in names), -1)
            for field in ("time", "symbol", "price")
        ]
        if -1 not in found:
            self.columns, self.width, self.header_line = (found[0], found[1], found[2]), len(names), line
        elif line >= _MOST_TITLE_LINES:
            raise self._no_header()

    def _no_header(self) -> InputError:
        return InputError("no header found; start the trades with time,symbol,price", Place(self.name))

    def _lines(self) -> Iterator[list[str]]:
        with reading_errors(self.path), self._open() as stream:
            decoder, rest = None, ""
            while block := stream.read1(_BATCH_BYTES):
                if decoder is None:
                    encoding = "utf-16" if block[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig"
                    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)("replace"), True)
                *lines, rest = (rest + decoder.decode(block)).split("\n")
                if len(rest) > _LONGEST_LINE:
                    cause = "a line is longer than 1 MiB, the limit for trades"
                    raise InputError(f"{cause}; write one trade on each line", Place(self.name))
                yield lines
            yield [rest] if rest else []

    @contextmanager
    def _open(self) -> Iterator[Any]:
        if self.path == STANDARD_INPUT:
            if sys.stdin is None or sys.stdin.isatty():
                raise InputError("no trades are piped in; pipe them, or give --trades FILE")
            yield sys.stdin.buffer
            return
        with open(self.path, "rb") as file:
            if not self.path.endswith(".gz"):
                yield file
                return
            import gzip

            with unpacking_errors(self.name):
                yield gzip.GzipFile(fileobj=file)


def parse_time(text: str, day: date, date_format: str | None) -> datetime:
    """A date and a time, a time or a second of `day`, or Unix time. Raises ValueError."""
    text = text.strip()
    try:
        if text.replace(".", "", 1).isdecimal():
            digits = len(text.partition(".")[0])
            if digits in (10, 13, 16, 19):
                return datetime.fromtimestamp(float(text) / 10 ** (digits - 10), UTC)
            if float(text) < _SECONDS_A_DAY:
                return datetime.combine(day, time()) + timedelta(seconds=float(text))
        if clock := re.fullmatch(r"(?i)(\d\d?)(:\S*)\s*([ap]m)?", text):
            hour = int(clock[1]) % 12 + 12 * (clock[3].lower() == "pm") if clock[3] else int(clock[1])
            return datetime.combine(day, time.fromisoformat(f"{hour:02}{clock[2]}"))
        if written := re.fullmatch(r"(.*[./ ].*\d),? (\d\d?:\d\d.*)", text):
            return parse_time(written[2], date_of(parse_period(written[1], date_format).first_day), None)
        return datetime.fromisoformat(text)
    except (ValueError, OverflowError):
        raise ValueError(
            f"time {quoted(text)} is unclear; write it like 2024-01-03T09:30:00, or set date_format"
        ) from None
