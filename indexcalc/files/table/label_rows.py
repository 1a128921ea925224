"""Rows between the names and the data, which give each column's unit, code or weight."""

import re
from collections.abc import Sequence
from itertools import pairwise

from indexcalc.files.text.currency_codes import CURRENCY_CODES
from indexcalc.files.text.dates import is_date, is_period
from indexcalc.files.text.numbers import CURRENCY_SIGNS, is_number
from indexcalc.files.text.rate_words import marks_a_rate
from indexcalc.files.text.rows import Row
from indexcalc.files.text.vocabulary import KEYS, KNOWN, SURE_CLOSES, month_number, plain

# Enough of a very wide row to tell what it is.
TELLING_CELLS = 40
# The row that starts with one of these names the series.
_SERIES_IDS = ("seriesid", "idbank", "mnemonic")
# A header with one of these names fields, and not series.
_PLAIN_NAMES = KEYS | SURE_CLOSES | {"price", "open", "volume", "adjclose"}
_UNITS_CAPTIONS = ("", "unit", "units", "einheit", "unite", "unidad", "currency", "yyyymmdd")
_UNIT = (
    r"(?i)[(\[].*[)\]]|.*(?:=\s*100\b|%).*|(?:in )?(?:per ?cent|prozent|index(?: numbers?| points?)?|points?|number"
    r"|anzahl|units?|shares|pence|cents?|dollars?|euros?|thousands?|millions?|billions?|'?000s?|mn|mio\.?|bn)(?: .*)?"
)


def is_units_row(row: Row) -> bool:
    """It has no date or symbol of its own, and nothing but units."""
    caption, units = row.cells[0], [cell for cell in row.cells[1:TELLING_CELLS] if cell]
    if not units or not (plain(caption) in _UNITS_CAPTIONS or re.fullmatch(r"[(\[]\D*[)\]]", caption)):
        return False
    if any(is_number(cell) and "000" not in cell for cell in units):
        return False
    return plain(caption) in ("units", "einheit") or all(map(_is_unit, units))


def _is_unit(cell: str) -> bool:
    money = re.split("[/ ]", cell)[0]
    return (
        cell == "-"
        or money in CURRENCY_CODES
        or money.lstrip("USAC") in tuple(CURRENCY_SIGNS)
        or bool(re.fullmatch(_UNIT, cell))
    )


def names_among(labels: Sequence[Row]) -> Row | None:
    """`labels` are all the rows above dated data. None unless they label each column several times over."""
    names = _series_ids(labels) or _symbols_over_closes(labels) or _names_over_labels(labels)
    return names and names._replace(cells=_told_apart(names, labels))


def _series_ids(labels: Sequence[Row]) -> Row | None:
    for row in reversed(labels):
        if len(row.filled) < 2:
            continue
        if plain(row.cells[0]) in _SERIES_IDS and KNOWN.isdisjoint(map(plain, row.cells[1:TELLING_CELLS])):
            return row
        if plain(row.cells[0]) in KEYS or sum(bool(month_number(cell)) for cell in row.cells[:TELLING_CELLS]) > 3:
            return None
    return None


def _symbols_over_closes(labels: Sequence[Row]) -> Row | None:
    """The last row calls every column a close, so the names are further up."""
    fields = [plain(cell) for row in labels[-1:] for cell in row.cells[1:TELLING_CELLS] if cell]
    if len(fields) < 2 or len(set(fields)) > 1 or fields[0] not in SURE_CLOSES:
        return None
    return next((row for row in labels if plain(row.cells[0]) in ("symbol", "ticker") and len(row.filled) > 2), None)


def caption_column(names: Sequence[str]) -> int:
    """The column with the captions of the labels, and under them the dates. It is seldom moved from the front."""
    return next(
        (n for n, name in enumerate(names[:TELLING_CELLS]) if name[:1].isalpha() and plain(name) in _SERIES_IDS), 0
    )


def series_ids_over_moved_dates(rows: Sequence[Row]) -> int | None:
    """The position of the row of series IDs, where the dates are not the first column."""
    for position, (row, below) in enumerate(pairwise(rows)):
        column = caption_column(row.cells)
        if column and is_date(below.cell(column)):
            others = (cell for n, cell in enumerate(row.cells[:TELLING_CELLS]) if n != column)
            return position if KNOWN.isdisjoint(map(plain, others)) else None
        if is_date(row.cells[0]) and is_date(below.cells[0]) and row.cells[0] != below.cells[0]:
            break
    return None


def is_notice(row: Row) -> bool:
    """A sentence with nothing beside it."""
    return len(row.filled) == 1 and sum(map(str.isalpha, row.filled[0].split())) >= 5


def _names_over_labels(labels: Sequence[Row]) -> Row | None:
    """The last row of words, if rows of units or several rows of codes and weights stand under it."""
    under: list[Row] = []
    for row in reversed(labels):
        if not (is_units_row(row) or _is_all_figures(row)):
            is_enough = len(under) > 1 or any(map(is_units_row, under))
            is_plain_header = not _PLAIN_NAMES.isdisjoint(map(plain, row.cells[:TELLING_CELLS]))
            is_full = 2 * len(row.filled) >= max((len(other.filled) for other in under), default=0)
            return row if is_enough and is_full and any(row.cells[1:]) and not is_plain_header else None
        under.append(row)
    return None


def _is_all_figures(row: Row) -> bool:
    cells = [cell for cell in row.cells[1:TELLING_CELLS] if cell]
    return bool(cells) and all(is_number(cell) or is_date(cell) for cell in cells)


def _told_apart(names: Row, labels: Sequence[Row]) -> list[str]:
    """A name that comes again gets the next label that differs. The names reach as far as any label does."""
    below = [row for row in labels if row.line > names.line]
    first_with: dict[str, int] = {}
    cells = []
    for column in range(max(len(row.cells) for row in (names, *below))):
        name = names.cell(column)
        first = first_with.setdefault(name, column)
        own = next((row.cell(column) for row in below if row.cell(column) != row.cell(first)), "")
        cells.append(f"{name} ({own})" if name and own else name)
    return cells


def years_over_months(upper: Row, lower: Row) -> Row | None:
    """Two rows of periods, with each year written once, as one."""
    parts = [cell for cell in lower.cells[1:TELLING_CELLS] if cell]
    if not parts or any(map(is_period, parts)) or not re.fullmatch(r"\d{4}", next(filter(None, upper.cells[1:]), "")):
        return None
    year, cells = "", [lower.cells[0]]
    for column, part in enumerate(lower.cells[1:], 1):
        year = upper.cell(column) or year
        cells.append(f"{year} {part}" if year and part else part)
        if year and part and not is_date(cells[-1]):
            return None
    return lower._replace(cells=cells)


def without_the_index_name(names: Row, first: Row) -> Row:
    """PxWeb heads each period with the measure, as in "Index (2015=100) 2024". Only one index's name is taken off."""
    parts = [cell.rpartition(" ") for cell in names.cells] if "100" in names.cells[-1] else []
    measures = {measure for measure, _, period in parts if measure and is_period(period)}
    if len(measures) != 1 or not re.search(r"=\s*100\b", measure := measures.pop()) or marks_a_rate(measure):
        return names
    cells = [period if own == measure else cell for cell, (own, _, period) in zip(names.cells, parts)]
    # Beside weights, they are a textbook's group indices.
    has_weights = any(is_number(first.cell(n)) for n, cell in enumerate(cells) if not is_period(cell))
    return names._replace(cells=cells) if sum(map(is_period, cells)) > 1 and not has_weights else names
