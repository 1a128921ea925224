"""Which columns of a table hold the dates, the symbols and the figures."""

import re
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from indexcalc.files.prices import vendors
from indexcalc.files.prices.dating import date_columns, first_date, period_columns
from indexcalc.files.prices.downloads.bars import bars_among
from indexcalc.files.prices.downloads.other_columns import has_high_and_low, is_beside_a_close
from indexcalc.files.prices.vendors import NO_VENDOR, Vendor
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.dates import is_period
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.vocabulary import KNOWN, MISSING, NAMES, SURE_CLOSES, month_number, plain
from indexcalc.files.text.words.prices import MEMBER_NAMES, VOLUME
from indexcalc.model.basket import Adjusted
from indexcalc.model.problems import InputError
from indexcalc.model.wording import first_few, quoted

# In a wide table with this many columns, every one is a symbol.
MANY_COLUMNS = 200
# The figures that a vendor's file may have for one symbol, in the order that `Layout.series` lists them.
FIGURES = ("close", "dividend", "split")


class Layout(NamedTuple):
    """`form` is "long" (a row an observation), "wide" (a column a symbol) or "across" (a column a period)."""

    form: str
    words: str
    # The date; or the year and then the month; or none, when the date is in the file's name or the header.
    dates: tuple[int, ...]
    # Joined to make a row's symbol. None of them: the file is about one symbol.
    symbols: tuple[int, ...]
    # For each symbol or period, its column of each of FIGURES. A long table has one entry: its header's symbol, or "".
    series: Mapping[str, tuple[int | None, ...]]
    vendor: Vendor | None = None
    only_adjusted: bool = False
    # Under two header rows, the column of each symbol's adjusted close.
    adjusted_closes: Mapping[str, int] = MappingProxyType({})


class Traits(NamedTuple):
    """What a layout and its source say about the closes, under the names that PriceTable has for it."""

    layout: str
    adjusted: Adjusted | None
    adjusted_is_stated: bool
    may_be_adjusted: bool
    dividends_as_traded: bool
    lists_splits: bool


def traits_of(sheet: Sheet, layout: Layout) -> Traits:
    vendor, stated = layout.vendor or NO_VENDOR, sheet.source.adjusted
    return Traits(
        layout=vendor.name or layout.words,
        adjusted=stated or ("all" if layout.only_adjusted else vendor.adjusted),
        adjusted_is_stated=stated is not None,
        may_be_adjusted=vendor.may_be_adjusted and not (stated or layout.only_adjusted),
        dividends_as_traded=layout.only_adjusted and vendor.adjusted == "none",
        lists_splits=any(len(columns) > 2 and columns[2] is not None for columns in layout.series.values()),
    )


def in_words(sheet: Sheet, layout: Layout) -> dict[str, str]:
    """How a table was read, once it has been."""
    roles: dict[str, Sequence[int | None]] = {"date": layout.dates, "symbol": layout.symbols}
    if layout.form == "long" or sheet.symbols_row:
        roles |= {figure: [column] for figure, column in zip(FIGURES, next(iter(layout.series.values())))}
    parts = []
    for role, columns in roles.items():
        if names := [sheet.names[n] or f"column {n + 1}" for n in columns if n is not None]:
            parts.append(f"{role} = {first_few(names, 4)}")
    return {"columns": "; ".join(parts), "decimal mark": "comma" if sheet.decimal == "," else "point"}


def figure_columns(sheet: Sheet, columns: Sequence[int]) -> list[int]:
    """Those that hold a number somewhere, or nothing at all."""
    cells = sheet.cells
    undecided = [column for column in columns if not any(map(is_number, cells.sample(column)))]
    # Series that start late are the usual case, and numbers are far quicker to check than texts.
    late = [column for column in undecided if MISSING.issuperset(cells.sample(column))]
    if late and cells.are_numbers(late):
        undecided = [column for column in undecided if column not in late]
    texts = zip(undecided, cells.distinct(undecided))
    words = {column for column, own in texts if not (MISSING.issuperset(own) or any(map(is_number, own)))}
    return [column for column in columns if column not in words]


def holds_figures(sheet: Sheet, column: int) -> bool:
    return bool(figure_columns(sheet, [column]))


def find_layout(sheet: Sheet, field: str = "close", stand_in: int | None = None) -> Layout:
    """`field` names the figures that are wanted: closes, or weights. Without any, they follow from `stand_in`."""
    dates = date_columns(sheet)
    stacked = bool(sheet.symbols_row) and not sheet.flattened
    # To ignore a column does not change what the vendor did to the closes.
    names = [plain(sheet.names[n]) if n in sheet.ignored else name for n, name in enumerate(sheet.plain_names)]
    vendor = vendors.recognise(names, stacked, sheet.stem, first_date(sheet.sample_rows[0], dates))
    layout = (
        _stacked(sheet, dates)
        if sheet.symbols_row
        else _across(sheet, dates) or _down(sheet, dates, field, vendor, stand_in)
    )
    if vendor and layout.form == "wide" and not sheet.symbols_row and vendor.adjusted:
        vendor = None
    return layout._replace(vendor=vendor)


def _stacked(sheet: Sheet, dates: tuple[int, ...]) -> Layout:
    assert sheet.symbols_row
    close = sheet.find("close", but=[0, *dates])
    adjusted = close is None or sheet.plain_names[close] in NAMES["adjusted_close"]
    fields = (sheet.require("adjusted_close") if close is None else close, sheet.find("dividend"), sheet.find("split"))
    columns = {
        pair: n for n, pair in enumerate(zip(sheet.plain_names, sheet.symbols_row.cells)) if n and n not in dates
    }
    series = {
        symbol: tuple(None if field is None else columns.get((sheet.plain_names[field], symbol)) for field in fields)
        for name, symbol in columns
        if name == sheet.plain_names[fields[0] or 0]
    }
    form = "long" if len(series) == 1 else "wide"
    beside = {symbol: n for (name, symbol), n in columns.items() if name in NAMES["adjusted_close"] and not adjusted}
    words = "two header rows, of fields and symbols"
    return Layout(form, words, dates or (0,), (), series, only_adjusted=adjusted, adjusted_closes=beside)


def _across(sheet: Sheet, dates: tuple[int, ...]) -> Layout | None:
    months = [
        n for n, name in enumerate(sheet.names[:60]) if month_number(name) or re.fullmatch("Q[1-4]|M[01]\\d", name)
    ]
    year = sheet.find("year")
    if year is not None and dates == (year,) and len(months) >= 4:
        symbol = sheet.find("symbol")
        series: dict[str, tuple[int | None, ...]] = {sheet.names[column]: (column,) for column in months}
        return Layout("across", "a row a year, a column a month", dates, () if symbol is None else (symbol,), series)
    periods = [] if dates else period_columns(sheet)
    if not periods or (len(periods) == 1 and sheet.find("close") is not None):
        return None
    symbol = sheet.find("symbol")
    series = {sheet.names[column]: (column,) for column in periods}
    return Layout("across", "a column a period", (), (0 if symbol is None else symbol,), series)


def _down(sheet: Sheet, dates: tuple[int, ...], field: str, vendor: Vendor | None, stand_in: int | None) -> Layout:
    """A table whose dates run down it, or that has none."""
    if "obsvalue" in sheet.plain_names and not sheet.source.columns:
        return _sdmx(sheet, dates)
    close = _close_column(sheet, dates, field)
    if close is None and sheet.find("symbol", but=dates) is not None:
        close = stand_in
    symbol = _symbol_column(sheet, dates, close)
    others = [n for n, name in enumerate(sheet.names) if name and n not in (*dates, close, symbol, *sheet.ignored)]
    if close is None and symbol is not None and not holds_figures(sheet, symbol):
        close = _only_figures(sheet, others, field)
    if close is not None and (symbol is not None or not dates or _about_one_symbol(sheet, close, others, field)):
        return _long(sheet, dates, symbol, close, vendor)
    if not dates:
        sheet.require("date")
    return _wide(sheet, dates)


def _sdmx(sheet: Sheet, dates: tuple[int, ...]) -> Layout:
    value, attribute = sheet.plain_names.index("obsvalue"), re.compile(vendors.SDMX_ATTRIBUTES)
    key = [n for n, name in enumerate(sheet.plain_names[:value]) if name and not attribute.match(name)]
    return Layout("long", "a row an observation", dates, tuple(key), {"": (value, None, None)})


def _close_column(sheet: Sheet, dates: tuple[int, ...], field: str) -> int | None:
    """An adjusted close beats a column that only may be a close, such as "Value"."""
    row_numbers = [column for column in range(min(len(sheet.names), 2)) if _counts_rows(sheet, column)]
    close, adjusted = sheet.find(field, but=[*dates, *row_numbers]), sheet.find("adjusted_close")
    if adjusted is None or field in sheet.source.columns:
        return close
    is_sure = close is not None and sheet.plain_names[close] in SURE_CLOSES | {"last", "price"}
    return close if is_sure else adjusted


def _symbol_column(sheet: Sheet, dates: tuple[int, ...], close: int | None) -> int | None:
    symbol = sheet.find("symbol", but=[*dates, close])
    if symbol is not None or close is None:
        return symbol
    for field in ("name", "currency", "group"):
        column = sheet.find(field, names=(*NAMES[field], *MEMBER_NAMES.split()) if field == "name" else ())
        if column is None or holds_figures(sheet, column):
            continue
        if field == "name" or "rate" in sheet.plain_names or sheet.cells.varies(column):
            return column
    return None


def _long(sheet: Sheet, dates: tuple[int, ...], symbol: int | None, close: int, vendor: Vendor | None) -> Layout:
    dividend, split = (vendor_column(sheet, vendor or NO_VENDOR, role) for role in ("dividend", "split"))
    return Layout(
        form="long",
        words="one symbol, a row a date" if symbol is None else "a row an observation",
        dates=dates,
        symbols=() if symbol is None else (symbol,),
        series={"": (close, dividend, split)},
        only_adjusted=sheet.plain_names[close] in NAMES["adjusted_close"] or close == sheet.find("adjusted_close"),
    )


def vendor_column(sheet: Sheet, vendor: Vendor, role: str) -> int | None:
    """The column for a role, under its usual names or the vendor's own."""
    names = (*NAMES.get(role, ()), *dict(vendor.columns).get(role, "").split())
    return sheet.find(role, names=names) if names else None


def volume_column(sheet: Sheet) -> int | None:
    """Under two header rows, that of the first symbol."""
    return sheet.find("volume", names=VOLUME.split())


def _counts_rows(sheet: Sheet, column: int) -> bool:
    """pandas writes its row numbers under the name "index". They start again where frames were joined."""
    if sheet.plain_names[column] != "index":
        return False
    first = sheet.cells.sample(column)
    counting = len(first) > 1 and first == [str(n) for n in range(len(first))]
    return counting and all(map(str.isdecimal, sheet.cells.texts(column)))


def _only_figures(sheet: Sheet, others: list[int], field: str) -> int:
    if len(others) != 1 or sheet.plain_names[others[0]] in KNOWN or not holds_figures(sheet, others[0]):
        return sheet.require(field)
    sheet.log.note(f"{quoted(sheet.names[others[0]])} is read as the {field}", sheet.place)
    return others[0]


def _about_one_symbol(sheet: Sheet, close: int, others: list[int], field: str) -> bool:
    """Otherwise a word such as "Value" is one symbol's name among several."""
    if sheet.plain_names[close] in SURE_CLOSES or field in sheet.source.columns:
        return True
    beside = [column for column in others if is_beside_a_close(sheet.plain_names[column])]
    unknown = [column for column in others if column not in beside]
    if not unknown or len(figure_columns(sheet, beside)) > 1 or not figure_columns(sheet, unknown):
        return True
    bars = bars_among(sheet, sorted([close, *others]))
    return bars is not None and close in bars.open_and_close


def refuse_unnamed_series(sheet: Sheet, dates: tuple[int, ...]) -> None:
    unnamed = [column for column, name in enumerate(sheet.names) if column and not name and column not in dates]
    if filled := sheet.cells.columns_with(bool, unnamed):
        raise InputError(f"column {filled[0] + 1} has values but no name; give it its symbol", sheet.place)


def _wide(sheet: Sheet, dates: tuple[int, ...]) -> Layout:
    refuse_unnamed_series(sheet, dates)
    named = [column for column, name in enumerate(sheet.names) if name and column not in (*dates, *sheet.ignored)]
    priced = named if len(sheet.names) >= MANY_COLUMNS else _series_among(sheet, named)
    series: dict[str, tuple[int | None, ...]] = {}
    for column in priced:
        if sheet.names[column] in series:
            raise InputError(f"{sheet.names[column]} heads two columns; keep one of them", sheet.place)
        series[sheet.names[column]] = (column, None, None)
    if not series or has_high_and_low(sheet.plain_names) or {"h", "l", "c"} <= set(series):
        sheet.require("close")
    unpriced = sorted(set(named).difference(priced))
    for column in unpriced:
        sheet.accounting.leave_out(column, "it holds no prices")
    if left_out := [quoted(sheet.names[column]) for column in unpriced]:
        sheet.log.note(f"columns without prices are left out: {first_few(left_out)}", sheet.place)
    return Layout("wide", "a column a symbol", dates, (), series)


def _series_among(sheet: Sheet, columns: list[int]) -> list[int]:
    def is_calendar(column: int) -> bool:
        return sheet.plain_names[column] in ("year", "month") and all(map(is_period, sheet.cells.texts(column)))

    return figure_columns(sheet, [n for n in columns if not (is_calendar(n) or _counts_rows(sheet, n))])
