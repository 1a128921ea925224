"""A basket's `data`: tables of date, symbol and any columns, as one."""

from collections.abc import Collection, Sequence

import numpy as np

from indexcalc.files.basket.dated.cells import NamedCells, by_key, decimal_in, keyed_rows, typed_columns, units_in
from indexcalc.files.basket.dated.dates import dating_columns
from indexcalc.files.basket.dated.listing_tables import symbol_column
from indexcalc.files.basket.dated.rows import Rows, blanks, cell, is_filled, stacked
from indexcalc.files.table.columns import ColumnRequest
from indexcalc.files.table.sheet import Sheet, open_sheet
from indexcalc.files.table.typed import Typist
from indexcalc.files.text.vocabulary import NAMES, plain
from indexcalc.model.arrays import Ints
from indexcalc.model.basket import Basket, Source
from indexcalc.model.problems import MOST_ERRORS, InputError, Log, Place
from indexcalc.model.wording import count, first_few, format_number, quoted

_AMOUNTS = frozenset(name for field in ("shares", "float", "weight") for name in NAMES[field])


def read_data_table(sheet: Sheet, named: Collection[str]) -> Rows:
    """`named` are the keys of the fields that a rule reads."""
    symbol = symbol_column(sheet)
    symbol = sheet.require("symbol") if symbol is None else symbol
    dates = tuple(column for column in dating_columns(sheet) if column != symbol)
    if dates and sheet.find("date") is None and sheet.find("year") is None:
        name = sheet.names[dates[0]] or f"column {dates[0] + 1}"
        sheet.log.note(f"{quoted(name)} is read as the date from which each row holds", sheet.place)
    fields = by_key(sheet, (n for n in range(len(sheet.names)) if n not in (*dates, symbol)), named)
    if not fields:
        raise InputError("the table has no fields; add a column for each, as in date,symbol,yield", sheet.place)
    table = sheet.read(ColumnRequest([*dates, symbol, *fields.values()], [], ragged=True, dated=bool(dates)))
    rows = keyed_rows(sheet, table, dates, symbol)
    for key, column in fields.items():
        sheet.accounting.use(column, f"the field {key}")
    cells = {key: NamedCells(sheet.names[column], table.texts[column]) for key, column in fields.items()}
    typist = Typist(rows.symbols, table.place, decimal_in(sheet, (own.cells for own in cells.values())), sheet.log)
    columns = typed_columns(cells, named, typist)
    sheet.log.stop_on_errors()
    rows = rows._replace(columns=columns, names={key: own.name for key, own in cells.items()}, units=units_in(cells))
    if rows.frequency != "day" and dates:
        sheet.log.note(
            f"each row holds from the end of its {rows.frequency}; to count earlier, give a day", sheet.place
        )
    for key in (key for key in columns if key in named):
        _note_blanks(rows, key, sheet.log)
    return rows


def _note_blanks(rows: Rows, key: str, log: Log) -> None:
    """Those that follow a value, which they may have been meant to end."""
    filled, codes = is_filled(rows.columns[key]), rows.symbols.codes
    if filled.all():
        return
    first_days = np.full(len(rows.symbols.values), np.inf)
    np.minimum.at(first_days, codes[filled], rows.days[filled])
    if later := np.flatnonzero(~filled & (rows.days > first_days[codes])).tolist():
        others = f", as in {count(len(later) - 1, 'other row')}" if later[1:] else ""
        words = f"{rows.label(later[0])} has no {rows.names[key]}, so its last one still holds{others}"
        log.note(words, rows.place(later[0]))


def read_data(files: Sequence[Source], named: Collection[str], log: Log) -> Rows:
    parts = []
    for file in files:
        with log.apart() as own:
            parts.append(read_data_table(open_sheet(file, own), named))
    log.stop_on_errors()
    return merged(parts, named, log)


def merged(parts: Sequence[Rows], named: Collection[str], log: Log, last_prevails: bool = False) -> Rows:
    """One row for a symbol and date, in date order."""
    for key in named:
        _refuse_words_beside_figures([part for part in parts if key in part.columns], key)
    rows = stacked(parts)
    pairs = rows.pairs()
    order = np.argsort(pairs, kind="stable")
    is_first = np.append(True, np.diff(pairs[order]) != 0)
    if is_first.all():
        return rows.take(order)
    joint, positions = rows.take(order[is_first]), np.cumsum(is_first) - 1
    for key, values in rows.columns.items():
        filled = is_filled(values)[order]
        sources, targets = order[filled], positions[filled]
        differs = (np.diff(targets) == 0) & (values[sources[1:]] != values[sources[:-1]])
        if not last_prevails:
            _refuse_clashes(rows, key, sources[:-1][differs], sources[1:][differs], log)
        elif differs.any():
            replaced = [rows.label(row) for row in sources[1:][differs].tolist()]
            words = f"replaces the {rows.names[key]} that other files give for {first_few(replaced)}"
            log.note(words, Place(parts[-1].file))
        joint.columns[key] = blanks(values, len(joint.days))
        joint.columns[key][targets] = values[sources]
    log.stop_on_errors()
    return joint


def _refuse_clashes(rows: Rows, key: str, earlier: Ints, later: Ints, log: Log) -> None:
    values = rows.columns[key]
    for first, second in zip(earlier[:MOST_ERRORS].tolist(), later.tolist()):
        log.error(
            f"the {rows.names[key]} of {rows.label(second)} is {in_words(cell(values, second))} here and"
            f" {in_words(cell(values, first))} in {rows.place(first)}; keep one of the two",
            rows.place(second),
        )


def in_words(value: float | str | None) -> str:
    if value is None:
        return "empty"
    return quoted(value) if isinstance(value, str) else format_number(value)


def _refuse_words_beside_figures(parts: Sequence[Rows], key: str) -> None:
    figures = [part for part in parts if part.columns[key].dtype != object and is_filled(part.columns[key]).any()]
    for part in parts:
        if figures and part.columns[key].dtype == object:
            row = int(is_filled(part.columns[key]).argmax())
            cause = f"{part.names[key]} has words here, and figures in {figures[0].file}; correct it"
            raise InputError(cause, part.place(row))


def _is_factor(name: str, basket: Basket) -> bool:
    return basket.method.is_average and plain(name) == "factor"


def report_unread(rows: Rows, basket: Basket, log: Log) -> None:
    read = {*basket.named_fields, "group"} if basket.needs_groups else set(basket.named_fields)
    unread = [name for key, name in rows.names.items() if key not in read]
    if amounts := [name for name in unread if plain(name) in _AMOUNTS or _is_factor(name, basket)]:
        log.warn(
            f"no rule reads {first_few(amounts)}, and data does not size a member; move it to dated constituents,"
            f" or set columns: {{ignore: [{', '.join(amounts)}]}}",
            Place(rows.file),
        )
    if others := [name for name in unread if name not in amounts]:
        log.note(f"no rule reads {first_few(others)}", Place(rows.file))
