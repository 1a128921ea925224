"""Where a table has its dates. A sample proposes the columns, and parsing them refuses any cell that is no date."""

import re
from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from indexcalc.files.table.columns import Coded, Columns, joined
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.dates import is_date, is_period, reading
from indexcalc.files.text.rows import Row
from indexcalc.files.text.vocabulary import KNOWN, ROW_NUMBERS
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError

_DAY_NAMES = ("day", "tag", "jour", "dia")
_QUARTER_NAMES = ("quarter", "quartal", "trimestre")


def date_columns(sheet: Sheet) -> tuple[int, ...]:
    """The date; or the year and its parts; or none."""
    named = _year_and_parts(sheet) or _year_and_unnamed_part(sheet) or _named_date(sheet)
    return named or _unnamed_date(sheet) or _leading_periods(sheet) or _effective_date(sheet)


def _year_and_unnamed_part(sheet: Sheet) -> tuple[int, ...]:
    """Years in the first column, and beside them the names of months or quarters."""
    if len(sheet.names) < 3 or (sheet.names[1] and sheet.plain_names[1] in KNOWN) or "date" in sheet.source.columns:
        return ()
    year, part = (sheet.sample_rows[0].cell(column) if sheet.sample_rows else "" for column in (0, 1))
    if not re.fullmatch(r"\d{4}[年년]?", year) or not re.search(r"[^\W\d]", part):
        return ()
    return (0, 1) if _mostly(lambda cell: is_date(f"{year}-{cell}") and not is_date(cell), sheet, 1) else ()


def _year_and_parts(sheet: Sheet) -> tuple[int, ...]:
    date, year, month = _date_by_name(sheet), sheet.find("year"), sheet.find("month")
    if year is None or "date" in sheet.source.columns:
        return ()
    for part in (date, month):
        if part is not None and not any(map(_has_its_year, sheet.cells.sample(part))):
            day = next((n for n, name in enumerate(sheet.plain_names) if name in _DAY_NAMES), None)
            return (year, part) if day is None or month is None else (year, month, day)
    return ()


def _date_by_name(sheet: Sheet) -> int | None:
    """In Polish, Portuguese and Italian "Data" is the date, and in English the figures."""
    column = sheet.find("date")
    if column is None or sheet.plain_names[column] != "data" or "date" in sheet.source.columns:
        return column
    return column if sheet.cells.has(_has_its_date if column else is_period, column) else None


def _has_its_date(cell: str) -> bool:
    return is_date(cell) or (len(cell) == 8 and is_period(cell))


def _has_its_year(cell: str) -> bool:
    return is_date(cell) or (len(cell) == 6 and cell.isdigit())


def _named_date(sheet: Sheet) -> tuple[int, ...]:
    for field in ("date", "month", "year"):
        if (column := _date_by_name(sheet) if field == "date" else sheet.find(field)) is not None:
            # "Time" may be a time of day alone, or Eurostat's name for a column of countries.
            no_date = sheet.plain_names[column] == "time" and not sheet.cells.has(is_period, column)
            return () if no_date else (column,)
    return ()


def _unnamed_date(sheet: Sheet) -> tuple[int, ...]:
    if len(sheet.names) < 2:
        return ()
    for column, name in enumerate(sheet.plain_names[:50]):
        if (name not in KNOWN or name == "index" or sheet.symbols_row) and _mostly(is_date, sheet, column):
            return (column,)
    return ()


def _leading_periods(sheet: Sheet) -> tuple[int, ...]:
    """Years or plain integers in the first column, unless they number a list of members."""
    lists_members = starts_with_row_numbers(sheet) or sheet.find("base_price") or sheet.find("symbol") is not None
    return (0,) if not lists_members and sheet.plain_names[0] not in KNOWN and _mostly(is_period, sheet, 0) else ()


def _effective_date(sheet: Sheet) -> tuple[int, ...]:
    """As S&P and the New York Fed head their dates. Beside symbols, it is when a change to a member counts."""
    is_of_a_series = sheet.find("symbol") is None or "symbol" in sheet.source.columns
    return (0,) if sheet.plain_names[0] == "effectivedate" and is_of_a_series else ()


def _mostly(test: Callable[[str], bool], sheet: Sheet, column: int) -> bool:
    cells = sheet.cells.sample(column)
    return sum(map(test, cells)) > len(cells) / 2


def period_columns(sheet: Sheet) -> list[int]:
    return [n for n, name in enumerate(sheet.names) if n and is_period(name)]


def starts_with_row_numbers(sheet: Sheet) -> bool:
    return sheet.plain_names[0] in ROW_NUMBERS or sheet.names[0] == "#"


def first_date(first_row: Row, columns: Sequence[int]) -> str:
    return first_row.cell(columns[0]) if columns else ""


def date_texts(sheet: Sheet, table: Columns, columns: Sequence[int]) -> Coded:
    """Each row's date as one text."""
    parts = [table.texts[column] for column in columns]
    if len(parts) > 1 and "" in parts[0].values:
        parts[0] = _carried_down(sheet, table, parts[0], parts[1])
    texts = reduce(lambda first, second: joined(first, second, lambda a, b: f"{a}-{b}".strip("-")), parts)
    if len(columns) == 2 and sheet.plain_names[columns[1]] in _QUARTER_NAMES:
        return texts._replace(values=[re.sub(r"-(\d)$", r"-Q\1", text) for text in texts.values])
    return texts


def _carried_down(sheet: Sheet, table: Columns, years: Coded, parts: Coded) -> Coded:
    """A year that is written once holds for the rows under it, for as long as their months run one way."""
    is_written = years.codes != years.values.index("")
    written_in = np.maximum.accumulate(np.where(is_written, np.arange(table.size), 0))
    periods = [reading(f"2000-{part}") or reading(f"2000-Q{part}") for part in parts.values]
    ordinals = np.array([own.first_day if isinstance(own, Period) else np.nan for own in periods])[parts.codes]
    steps = np.where(is_written[1:], 0, np.nan_to_num(np.sign(np.diff(ordinals))))
    against = np.flatnonzero(steps == (1 if steps.sum() < 0 else -1)) + 1
    if len(against) or not is_written[0]:
        row = int(against[0]) if is_written[0] else 0
        raise InputError("the year is missing, and cannot be the one above; give it", table.place(row))
    sheet.log.note("a row without a year takes the one above it", sheet.place)
    return years.take(written_in).compacted()
