"""One table of constituents that has several dates: a row a member and date, or a column of weights a symbol."""

import re
from collections.abc import Collection, Iterable

import numpy as np

from indexcalc.files.basket.dated.cells import (
    NamedCells,
    by_key,
    days_in,
    decimal_in,
    keyed_rows,
    typed_columns,
    units_in,
)
from indexcalc.files.basket.dated.dates import dating_columns
from indexcalc.files.basket.dated.rows import LISTED_FIELDS, Rows
from indexcalc.files.basket.members import funds
from indexcalc.files.basket.members.columns import account_for, find, find_in_other_words
from indexcalc.files.basket.members.rows import unit_for
from indexcalc.files.prices.layouts import refuse_unnamed_series
from indexcalc.files.table.columns import Coded, ColumnRequest, coded, end_to_end, present
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.table.typed import Typist
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.units import on_one_scale, unit_in_name, with_unit
from indexcalc.files.text.vocabulary import KNOWN, is_total
from indexcalc.model.arrays import Floats, Texts, distinct, sums_by
from indexcalc.model.problems import InputError, Log
from indexcalc.model.weights import is_whole
from indexcalc.model.wording import first_few, quoted

# What `constituents` writes beside each weight.
_OWN_OUTPUT = ("fx", "indexshares")
_LEAVES = re.compile(r"(?i)remov(e|ed|al)|delet(e|ed|ion)|drop(ped)?|exclu(de|ded|sion)")
_MOST_KINDS_OF_CHANGE = 10


def symbol_column(sheet: Sheet) -> int | None:
    column = find(sheet, "symbol")
    return find(sheet, "name") if column is None else column


def has_members_alone(sheet: Sheet) -> bool:
    """Whether a table with a column of symbols says who is a member, and is no table of closes."""
    if find(sheet, "symbol") is None:
        return False
    if funds.is_fund(sheet) or {"weightpct", *_OWN_OUTPUT} <= set(sheet.plain_names):
        return True
    has_closes = sheet.find("close") is not None or sheet.find("adjusted_close") is not None
    has_amounts = find(sheet, "weight") is not None or find(sheet, "shares") is not None
    return not has_closes and (has_amounts or len(list(filter(None, sheet.names))) == len(dating_columns(sheet)) + 1)


def has_several_dates(sheet: Sheet) -> bool:
    """A plain list may have a column of dates too, such as the day on which each member was added."""
    dates, symbol = dating_columns(sheet), symbol_column(sheet)
    if not dates:
        return False
    if symbol is None:
        return _has_a_column_a_symbol(sheet, dates)
    if not any(map(sheet.cells.varies, dates)):
        return False
    if sheet.cells.repeats(symbol) or (find(sheet, "weight") is not None and has_whole_weights(sheet)):
        return True
    if sheet.plain_names[dates[0]] == "date":
        sheet.log.note("read as one list, without its dates, because no symbol is listed on two of them", sheet.place)
    return False


def _has_a_column_a_symbol(sheet: Sheet, dates: tuple[int, ...]) -> bool:
    """A word in capitals is a ticker, whatever else it may mean."""
    columns = [n for n in _symbol_columns(sheet, dates) if not is_total(sheet.names[n])]
    are_symbols = all(sheet.names[n].isupper() or sheet.plain_names[n] not in KNOWN for n in columns)
    return are_symbols and any(is_number(cell) for n in columns for cell in sheet.cells.sample(n))


def _symbol_columns(sheet: Sheet, dates: tuple[int, ...]) -> list[int]:
    return [n for n, name in enumerate(sheet.names) if name and n not in (*dates, *sheet.ignored)]


def has_whole_weights(sheet: Sheet) -> bool:
    """Whether it can be read as weights that add up on each date."""
    try:
        rows = read_listings(Sheet(sheet.source, sheet.content, Log()), ())
    except InputError:
        return False
    return "weight" in rows.columns and all(map(is_whole, weight_totals(rows).values()))


def weight_totals(rows: Rows) -> dict[int, float]:
    """By day."""
    days, weights = distinct(rows.days), np.nan_to_num(rows.columns["weight"].astype(float))
    return dict(zip(days.tolist(), sums_by(days.searchsorted(rows.days), weights, len(days)).tolist()))


def read_listings(sheet: Sheet, named: Collection[str]) -> Rows:
    """`named` are the keys of the fields that a rule reads."""
    dates, symbol = dating_columns(sheet) or (sheet.require("date"),), symbol_column(sheet)
    rows = _read_wide(sheet, dates) if symbol is None else _read_long(sheet, dates, symbol, named)
    sheet.log.stop_on_errors()
    return rows


def _read_long(sheet: Sheet, dates: tuple[int, ...], symbol: int, named: Collection[str]) -> Rows:
    fields = _field_columns(sheet, symbol)
    unread = _leave_out_prices(sheet)
    own_names = by_key(sheet, (n for n in range(len(sheet.names)) if n not in (*dates, symbol, *unread)), named)
    others = {key: n for key, n in own_names.items() if n not in fields.values() and key not in LISTED_FIELDS}
    # Weights seldom repeat, so they are far quicker to read as numbers than as texts.
    weight = present([fields.get("weight")])
    has_points = sheet.delimiter == "," and sheet.decimal != ","
    numbers = weight if weight and has_points and sheet.cells.are_numbers(weight) else []
    texts = [column for column in present([*fields.values(), *others.values()]) if column not in numbers]
    table = sheet.read(ColumnRequest(present([*dates, symbol, *texts]), numbers, ragged=True))
    rows = keyed_rows(sheet, table, dates, symbol)
    if sheet.plain_names[dates[0]] == "effectivedate":
        words = "each date's members hold from its close; if its opening is meant, date them a trading day earlier"
        sheet.log.note(words, sheet.place)
    account_for(sheet, {"symbol": symbol, **fields}, ["price", "base_price"], named)
    decimal = decimal_in(sheet, (table.texts[n] for n in texts))
    typist = Typist(rows.symbols, table.place, decimal, sheet.log)
    columns: dict[str, Floats | Texts] = {}
    for field, column in fields.items():
        unit = "%" if sheet.plain_names[column] == "weightpct" else unit_for(field, sheet.names[column])
        if column in numbers:
            columns[field] = typist.amounts(field, table.numbers[column]) / (100 if unit else 1)
        elif field == "weight":
            columns[field] = _weights(table.texts[column], unit, rows, typist, sheet)
        else:
            columns[field] = typist.field(field, table.texts[column], unit)
    cells = {key: NamedCells(sheet.names[column], table.texts[column]) for key, column in others.items()}
    _refuse_changes([own for key, own in cells.items() if key not in named], rows)
    columns |= typed_columns(cells, named, typist)
    # "Sector" is the group, and a field under its own name too.
    field_of = {column: field for field, column in fields.items()}
    columns |= {key: columns[field_of[n]] for key, n in own_names.items() if n in field_of and key not in LISTED_FIELDS}
    names = {key: sheet.names[(own_names | fields)[key]] for key in columns}
    return rows._replace(columns=columns, names=names, units=units_in(cells))


def _refuse_changes(columns: Iterable[NamedCells], rows: Rows) -> None:
    """In a list of who joined and left, each leaver would be read as a member."""
    for name, cells in columns:
        for code, text in enumerate(cells.values[:_MOST_KINDS_OF_CHANGE]):
            if _LEAVES.fullmatch(text):
                row = cells.first_row(code)
                raise InputError(
                    f"the {name} of {rows.label(row)} is {quoted(text)}, but each date's rows are read as all its"
                    " members; list only those, or record changes as add and remove under events",
                    rows.place(row),
                )


def _field_columns(sheet: Sheet, symbol: int) -> dict[str, int]:
    columns = {field: column for field in LISTED_FIELDS if (column := find(sheet, field)) not in (None, symbol)}
    if "shares" not in columns and (quantity := find(sheet, "quantity")) is not None:
        columns["shares"] = quantity
    for field in ("shares", "weight"):
        taken = present([*columns.values(), *map(sheet.named, _OWN_OUTPUT)])
        if field not in columns and (column := find_in_other_words(sheet, field, taken)):
            columns[field] = column
    return {field: column for field, column in columns.items() if column is not None}


def _leave_out_prices(sheet: Sheet) -> list[int]:
    price = find(sheet, "price")
    sheet.accounting.leave_out(price, "the closes are in the basket's prices")
    worked_out = present(map(sheet.named, _OWN_OUTPUT)) if "weightpct" in sheet.plain_names else []
    for column in worked_out:
        sheet.accounting.leave_out(column, "follows from the weight and the prices")
    if worked_out:
        words = "its weights hold from each date's close, which is right for the file of `constituents --open`"
        sheet.log.note(f"{words}; without --open, each change comes a day late", sheet.place)
    return present([price, *worked_out])


def _weights(cells: Coded, unit: str, rows: Rows, typist: Typist, sheet: Sheet) -> Floats:
    weights = typist.figures("weight", cells, unit)
    if unit or "%" not in "".join(cells.values):
        return weights
    is_percent = np.array(["%" in text for text in cells.values])[cells.codes]
    return on_one_scale(weights, is_percent, rows.days, sheet.place, sheet.log)


def _read_wide(sheet: Sheet, dates: tuple[int, ...]) -> Rows:
    columns = _symbol_columns(sheet, dates)
    if totals := [n for n in columns if is_total(sheet.names[n])]:
        sheet.log.note(f"the totals are left out: {first_few([quoted(sheet.names[n]) for n in totals])}", sheet.place)
        columns = [n for n in columns if n not in totals]
    refuse_unnamed_series(sheet, dates)
    if not columns:
        sheet.require("symbol")
    for column in (*dates, *columns):
        sheet.accounting.use(column, "date" if column in dates else "weight")
    for column in totals:
        sheet.accounting.leave_out(column, "a total")
    table = sheet.read(ColumnRequest([*dates, *columns], [], ragged=True))
    frequency, days = days_in(sheet, table, dates)
    names = coded(sheet.names[n].removesuffix(" (%)") for n in columns)
    symbols = Coded(np.repeat(names.codes, table.size), names.values)
    rows = Rows(
        sheet.name, frequency, np.tile(days, len(columns)), symbols, {}, {}, lambda n: table.place(n % len(days))
    )
    cells = end_to_end([_with_unit(table.texts[n], unit_in_name("weight", sheet.names[n])) for n in columns])
    weights = _weights(cells, "", rows, Typist(symbols, rows.place, decimal_in(sheet, [cells]), sheet.log), sheet)
    sheet.log.stop_on_errors()
    return weighted(rows._replace(columns={"weight": weights}, names={"weight": "weight"}))


def _with_unit(cells: Coded, unit: str) -> Coded:
    return cells._replace(values=[with_unit(text, unit) for text in cells.values]) if unit else cells


def weighted(rows: Rows) -> Rows:
    """A blank or zero weight is no member."""
    is_member = rows.columns["weight"] > 0
    if (is_of_an_empty_date := ~np.isin(rows.days, distinct(rows.days[is_member]))).any():
        row = int(is_of_an_empty_date.argmax())
        cause = f"no symbol has a weight on {rows.period(rows.days[row])}; give the weights, or delete that date"
        raise InputError(cause, rows.place(row))
    return rows if is_member.all() else rows.take(is_member)
