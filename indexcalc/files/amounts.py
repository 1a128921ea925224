"""A dated column of sums of money, such as wages. Its rows keep their order, and may share a date."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from indexcalc.files.prices.dating import date_columns, date_texts
from indexcalc.files.table.columns import Coded, ColumnRequest, Columns
from indexcalc.files.table.naming import required_columns
from indexcalc.files.table.sheet import Sheet, open_sheet
from indexcalc.files.text.currency_codes import CURRENCY_CODES
from indexcalc.files.text.date_column import LEFT_OUT, is_fiscal_year
from indexcalc.files.text.dates import is_date, reading
from indexcalc.files.text.numbers import CURRENCY_SIGNS, is_number
from indexcalc.model.arrays import Floats
from indexcalc.model.basket import Source
from indexcalc.model.periods import MONTHS_IN, Period
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import count, first_few, quoted

_FISCAL_NAME = r"fiscal|financial|taxyear|^fy"


class Amounts(NamedTuple):
    file: str
    name: str
    periods: list[Period]
    # NaN for an empty cell.
    values: Floats
    place: Callable[[int], Place]
    # Whether the dates look like years that do not begin in January, however they were read.
    looks_fiscal: bool


def read_amounts(source: Source, column_name: str | None, log: Log) -> Amounts:
    sheet = open_sheet(source, log)
    named = date_columns(sheet)
    dated_by = _full_dates_instead(sheet, named) or named
    if not dated_by:
        raise InputError(
            f"no column of dates among {first_few(list(map(quoted, sheet.names)))}; name it with --date-column",
            sheet.place,
        )
    others = [column for column in range(len(sheet.names)) if column not in (*named, *dated_by)]
    column = _amount_column(sheet, others, column_name)
    table = sheet.read(ColumnRequest(dated_by, [column], ragged=True))
    dates = date_texts(sheet, table, dated_by)
    periods = _periods(sheet, table, dates) if table.size else []
    log.stop_on_errors()
    # A table without a header is given the names of a file of prices.
    name = sheet.names[column] if sheet.header.line and sheet.names[column] else f"column {column + 1}"
    values = table.numbers[column]
    empty = np.flatnonzero(np.isnan(values)).tolist()
    if len(empty) == table.size:
        raise InputError(f"{quoted(name)} has no amounts; choose another column with --column", sheet.place)
    if empty:
        log.note(f"{count(len(empty), 'row')} without an amount, left empty", table.place(empty[0]))
    if left_out := [sheet.names[other] for other in others if other != column and sheet.names[other]]:
        log.note(f"the amounts are those of {quoted(name)}; columns left out: {first_few(left_out)}", sheet.place)
    _warn_of_currencies(sheet, column)
    return Amounts(sheet.name, name, periods, values, table.place, _looks_fiscal(sheet, dated_by[0], dates, periods))


def _full_dates_instead(sheet: Sheet, named: tuple[int, ...]) -> tuple[int, ...]:
    """A payslip's period may be 1 or January, with no year, beside the day of payment."""
    if len(named) != 1 or "date" in sheet.source.columns or sheet.cells.has(_may_have_a_year, named[0]):
        return ()
    full = sheet.cells.columns_with(is_date, range(len(sheet.names)))
    if len(full) != 1:
        return ()
    words = f"{quoted(sheet.names[named[0]])} has no years, so the dates are those of {quoted(sheet.names[full[0]])}"
    sheet.log.note(words, sheet.place)
    return (full[0],)


def _may_have_a_year(cell: str) -> bool:
    return is_date(cell) or sum(map(str.isdigit, cell)) > 2


def _is_money(cell: str) -> bool:
    return is_number(cell) and "%" not in cell


def _amount_column(sheet: Sheet, others: list[int], name: str | None) -> int:
    """The one that is named, or else the only one with figures, or else the one called amount."""
    if name is not None:
        columns = required_columns("--column", name, sheet.names, sheet.place)
        if columns[0] not in others:
            raise InputError(f"{quoted(name)} holds the dates; give --column that of the amounts", sheet.place)
    else:
        columns = sheet.cells.columns_with(_is_money, others)
        if (called_amount := sheet.find("amount")) in columns:
            return called_amount
    if not columns:
        raise InputError("no column has amounts; the table needs dates and figures, as in date,amount", sheet.place)
    if len(columns) > 1:
        names = first_few([quoted(sheet.names[column]) for column in columns])
        raise InputError(f"{names} could each be the amounts; give --column a name or a position", sheet.place)
    return columns[0]


def _periods(sheet: Sheet, table: Columns, texts: Coded) -> list[Period]:
    """A year among months is an amount like any other, so each row keeps its own kind of period."""
    dates, periods = sheet.dates(texts, table, keep_coarse=True), []
    for code, (text, ordinal) in enumerate(zip(texts.values, dates.ordinals.tolist())):
        if ordinal == LEFT_OUT:
            sheet.log.error(f"{quoted(text)} is not a date; write the year alone", table.place(texts.first_row(code)))
        own = reading(text)
        is_longer = isinstance(own, Period) and MONTHS_IN.get(own.frequency, 0) > MONTHS_IN.get(dates.frequency, 0)
        if isinstance(own, Period) and is_longer and dates.frequency != "step":
            periods.append(own)
        else:
            periods.append(Period(dates.frequency, ordinal))
    return [periods[code] for code in texts.codes.tolist()]


def _looks_fiscal(sheet: Sheet, column: int, dates: Coded, periods: list[Period]) -> bool:
    """One 2010-11 is an ordinary month, but 2009-10 beside it would be a coincidence."""
    if len(dates.values) > 1 and all(map(is_fiscal_year, dates.values)):
        return True
    return periods[0].frequency == "year" and re.search(_FISCAL_NAME, sheet.plain_names[column]) is not None


def _warn_of_currencies(sheet: Sheet, column: int) -> None:
    """$ and USD may be one currency, so signs are compared with signs, and codes with codes."""
    texts = "\n".join(sheet.cells.texts(column))
    kinds = [[sign for sign in CURRENCY_SIGNS if sign in texts]]
    kinds.append([code for code in re.findall("[A-Z]{3}", texts) if code in CURRENCY_CODES])
    if (stated := sheet.find("currency")) is not None:
        kinds.append([text.upper() for text in sheet.cells.texts(stated)])
    for found in kinds:
        if len(currencies := sorted(set(found))) > 1:
            words = f"the amounts are in {' and '.join(currencies)}, and are not converted"
            sheet.log.warn(f"{words}; use one currency", sheet.place)
