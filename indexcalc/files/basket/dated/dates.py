"""The columns that date the rows of a table about symbols."""

from indexcalc.files.prices.dating import date_columns
from indexcalc.files.table.sheet import Sheet


def dating_columns(sheet: Sheet) -> tuple[int, ...]:
    """Those that date a table of prices, or else an effective date, which is no date of a close."""
    if found := date_columns(sheet):
        return found
    column = sheet.named("effectivedate")
    return () if column is None or column in sheet.ignored else (column,)
