"""Whether a column holds rates of change or of interest, which are no prices."""

import re
from collections.abc import Collection, Iterator

import numpy as np

from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text import rate_words
from indexcalc.files.text.dates import is_period
from indexcalc.files.text.numbers import numbers_among
from indexcalc.files.text.rows import Row
from indexcalc.files.text.vocabulary import MISSING, SURE_CLOSES, plain
from indexcalc.files.text.words.headings import MEASURES, PRICE
from indexcalc.model.prices import PriceTable

_LABEL_COLUMNS = 12
_BASE = r"=\s*100\b"
_IN_PERCENT = "values in percent"
# Few rates of change stay above the first, and few have their middle above the second.
_LOWEST_LEVEL, USUAL_LEVEL = 8, 40
# An index comes at least this near to its base of 100.
_NEAR_PAR = 90
_PRICES = SURE_CLOSES | MEASURES[PRICE]


def rate_label(sheet: Sheet, column: int) -> str | None:
    """What marks a column as a rate: its name, a label above or beside it, or percent signs in it.

    With `rates`, every column is one, and the label is all that the table says about it.
    """
    if sheet.source.rates:
        spans = filter(rate_words.is_yearly, labels_above(sheet, column))
        said = [sheet.names[column], *_labels(sheet, column), *spans]
        if any(map(_has_sign, sheet.cells.sample(column))):
            said.append(_IN_PERCENT)
        return "; ".join(dict.fromkeys(filter(None, said))) or "rates"
    if "close" in sheet.source.columns:
        return None
    harmless = sheet.names[column] if _is_a_price_in_percent(sheet, column) else None
    if label := next((label for label in _labels(sheet, column) if label != harmless), None):
        return label
    figures = [cell for row in sheet.sample_rows if (cell := row.cell(column)) not in MISSING]
    # Parsing refuses a percentage among figures that do not start as percentages.
    if figures and all(map(_has_sign, figures[:5])):
        return _IN_PERCENT
    return sheet.names[column] if not harmless and _is_named_as_a_rate(sheet, column) else None


def without_named_members(table: PriceTable, members: Collection[str]) -> PriceTable:
    """A column that the constituents name is a member, whatever its name suggests, unless it cannot be a price."""
    named = [symbol for symbol, label in table.rates.items() if symbol == label and symbol in members]
    priced = {symbol for symbol in named if not np.any(table.select([symbol]).closes < 0)}
    return table._replace(rates={symbol: label for symbol, label in table.rates.items() if symbol not in priced})


def labelled_cells(row: Row) -> list[int]:
    """The columns in which a row names a rate."""
    cells = enumerate(row.cells[:_LABEL_COLUMNS])
    return [column for column, cell in cells if not _is_figure(cell) and rate_words.marks_a_rate(cell)]


def labels_above(sheet: Sheet, column: int) -> list[str]:
    """A column's name, and whatever the other rows above the data say about it."""
    return [row.cell(column) for row in sheet.above if row.line >= sheet.header.line or len(row.filled) > 1]


def _has_sign(cell: str) -> bool:
    return "%" in cell


def _is_figure(cell: str) -> bool:
    return not cell.strip("0123456789.-")


def _labels(sheet: Sheet, column: int) -> Iterator[str]:
    yield from filter(rate_words.marks_a_rate, labels_above(sheet, column))
    # A title may speak of rates that other columns hold.
    if len(sheet.names) < 20 and not _is_an_index(sheet, column):
        yield from filter(rate_words.marks_a_rate, (row.filled[0] for row in sheet.above if len(row.filled) == 1))
    if len(sheet.names) > 2:
        # A unit or measure that every row repeats.
        first = sheet.sample_rows[0]
        beside = (other for other in labelled_cells(first) if other < len(sheet.names))
        yield from (first.cells[other] for other in beside if len(sheet.cells.texts(other)) == 1)


def _is_an_index(sheet: Sheet, column: int) -> bool:
    """A base such as "1982-84=100" may be that of the index behind a rate, so the figures must bear it out."""
    has_a_base = any(re.search(_BASE, label) for label in labels_above(sheet, column))
    return has_a_base and _reaches_par(sheet, column)


def _is_a_price_in_percent(sheet: Sheet, column: int) -> bool:
    """A bond is quoted in percent of its face value."""
    name = sheet.names[column]
    words = re.sub(r"\W*(?:\bin )?%\W*$", "", name)
    return words != name and plain(words) in _PRICES and _looks_like_levels(sheet.cells.texts(column))


def _reaches_par(sheet: Sheet, column: int) -> bool:
    values = numbers_among(sheet.cells.texts(column))
    return not values or (min(values) >= 0 and max(values) >= _NEAR_PAR)


def _is_named_as_a_rate(sheet: Sheet, column: int) -> bool:
    name, plain_name = sheet.names[column], sheet.plain_names[column]
    # A ticker has no plain name.
    if plain_name in ("", "close") or is_period(name) or rate_words.names_a_holding(name):
        return False
    if plain_name == "rate" and sheet.find("currency") is not None:
        return False
    if rate_words.names_only_a_rate(name):
        return True
    return rate_words.may_name_a_rate(name) and not _looks_like_levels(sheet.cells.texts(column))


def _looks_like_levels(texts: list[str]) -> bool:
    values = numbers_among(texts)
    return not values or min(values) >= _LOWEST_LEVEL or (min(values) >= 0 and bool(np.median(values) >= USUAL_LEVEL))
