"""A workbook's sheets as rows of text."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from indexcalc.files.system.archives import unpacking_errors
from indexcalc.files.system.content import Content
from indexcalc.files.table.xlsx import Hidden, inspect_sheet
from indexcalc.files.text.rows import PADDING, Row, number_text
from indexcalc.model.problems import InputError, Place
from indexcalc.model.wording import unknown


def sheets_of(content: Content, chosen: str | None, decimal: str) -> dict[str, list[Row]]:
    with _damage(content.name):
        book = CalamineWorkbook.from_filelike(io.BytesIO(content.data))
    if chosen is not None and chosen not in book.sheet_names:
        raise InputError(unknown("sheet", chosen, book.sheet_names), Place(content.name))
    sheets = {}
    for name in [chosen] if chosen else book.sheet_names:
        with unpacking_errors(content.name):
            hidden = inspect_sheet(content.name, content.data, name)
        with _damage(content.name):
            grid = _filled_rows(book.get_sheet_by_name(name))
        sheets[name] = _rows(grid, hidden, decimal)
    return {name: rows for name, rows in sheets.items() if rows}


@contextmanager
def _damage(name: str) -> Iterator[None]:
    try:
        yield
    except BaseException as error:
        # A panic in calamine has no class that can be imported.
        is_panic = type(error).__name__ == "PanicException"
        if not (is_panic or isinstance(error, CalamineError | OSError | ValueError | OverflowError)):
            raise
        raise InputError(f"cannot open the workbook: {error}; save it again, or as CSV", Place(name)) from None


def _filled_rows(sheet: CalamineSheet) -> dict[int, list[object]]:
    """By their position from 0, each from the first column. The last is kept in any case, to show the height."""
    if sheet.start is None or sheet.end is None:
        return {}
    margin: list[object] = [""] * sheet.start[1]
    last, rows = sheet.end[0], enumerate(sheet.iter_rows())
    return {row: [*margin, *cells] for row, cells in rows if cells.count("") < len(cells) or row == last}


def _rows(grid: dict[int, list[object]], hidden: Hidden, decimal: str) -> list[Row]:
    """Those that are not empty, without the empty columns to the left of them all."""
    texts = {row: [_text(cell, decimal) for cell in cells] for row, cells in grid.items()}
    height, width = max(grid, default=-1) + 1, max(map(len, grid.values()), default=0)
    for row, column in hidden.percentages:
        if row in grid and column < len(grid[row]) and isinstance(value := grid[row][column], float):
            texts[row][column] = _number(float(Decimal(repr(value)).scaleb(2)), decimal) + "%"
    for (row, column), text in hidden.failures.items():
        if row < height:
            cells = texts.setdefault(row, [""] * width)
            cells += [""] * (column + 1 - len(cells))
            cells[column] = cells[column] or text
    rows = [Row(row + 1, texts[row], row + 1) for row in sorted(texts) if any(texts[row])]
    margin = min((next(n for n, cell in enumerate(row.cells) if cell) for row in rows), default=0)
    return [row._replace(cells=row.cells[margin:]) for row in rows]


def _number(value: float, decimal: str) -> str:
    text = number_text(value, decimal)
    # A fourth decimal keeps 1.234 from looking like a thousand and more.
    return text + "0" if text[-4:-3] == decimal else text


def _text(cell: object, decimal: str) -> str:
    if isinstance(cell, float):
        return _number(cell, decimal)
    if isinstance(cell, datetime):
        return cell.isoformat(" ")
    if isinstance(cell, date | time):
        return cell.isoformat()
    if isinstance(cell, timedelta):
        return "{}:{:02}".format(*divmod(round(cell.total_seconds()) // 60, 60))
    return str(cell).strip().strip(PADDING)
