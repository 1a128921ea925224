"""The rows of a table of members, without a second table or a total under them."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import isclose
from typing import NamedTuple

from indexcalc.files.basket.constituents import Written
from indexcalc.files.table.columns import Chunk, ColumnRequest, Columns
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.headings import parse_heading
from indexcalc.files.text.numbers import is_number, number_or_nan
from indexcalc.files.text.units import unit_in_name, with_unit
from indexcalc.files.text.vocabulary import is_total, plain
from indexcalc.files.text.words.lists import HOLDINGS_DATE, TOTAL_ROWS
from indexcalc.model.problems import InputError, Place
from indexcalc.model.wording import first_few, quoted

_MOST_RESULTS = 3
_SCALE_SIGNS = {1e3: "K", 1e6: "M", 1e9: "B", 1e12: "T"}


class MemberRow(NamedTuple):
    cells: Sequence[str]
    place: Place

    def cell(self, column: int | None) -> str:
        return "" if column is None else self.cells[column]


def member_rows(table: Columns, sheet: Sheet) -> list[MemberRow]:
    return [MemberRow(cells, Place(sheet.name, line)) for line, cells in table.text_rows()]


def read_rows(sheet: Sheet, symbol: int) -> list[MemberRow]:
    """`symbol` is the column that names the members."""
    faults: list[tuple[int, str]] = []

    def keeping_faults(chunks: Iterable[Chunk]) -> Iterator[Chunk]:
        """A second table need not fit the header, so a fault counts only once it is known to be above it."""
        faults.clear()
        lines_before = sheet.reader.body.lines_before
        for chunk in chunks:
            faults.extend((lines_before + line, message) for line, message in chunk.errors)
            lines_before += chunk.line_count
            yield chunk._replace(errors=())

    columns = range(len(sheet.names))
    row_format = sheet.row_format(ColumnRequest(columns, [], ragged=True, dated=False))
    table = sheet.reader.read(row_format, sheet.log, keeping_faults)
    rows = member_rows(table, sheet)
    starts = (n for n in range(1, len(rows)) if _starts_a_table(rows[n], sheet, symbol) or _is_title(rows, n, symbol))
    end = next(starts, None)
    for line, message in faults:
        if end is None or line < rows[end].place.line:
            sheet.log.error(message, Place(sheet.name, line))
    if end is not None:
        sheet.log.note("a second table starts here and is left out; to read it, delete the first", rows[end].place)
    rows = _without_total(rows[:end], sheet, symbol)
    require_rows(rows, sheet)
    return rows


def require_rows(rows: Sequence[MemberRow], sheet: Sheet) -> None:
    if not rows and not sheet.log.errors:
        raise InputError("the table has a header but no constituents; add a row for each", sheet.place)


def _starts_a_table(row: MemberRow, sheet: Sheet, symbol: int) -> bool:
    """A line that dates the rows under it, or another header."""
    if row.cells[symbol] == sheet.names[symbol] != "":
        return not any(map(is_number, row.cells)) and sum(map(str.__eq__, row.cells, sheet.names)) > 1
    if any(row.cells[2:]) or len(row.cells) < 4:
        return False
    return re.search(rf"(?:{HOLDINGS_DATE}).*\d{{4}}", " ".join(row.cells[:2]), re.IGNORECASE) is not None


def _is_title(rows: Sequence[MemberRow], position: int, symbol: int) -> bool:
    """A lone word that is no symbol, set apart over a header of another width."""
    row = rows[position]
    if row.place.line <= rows[position - 1].place.line + 1 or row.cells[symbol] or any(row.cells[1:]):
        return False
    names = [cell for below in rows[position + 1 : position + 2] for cell in below.cells if cell]
    has_figures = any(map(is_number, rows[position - 1].cells))
    return has_figures and 1 < len(names) < len(row.cells) / 2 and not any(map(is_number, names))


def _without_total(rows: list[MemberRow], sheet: Sheet, symbol: int) -> list[MemberRow]:
    """Results such as a divisor may stand under it, with fewer cells than a member has."""
    for end in range(len(rows) - 1, max(len(rows) - _MOST_RESULTS - 2, 1), -1):
        if _is_total(rows[end], rows[:end], symbol):
            labels = [quoted(row.cells[symbol]) for row in rows[end:] if row.cells[symbol]]
            named = f": {first_few(labels)}" if labels else ""
            sheet.log.note(f"the totals are left out{named}", rows[end].place)
            return rows[:end]
        if sum(map(bool, rows[end].cells)) >= min(sum(map(bool, row.cells)) for row in rows[:2]):
            break
    return rows


def _is_total(row: MemberRow, above: Sequence[MemberRow], symbol: int) -> bool:
    label = row.cells[symbol]
    if any(cell.startswith(("Σ", "∑")) and (len(cell) == 1 or "=" in cell) for cell in row.cells):
        return True
    says_total = any(is_total(word) for word in label.lower().split()) or plain(label) in TOTAL_ROWS
    # A member that is called Total has a figure wherever the others do.
    has_gaps = any(own and not cell for own, cell in zip(above[0].cells, row.cells))
    may_be_total = not label or label[0] in "Σ∑" or (says_total and (has_gaps or not label.isupper()))
    return may_be_total and any(_adds_up(above, row, column) for column in range(len(row.cells)))


def _adds_up(rows: Sequence[MemberRow], total: MemberRow, column: int) -> bool:
    for decimal in ".,":
        stated = number_or_nan(total.cells[column], decimal)
        if stated > 0 and isclose(sum(number_or_nan(row.cells[column], decimal) for row in rows), stated, rel_tol=1e-3):
            return True
    return False


def scale_of(text: str, name: str) -> float:
    """What a column's name, such as "Market cap ($bn)", multiplies a cell by. A figure's own unit beats it."""
    heading = None if name.isalpha() else parse_heading(name)
    return heading.scale if heading and not text[-1:].isalpha() else 1.0


def as_written(sheet: Sheet, rows: Sequence[MemberRow], columns: Mapping[str, int]) -> list[Written]:
    units = {field: unit_for(field, sheet.names[column]) for field, column in columns.items()}
    return [
        Written({field: (with_unit(cells[column], units[field]), place) for field, column in columns.items()}, place)
        for cells, place in rows
    ]


def unit_for(field: str, name: str) -> str:
    if field == "float" and name.startswith("%"):
        return "%"
    scale = scale_of("", name) if field in ("shares", "base_shares") else 1.0
    return unit_in_name(field, name) or _SCALE_SIGNS.get(scale, "")
