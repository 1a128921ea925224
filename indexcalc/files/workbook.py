"""A workbook's sheets as rows of text."""

import io
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineError, CalamineWorkbook

from indexcalc.files.content import Content
from indexcalc.files.rows import Row, number_text
from indexcalc.model.problems import InputError, Place
from indexcalc.model.wording import unknown


def sheets_of(content: Content, wanted: str | None) -> dict[str, list[Row]]:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content.data))
        if wanted is not None and wanted not in book.sheet_names:
            raise InputError(unknown("sheet", wanted, book.sheet_names), Place(content.name))
        grids = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in ([wanted] if wanted else book.sheet_names)
        }
    except CalamineError as error:
        raise InputError(f"cannot open the workbook: {error}; save it again, or as CSV", Place(content.name)) from None
    sheets = {}
    for name, grid in grids.items():
        rows = [Row(line, [_text(cell) for cell in cells], line) for line, cells in enumerate(grid, 1)]
        rows = [row for row in rows if any(row.cells)]
        margin = min((next(n for n, cell in enumerate(row.cells) if cell) for row in rows), default=0)
        if rows:
            sheets[name] = [row._replace(cells=row.cells[margin:]) for row in rows]
    return sheets


def _text(cell: object) -> str:
    if isinstance(cell, float):
        text = number_text(cell)
        # A fourth decimal keeps 1.234 from looking like a thousand and more.
        return text + "0" if text[-4:-3] == "." else text
    if isinstance(cell, datetime):
        return cell.isoformat(" ")
    if isinstance(cell, date | time):
        return cell.isoformat()
    if isinstance(cell, timedelta):
        return "{}:{:02}".format(*divmod(round(cell.total_seconds()) // 60, 60))
    return str(cell).strip()
