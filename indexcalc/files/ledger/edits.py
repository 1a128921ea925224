"""Add rows to a ledger, or take some out, and leave the rest as the user wrote it."""

import json
import re
from codecs import BOM_UTF8
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.files.ledger.events import ReadLedger
from indexcalc.files.ledger.fields import COLUMNS, FIELDS, REPLACED, field_columns, parse_cell
from indexcalc.files.system.content import Content
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.lines import Change, Lines
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.rows import Row, as_text, from_text, join_rows, number_text, split_rows
from indexcalc.model.arrays import Ints
from indexcalc.model.events import Event, Ledger
from indexcalc.model.periods import Period, date_of
from indexcalc.model.problems import InputError, Place


class Percentage(NamedTuple):
    fraction: float


# A row to be written: text stays as it is, and numbers and dates take the ledger's own style.
Entry = Mapping[str, str | float | Percentage | Period]
NEW_LEDGER = (",".join(COLUMNS) + "\n").encode()


class LedgerText:
    def __init__(self, sheet: Sheet, read: ReadLedger) -> None:
        if sheet.content.encoding is None:
            raise InputError("commands can write only to a plain CSV ledger; save it as one", Place(sheet.name))
        self.sheet, self.read = sheet, read
        with sheet.content.stream() as stream:
            data = stream.read()
        self.mark = BOM_UTF8 if data.startswith(BOM_UTF8) else b""
        self.line_end = "\r\n" if b"\r\n" in data else "\n"
        data = data.removeprefix(self.mark)
        self.lines = Lines(data if data.endswith(b"\n") else data + self.line_end.encode())
        # Where the header and each row begin. A row is split only when it is needed.
        self._first_lines: Ints = np.concatenate([[sheet.header.line], read.table.lines()])

    def _row(self, position: int) -> Row:
        """The header is at 0."""
        first, *following = self._first_lines[position : position + 2].tolist()
        row = next(split_rows(self.lines.text(first, following[0] - 1 if following else None), self.sheet.delimiter))
        return row._replace(line=first, last_line=first + row.last_line - 1)

    def _shapes(self) -> tuple[Ints, Ints]:
        """The last line and the number of cells of the header and of each row."""
        last_lines = self._first_lines.copy()
        widths = self.lines.counts_of(self.sheet.delimiter)[last_lines - 1] + 1
        for position in np.flatnonzero(self.lines.counts_of('"')[last_lines - 1]).tolist():
            row = self._row(position)
            last_lines[position], widths[position] = row.last_line, len(row.cells)
        return last_lines, widths

    def adding(self, entries: Sequence[Entry], in_place_of: Sequence[Row] = ()) -> Content:
        """After the last row, or where the first of those that they replace stood."""
        columns = field_columns(self.sheet)
        columns = {name: n for n, name in enumerate(self.sheet.names) if name not in (*FIELDS, REPLACED)} | columns
        fresh = [field for field in dict.fromkeys(f for entry in entries for f in entry) if field not in columns]
        lines, width, changes = self.lines, len(self._row(0).cells), []
        if fresh:
            lines, width, header = self._with_columns(fresh)
            changes.append(header)
        columns |= {field: width + position for position, field in enumerate(fresh)}
        new_rows = []
        for entry in entries:
            by_column = {columns[field]: self._cell(value) for field, value in entry.items()}
            new_rows.append([by_column.get(column, "") for column in range(width + len(fresh))])
        before = in_place_of[0].line - 1 if in_place_of else self._row(len(self._first_lines) - 1).last_line
        changes.append((before + 1, before, join_rows(new_rows, self.sheet.delimiter, self.line_end)))
        return self._content(lines.replacing([*changes, *_deletions(in_place_of)]))

    def rows_of(self, events: Iterable[Event]) -> list[Row]:
        lines = {event.place.line for event in events if event.place and event.place.file == self.sheet.name}
        return [self._row(position) for position in np.flatnonzero(np.isin(self._first_lines, list(lines))).tolist()]

    def kept_form(self, rows: Sequence[Row]) -> str:
        """Rows without their date, as one cell that no later change of delimiter or decimal mark can spoil."""
        columns = {field: column for field, column in field_columns(self.sheet).items() if field != "date"}
        columns |= {
            name: n for n, name in enumerate(self.sheet.names) if name and n not in field_columns(self.sheet).values()
        }
        kept = [{field: self._value(field, row.cell(n)) for field, n in columns.items() if row.cell(n)} for row in rows]
        return json.dumps(kept, ensure_ascii=False)

    def kept_in(self, row: Row, date: Period) -> list[Entry]:
        """The rows that this one replaced."""
        text = row.cell(field_columns(self.sheet).get(REPLACED))
        try:
            kept = [{"date": date, **fields} for fields in json.loads(text or "[]")]
        except (ValueError, TypeError, RecursionError):
            kept = [{"date": None}]
        if not all(isinstance(value, str | float | Period) for fields in kept for value in fields.values()):
            words = f"{REPLACED} is not as the recording command wrote it; restore it, or empty the cell"
            raise InputError(words, Place(self.sheet.name, row.line))
        return list(kept)

    def _value(self, field: str, text: str) -> str | float:
        is_figure = field in FIELDS and field != "ratio" and "%" not in text and is_number(text)
        value = parse_cell(field, text, self.sheet.decimal or ".") if is_figure else None
        return value if isinstance(value, float) else from_text(text)

    def _with_columns(self, names: list[str]) -> tuple[Lines, int, Change]:
        """They go after the widest row. Gives the padded rows, the first new column, and the change to the header."""
        last_lines, widths = self._shapes()
        widest, header_end = int(widths.max()), int(last_lines[0])
        header = [self.lines.text(header_end, header_end).rstrip("\r\n"), *[""] * (widest - int(widths[0])), *names]
        padded = self.lines.padded(last_lines[1:], self.sheet.delimiter, widest - widths[1:] + len(names))
        return padded, widest, (header_end, header_end, self.sheet.delimiter.join(header) + self.line_end)

    def without(self, rows: Sequence[Row]) -> Content:
        return self._content(self.lines.replacing(_deletions(rows)))

    def _cell(self, value: str | float | Percentage | Period) -> str:
        if isinstance(value, str):
            return as_text(value)
        if isinstance(value, Percentage):
            # Multiplying by 100 would add noise in the last digit.
            return f"{self._cell(float(f'{100 * value.fraction:.15g}'))}%"
        if not isinstance(value, Period):
            text = number_text(value, self.sheet.decimal or ".")
            # 1,234 could be read as thousands; 1,2340 cannot.
            return text + "0" if self.sheet.delimiter != "," and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text) else text
        order = self.read.dates.order
        if not order or value.frequency != "day":
            return str(value)
        when, example = date_of(value.ordinal), self._row(1).cell(field_columns(self.sheet)["date"])
        parts = {"d": f"{when.day:02}", "m": f"{when.month:02}", "y": str(when.year)}
        return next((mark for mark in "/.-" if mark in example), "/").join(parts[letter] for letter in order)

    def _content(self, data: bytes) -> Content:
        return self.sheet.content._replace(data=self.mark + data, path=None)


def _deletions(rows: Iterable[Row]) -> list[Change]:
    return [(row.line, row.last_line, "") for row in rows]


def encoded(content: Content) -> bytes:
    """The bytes to write, in the file's own encoding."""
    try:
        return content.data.decode().encode(content.encoding or "utf-8")
    except UnicodeEncodeError as error:
        raise InputError(
            f'"{error.object[error.start]}" cannot be written in {content.encoding}; save the ledger as UTF-8',
            Place(content.name),
        ) from None


def holds_rows_of(new: Ledger, old: Ledger, lines_gone: Collection[int]) -> bool:
    """Whether every row of `old` that was to stay is in `new`, with the same date and terms."""
    if new.events[: len(old.events)] != old.events:
        kept = Counter((own.day, own.terms) for own in old.events if own.place and own.place.line not in lines_gone)
        if kept - Counter((own.day, own.terms) for own in new.events):
            return False
    paid = old.dividends.take(~np.isin(old.dividends.lines, list(lines_gone)))
    if np.array_equal(paid.days, new.dividends.days) and np.array_equal(paid.amounts, new.dividends.amounts):
        return True
    old_rows, new_rows = (Counter(zip(own.days.tolist(), own.amounts.tolist())) for own in (paid, new.dividends))
    return not old_rows - new_rows
