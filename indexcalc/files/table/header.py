"""Find the header among titles, notes and data, and the delimiter under which it reads best."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import dropwhile, islice, pairwise, takewhile
from typing import NamedTuple

from indexcalc.files.table.flat_names import fields_and_symbols
from indexcalc.files.table.label_rows import (
    TELLING_CELLS,
    is_notice,
    is_units_row,
    names_among,
    series_ids_over_moved_dates,
    without_the_index_name,
    years_over_months,
)
from indexcalc.files.table.naming import columns_called, is_position
from indexcalc.files.table.two_rows import joined_names
from indexcalc.files.text.dates import Unordered, is_date, is_period, reading
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.rows import Row, split_rows
from indexcalc.files.text.vocabulary import KEYS, KNOWN, MISSING, NAMES, SERIES_ROW, SURE_CLOSES, plain
from indexcalc.files.text.words.lists import TICKERS

SAMPLE_ROWS = 60


class Header(NamedTuple):
    names: Row
    # How many rows come before the data.
    size: int
    # Under or over the names, where a second row gives each column's symbol.
    symbols: Row | None = None
    # Whether those two rows were one, with names such as AAPL.Close.
    flattened: bool = False
    # Whether the names are one of several rows that label each series, as statistical offices write them.
    labelled: bool = False
    # Under the names, and no data.
    units: Row | None = None


def find_delimiter(text: str) -> str:
    present = [delimiter for delimiter in "\t;|," if delimiter in text]
    if len(present) < 2:
        return present[0] if present else ","
    scores = {}
    for delimiter in present:
        rows = list(islice(split_rows(text, delimiter), SAMPLE_ROWS))
        widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
        alike = max(widths.values(), default=0)
        # A comma in every row may be a decimal mark. Any other delimiter in every row is there for a reason.
        if alike == len(rows) > 1 and delimiter != ",":
            return delimiter
        scores[delimiter] = (max((_known(row) for row in rows if len(row.cells) > 1), default=0), alike)
    return max(scores, key=lambda delimiter: scores[delimiter])


def _names(row: Row) -> set[str]:
    return {plain(cell) for cell in row.cells[:TELLING_CELLS] if 0 < len(cell) < 40}


def _known(row: Row) -> int:
    return len(_names(row) & KNOWN)


def find_header(rows: Sequence[Row], stated: Collection[str]) -> Header | None:
    """`stated` are column names that the user has given."""
    if joined := joined_names(rows):
        return Header(*joined)
    header = _header_among(rows[:SAMPLE_ROWS], {plain(name) for name in stated if not is_position(name)})
    if stated and all(map(is_position, stated)) and not (header and _has_names(header, stated)):
        return _by_position(rows)
    if header and not header.labelled and 1 < header.size < len(rows):
        header = header._replace(names=without_the_index_name(header.names, rows[header.size]))
    return unflattened(_over_its_units(_over_a_notice(header, rows), rows), stated) if header else None


def _has_names(header: Header, stated: Collection[str]) -> bool:
    return bool(header.names.line) and all(columns_called(name, header.names.cells) for name in stated)


def _by_position(rows: Sequence[Row]) -> Header | None:
    """For a table without a header, whose columns the user has counted."""
    first = next((n for n, row in enumerate(rows) if len(row.filled) > 1 and _figures_in(row)), None)
    if first is None:
        return None
    return Header(Row(0, [f"column {n}" for n in range(1, len(rows[first].cells) + 1)]), first)


def _over_a_notice(header: Header, rows: Sequence[Row]) -> Header:
    """Among dated rows, a sentence cannot be a member that lacks its figures."""
    under = rows[header.size : header.size + 2]
    has_notice = len(under) == 2 and is_notice(under[0]) and is_date(under[1].cells[0])
    return header._replace(size=header.size + 1) if has_notice else header


def _over_its_units(header: Header, rows: Sequence[Row]) -> Header:
    under = rows[header.size : header.size + 2]
    if header.symbols or header.labelled or len(under) < 2 or not is_units_row(under[0]):
        return header
    # Where the first column is empty further down too, this may be a row like any other.
    if not under[0].cells[0] and not under[1].cells[0] and not _figures_in(under[1]):
        return header
    return header._replace(size=header.size + 1, units=under[0])


def unflattened(header: Header, stated: Collection[str]) -> Header:
    """Names that join a symbol and a field, as the two rows that they stand for."""
    if header.symbols or stated:
        return header
    first, *others = header.names.cells
    pairs = fields_and_symbols(others)
    if not pairs:
        return header
    fields = header.names._replace(cells=[first, *(field for field, _ in pairs)])
    symbols = header.names._replace(cells=["", *(symbol for _, symbol in pairs)])
    return Header(fields, header.size, symbols, flattened=True)


def _header_among(rows: Sequence[Row], own: set[str]) -> Header | None:
    first_data = next((n for n, row in enumerate(rows) if _starts_with_period(row)), len(rows))
    above = rows[:first_data]
    if header := _series_row(above) or _stacked(above):
        return header
    if (ids := series_ids_over_moved_dates(rows)) is not None:
        return Header(rows[ids], ids + 1, labelled=True)
    is_dated = first_data < len(rows) and _is_calendar_period(rows[first_data].cells[0])
    if is_dated and (names := names_among(above)):
        return Header(names, first_data, labelled=True, units=above[-1] if is_units_row(above[-1]) else None)
    # Over rows of years, a year in the notes is not that of the months.
    labels = above[:-1] if is_dated else above
    for position, (upper, lower) in enumerate(pairwise(takewhile(lambda row: not _has_decimals(row), labels))):
        if names := years_over_months(upper, lower):
            return Header(names, position + 2)
    best = _best_named(rows, own)
    if best is None:
        return _above_the_data(rows) or _over_tickers(rows)
    if best + 1 < first_data < len(rows) and _is_over_dates_after_a_key(rows[best : first_data + 1]):
        return Header(rows[first_data - 1], first_data)
    named = Header(rows[best], best + 1)
    if best + 1 == first_data or not _may_be_title(rows[best], rows[best + 1 : best + 4], own):
        return named
    return _above_the_data(rows) or named


def _over_tickers(rows: Sequence[Row]) -> Header | None:
    """An exchange's list may have no figures at all."""
    return next((Header(row, n + 1) for n, row in enumerate(rows) if not _names(row).isdisjoint(TICKERS)), None)


def _is_over_dates_after_a_key(rows: Sequence[Row]) -> bool:
    """Whether the first rows only explain the series, and the last two are a header of dates and its first row."""
    *key, names, first = rows
    heads_dates = plain(names.cells[0]) in NAMES["date"] and len(names.filled) > 1 and is_date(first.cells[0])
    return heads_dates and not is_units_row(names) and not any(map(_figures_in, [*key, names]))


def _series_row(rows: Sequence[Row]) -> Header | None:
    return next((Header(row, len(rows)) for row in rows if plain(row.cells[0]) == SERIES_ROW), None)


def _best_named(rows: Sequence[Row], own: set[str]) -> int | None:
    """Of the rows that name a key column, the one that is most like a header."""
    named = [n for n, row in enumerate(rows) if _names(row) & (KEYS | own) and not row.is_comment]
    named.sort(key=lambda n: (_likeness(rows[n], own), len(rows[n].filled)), reverse=True)
    return next((n for n in named if not _is_data(rows[n], [*rows[n + 1 : n + 4], *rows[n - 1 : n]], KEYS | own)), None)


def _figures_in(row: Row) -> list[int]:
    """The columns with a date or a figure."""
    return [column for column, cell in enumerate(row.cells[:TELLING_CELLS]) if is_number(cell) or is_date(cell)]


def _has_decimals(row: Row) -> bool:
    return any(is_number(cell) and not is_period(cell) for cell in row.cells[:TELLING_CELLS])


def _is_data(row: Row, near: Sequence[Row], keys: Collection[str]) -> bool:
    """Whether a row only happens to hold a word such as "Stock" or "Year". Codes such as 7203 may follow a name."""
    figures = _figures_in(row)
    if not figures or _heads_periods(row, near):
        return False
    key = next(column for column, cell in enumerate(row.cells) if plain(cell) in keys)
    if figures[0] < key and row.cells[figures[0]] != "0":
        return True
    if any(other.cell(key) == row.cells[key] and other.cells != row.cells and _figures_in(other) for other in near):
        return True
    leads = row.cells[key] == row.filled[0] or any(is_period(other.cell(key)) for other in near)
    return not leads and _known(row) < 2


def _heads_periods(row: Row, below: Sequence[Row]) -> bool:
    """Whether a row's only figures are periods, over rows that have no dates there."""
    columns = _figures_in(row)
    cells = [row.cells[column] for column in columns]
    if not all(map(_is_calendar_period, cells)) or not _are_of_one_kind(cells) or 0 in columns:
        return False
    if any(is_date(other.cell(columns[0])) for other in below[:1]):
        return False
    return len(cells) > 1 or is_date(cells[0])


def _is_calendar_period(cell: str) -> bool:
    return is_date(cell) or (is_period(cell) and re.fullmatch(r"(?:1[6-9]|2[01])\d\d(?:\d\d){0,2}", cell) is not None)


def _are_of_one_kind(labels: Sequence[str]) -> bool:
    """Years may stand among months, as their averages. A whole number beside a day is a figure."""
    numbers = [label for label in labels if not is_date(label)]
    if not numbers or len(numbers) == len(labels):
        return True
    days = [
        found
        for found in map(reading, labels)
        if getattr(found, "frequency", "") == "day" or isinstance(found, Unordered)
    ]
    return not days and all(map(_is_calendar_period, numbers))


def _may_be_title(row: Row, below: Sequence[Row], own: set[str]) -> bool:
    """One known word in a title is not a header for wider rows."""
    periods_across = sum(map(is_date, row.cells[:TELLING_CELLS])) > 1
    narrower = any(len(row.filled) < len(other.filled) for other in below)
    return narrower and not periods_across and _likeness(row, own) <= 1


def _likeness(row: Row, own: set[str]) -> int:
    # "Date: 2024-03-01" is a note, whereas a row of many dates is a header with a column for each.
    dated_note = sum(map(is_date, row.cells[:TELLING_CELLS])) == 1
    return len(_names(row) & (KNOWN | own)) - dated_note


def _starts_with_period(row: Row) -> bool:
    return len(row.cells) > 1 and is_period(row.cells[0])


def _stacked(rows: Sequence[Row]) -> Header | None:
    """Two header rows, as pandas writes them: one of fields and one of symbols, and perhaps a third naming the date."""
    positions = [len(rows) - 3, len(rows) - 2] if rows and len(rows[-1].filled) == 1 else [len(rows) - 2]
    for upper, lower in (rows[position : position + 2] for position in positions if position >= 0):
        for fields, symbols in ((upper, lower), (lower, upper)):
            are_units = is_units_row(symbols) and len(set(fields.filled)) == len(fields.filled)
            if not are_units and _are_fields_and_symbols(fields.cells, symbols.cells):
                return Header(fields, len(rows), symbols)
    return None


def _are_fields_and_symbols(fields: list[str], symbols: list[str]) -> bool:
    if not len(fields) == len(symbols) > 1 or plain(symbols[0]) not in ("", "ticker", "symbols"):
        return False
    paired = bool(symbols[-1]) and all(symbol for name, symbol in zip(fields[2:], symbols[2:]) if name)
    return paired and not (SURE_CLOSES | set(NAMES["adjusted_close"])).isdisjoint(map(plain, fields))


def _above_the_data(rows: Sequence[Row]) -> Header | None:
    """With no known name to go by, the header is the full row above the first one with figures."""
    for position, row in enumerate(rows):
        above = rows[position - 1] if position else None
        under_full_row = above is not None and _is_full(above, row)
        if _names_periods(row, under_full_row) and _are_of_one_kind(row.filled[1:TELLING_CELLS]):
            return Header(row, position + 1)
        if not under_full_row and _ends_in_periods(row):
            return Header(row, position + 1)
        if len(row.filled) < 2 or not any(is_number(cell) for cell in row.cells[1:TELLING_CELLS]) or is_units_row(row):
            continue
        # Codes such as 7203 may head columns of dated rows. Over other rows, they are one more row of figures.
        if position > 1 and is_units_row(rows[position - 1]) and _is_full(rows[position - 2], row):
            return Header(rows[position - 2], position, units=above)
        if above and under_full_row and (is_period(row.cells[0]) or _can_head(above, row)):
            return Header(above, position)
        if is_period(row.cells[0]):
            return Header(Row(0, ["date", "close"]), position) if len(row.filled) == 2 else None
    return None


def _ends_in_periods(row: Row) -> bool:
    """Some names, and then nothing but periods in order."""
    labels = list(dropwhile(lambda cell: not is_period(cell), row.filled[:TELLING_CELLS]))
    if len(labels) < 3 or is_period(row.filled[0]) or not all(map(_is_calendar_period, labels)):
        return False
    return _are_of_one_kind(labels) and _names_periods(row._replace(cells=["", *labels]), under_full_row=True)


def _is_full(above: Row, row: Row) -> bool:
    return len(above.filled) >= len(row.filled) - 1 and bool(above.cell(1))


def _can_head(above: Row, row: Row) -> bool:
    figures = _figures_in(above)
    if not figures or _heads_periods(above, [row]):
        return True
    # A name such as 3M may stand among words that head dates or figures.
    return any(above.cell(column) not in MISSING for column in set(_figures_in(row)).difference(figures))


def _names_periods(row: Row, under_full_row: bool) -> bool:
    """Whole-number prices could each be a period too, so numbers must also run as periods do."""
    labels = [cell for cell in row.cells[1:TELLING_CELLS] if cell]
    several = len(row.filled) > 2 or "\\" in row.cells[0]
    if not (several and labels) or is_period(row.cells[0]) or not all(map(is_period, labels)):
        return False
    if not all(map(str.isdecimal, labels)):
        return True
    numbers = list(map(int, labels))
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    if not all(re.fullmatch(r"(?:1[89]|20)\d\d(?:\d\d){0,2}", label) for label in labels):
        return not under_full_row and steps == {1} and numbers[0] <= 1
    in_order = min(steps, default=1) > 0 or max(steps) < 0
    return in_order and (not under_full_row or len(labels[0]) > 4 or steps <= {1, -1})
