"""The dates, symbols and other columns of a table whose columns may have any names."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from indexcalc.files.basket.dated.rows import Rows
from indexcalc.files.prices.dating import date_texts
from indexcalc.files.prices.labels import require_keys
from indexcalc.files.table.columns import Coded, Columns
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.table.typed import Typist
from indexcalc.files.text.date_column import LEFT_OUT
from indexcalc.files.text.numbers import CURRENCY_SIGNS, is_number
from indexcalc.files.text.units import unit_in_name
from indexcalc.model.arrays import Floats, Ints, Texts
from indexcalc.model.periods import NO_DATE, Frequency, Timeline
from indexcalc.model.problems import InputError
from indexcalc.model.rulebook.fields import field_key
from indexcalc.model.wording import quoted

# As in "Revenue ($bn)" or "Revenue (EUR m)".
_CURRENCY_IN_BRACKETS = re.compile(rf"(?<=[(\[])(?:in )?(?:[A-Z]{{0,2}}[{CURRENCY_SIGNS}]|[A-Z]{{3}}(?= ?\w)) ?")


class NamedCells(NamedTuple):
    name: str
    cells: Coded


def unit_of_column(name: str) -> str:
    """What a column's name says of every bare figure in it, such as % for "Yield (%)" or yield_pct."""
    if re.search(r"(?i)[ _](pct|percent)$", name):
        return "%"
    name = _CURRENCY_IN_BRACKETS.sub("", name)
    return unit_in_name("weight", name) or unit_in_name("shares", name)


def units_in(columns: Mapping[str, NamedCells]) -> dict[str, str]:
    """By key, for those whose name gives a unit or whose cells have a % sign."""
    units = {}
    for key, (name, cells) in columns.items():
        if unit := unit_of_column(name) or ("%" if "%" in "".join(cells.values) else ""):
            units[key] = unit
    return units


def days_in(sheet: Sheet, table: Columns, columns: tuple[int, ...]) -> tuple[Frequency, Ints]:
    if not columns:
        return "day", np.full(table.size, NO_DATE)
    texts = date_texts(sheet, table, columns)
    dates = sheet.dates(texts, table)
    sheet.log.stop_on_errors()
    if LEFT_OUT in dates.ordinals:
        code = int((dates.ordinals == LEFT_OUT).argmax())
        cause = f"{quoted(texts.values[code])} is not the kind of date in the other rows; use one kind"
        raise InputError(cause, table.place(texts.first_row(code)))
    return dates.frequency, Timeline(dates.frequency, dates.ordinals).days[texts.codes]


def keyed_rows(sheet: Sheet, table: Columns, dates: tuple[int, ...], symbol: int) -> Rows:
    """With no columns yet."""
    if not table.size and not sheet.log.errors:
        raise InputError("the table has a header but no rows; add them", sheet.place)
    for column in dates:
        sheet.accounting.use(column, "date")
    sheet.accounting.use(symbol, "symbol")
    require_keys(table.texts[symbol], table, sheet.log)
    return Rows(sheet.name, *days_in(sheet, table, dates), table.texts[symbol], {}, {}, table.place)


def decimal_in(sheet: Sheet, columns: Iterable[Coded]) -> str:
    """A column of words has no say."""
    figures = [cells.values for cells in columns if any(map(is_number, cells.values[:20]))]
    return sheet.decimal_mark([], (text for texts in figures for text in texts))


def by_key(sheet: Sheet, columns: Iterable[int], named: Collection[str]) -> dict[str, int]:
    """Of two columns with one name the first counts, unless a rule would have to choose."""
    found: dict[str, int] = {}
    for column in columns:
        key = field_key(sheet.names[column])
        if key and column not in sheet.ignored and found.setdefault(key, column) != column and key in named:
            names = " and ".join(quoted(sheet.names[own]) for own in (found[key], column))
            raise InputError(f"{names} are one field to a rule; rename or delete one", sheet.place)
    return found


def typed_columns(
    columns: Mapping[str, NamedCells], named: Collection[str], typist: Typist
) -> dict[str, Floats | Texts]:
    """`named` are the keys that a rule reads."""
    typed = {}
    for key, (name, cells) in columns.items():
        typed[key] = typist.any_column(name, cells, unit_of_column(name), key in named)
        if key in named and typed[key].dtype != object and not unit_of_column(name):
            _warn_of_lost_percent_signs(name, cells, typed[key].astype(float), typist)
    return typed


def _warn_of_lost_percent_signs(name: str, cells: Coded, figures: Floats, typist: Typist) -> None:
    is_percent = np.array(["%" in text for text in cells.values], dtype=bool)[cells.codes]
    is_doubtful = ~is_percent & (np.abs(figures) > 1)
    if is_percent.any() and is_doubtful.any():
        row = int(is_doubtful.argmax())
        typist.log.warn(
            f"{typist.symbols.at(row)}'s {name} {quoted(cells.at(row))} is read as {figures[row]:.0%}, among"
            " percentages; add its % sign",
            typist.place(row),
        )
