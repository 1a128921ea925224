"""A document as a workbook: its CSV's rows first, then the other tables of its JSON, and last the single figures."""

import datetime
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import isfinite
from typing import Any

import xlsxwriter

from indexcalc.model.problems import InputError, Log
from indexcalc.model.wording import quoted
from indexcalc.render.document import Document

Table = tuple[Sequence[str], Iterable[Sequence[Any]]]
_MOST_ROWS, _LONGEST_TEXT, _WIDEST = 1_048_575, 32_767, 60
# Only these hold dates, so that a user's text that looks like one stays text.
_DATED = re.compile(r"(.*[_. ])?(date|from|to|peak|trough|recovery|first_mismatch)")
# Excel's days are wrong before this one.
_FIRST_DAY = "1900-03-01"


def to_workbook(document: Document, log: Log) -> bytes:
    content, fields = io.BytesIO(), document.fields()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        # The same figures make the same file.
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})
        writer = _Writer(book)
        writer.table("data", document.columns, document.rows())
        for name, (columns, rows) in _other_tables(fields, document.columns):
            writer.table(name, columns, rows)
        messages = [*(("warning", text) for text in log.warnings), *(("note", text) for text in log.notes)]
        writer.table("about", ("field", "value"), [*_flattened(fields), *messages], is_named_by_row=True)
    return content.getvalue()


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _other_tables(fields: Mapping[str, Any], shown: Sequence[str]) -> Iterator[tuple[str, Table]]:
    for name, records in fields.items():
        if _is_table(records) and not records[0].keys() >= set(shown):
            rows = [dict(_flattened(record)) for record in records]
            columns = list(dict.fromkeys(column for row in rows for column in row))
            yield name, (columns, ([row.get(column) for column in columns] for row in rows))


def _flattened(fields: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Without the tables among them."""
    for name, value in fields.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        elif isinstance(value, list | tuple) and not _is_table(value):
            yield from _flattened({str(number): own for number, own in enumerate(value, 1)}, f"{prefix}{name}.")
        elif not _is_table(value):
            yield prefix + name, value


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._title = book.add_format({"bold": True, "bottom": 1})
        self._date = book.add_format({"num_format": "yyyy-mm-dd", "align": "left"})
        self._text = book.add_format({"num_format": "@"})

    def table(
        self, name: str, columns: Sequence[str], rows: Iterable[Sequence[Any]], is_named_by_row: bool = False
    ) -> None:
        """With `is_named_by_row`, a row's first cell says what its second is."""
        sheet, widths = self._book.add_worksheet(name), [max(len(title), 11) for title in columns]
        are_dates = [bool(_DATED.fullmatch(title)) for title in columns]
        for column, title in enumerate(columns):
            sheet.write_string(0, column, title, self._title)
        for number, row in enumerate(rows, 1):
            if number > _MOST_ROWS:
                raise InputError(f"a sheet holds {_MOST_ROWS:,} rows; choose fewer dates, or write a .csv file")
            for column, value in enumerate(row):
                is_date = column > 0 and bool(_DATED.fullmatch(row[0])) if is_named_by_row else are_dates[column]
                self._cell(sheet, number, column, value, is_date)
                if isinstance(value, str):
                    widths[column] = max(widths[column], len(value))
        for column, width in enumerate(widths):
            sheet.set_column(column, column, min(width, _WIDEST) + 2)
        sheet.freeze_panes(1, 0)

    def _cell(self, sheet: Any, row: int, column: int, value: Any, is_date: bool) -> None:
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif isinstance(value, float | int):
            if isfinite(value):
                sheet.write_number(row, column, value)
        elif is_date and re.fullmatch(r"\d{4}-\d\d-\d\d", value or "") and value >= _FIRST_DAY:
            sheet.write_datetime(row, column, datetime.date.fromisoformat(value), self._date)
        elif value:
            text = str(value).encode(errors="backslashreplace").decode()
            if len(text) > _LONGEST_TEXT:
                raise InputError(f"a cell holds {_LONGEST_TEXT:,} characters, and {quoted(text)} has more; write .csv")
            if text.startswith("<r>"):
                # The library would take this for markup of its own.
                sheet.write_rich_string(row, column, text[0], text[1], text[2:], self._text)
            else:
                sheet.write_string(row, column, text, self._text)
