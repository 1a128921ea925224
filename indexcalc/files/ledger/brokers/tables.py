"""The tables in a broker's file. One file may have several, each under its own header."""

from typing import NamedTuple

from indexcalc.files.system.content import Content
from indexcalc.files.table.columns import ColumnRequest
from indexcalc.files.table.header import find_delimiter
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.dates import is_date
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.rows import UNCLOSED_QUOTE, Row, split_rows
from indexcalc.model.basket import Source
from indexcalc.model.problems import InputError, Log, Place

_SAMPLE_CHARACTERS = 1 << 15
_LEAST_NAMES = 3


class Table(NamedTuple):
    file: str
    header: Row
    rows: list[Row]
    delimiter: str = ","
    # Where each row starts with the name of its part of a statement.
    section: str = ""

    @property
    def place(self) -> Place:
        return Place(self.file, self.header.line)


def tables_in(source: Source, content: Content) -> list[Table]:
    if content.kind == "text":
        with content.stream() as stream:
            text = stream.read().decode(errors="replace").lstrip("\ufeff")
        if text.lstrip().startswith("{"):
            from indexcalc.files.ledger.brokers.ghostfolio import activities

            return [activities(text, content.name)]
        delimiter = find_delimiter(text[:_SAMPLE_CHARACTERS])
        return _split(content.name, list(split_rows(text, delimiter)), delimiter)
    if content.kind == "workbook":
        from indexcalc.files.table.workbook import sheets_of

        sheets = sheets_of(content, source.sheet, source.decimal or ".")
        return [table for rows in sheets.values() for table in _split(content.name, rows, ",")]
    return [_whole(Sheet(source, content, Log()))]


def _whole(sheet: Sheet) -> Table:
    columns = sheet.read(ColumnRequest(range(len(sheet.names)), [], ragged=True))
    return Table(sheet.name, sheet.header, [Row(line, list(cells)) for line, cells in columns.text_rows()])


def _split(file: str, rows: list[Row], delimiter: str) -> list[Table]:
    if unclosed := next((row for row in rows if row.unclosed), None):
        raise InputError(UNCLOSED_QUOTE, Place(file, unclosed.line))
    if any(row.cell(1) == "Header" or row.cell(0) == "HEADER" for row in rows):
        return _sections(file, rows)
    tables: list[Table] = []
    for row in rows:
        if _is_header(row):
            tables.append(Table(file, row, [], delimiter))
        elif tables:
            tables[-1].rows.append(row)
    return tables


def _is_header(row: Row) -> bool:
    names = row.filled
    has_figures = any(any(map(str.isdigit, name)) and (is_number(name) or is_date(name[:10])) for name in names)
    return len(names) >= max(_LEAST_NAMES, len(row.cells) / 2) and not has_figures


def _sections(file: str, rows: list[Row]) -> list[Table]:
    """Interactive Brokers starts each row with its section, and whether it is a header, data or a sum."""
    tables: list[Table] = []
    for row in rows:
        role, section = (row.cell(0), row.cell(1)) if row.cell(0) in ("HEADER", "DATA") else (row.cell(1), row.cell(0))
        rest = row._replace(cells=row.cells[2:])
        if role.lower() == "header":
            tables.append(Table(file, rest, [], section=section))
        elif role.lower() == "data" and tables:
            tables[-1].rows.append(rest)
    return tables
