"""Read the ledger. Dividends that no command recorded stay in columns; every other row becomes an Event."""

from collections.abc import Mapping
from itertools import chain, repeat
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.action import Action
from indexcalc.equity.actions.catalogue import ACTIONS, action_spelt
from indexcalc.equity.actions.price_adjustments import REVERSE_SPLIT
from indexcalc.files.ledger.checks import check_events, check_fields
from indexcalc.files.ledger.fields import FIELDS, FIGURES, REPLACED, SUMS, TERMS, field_columns, parse_cell
from indexcalc.files.ledger.sums import as_a_portfolio_means_them, with_plain_sums
from indexcalc.files.table.columns import Coded, ColumnRequest, Columns
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.date_column import Dates
from indexcalc.files.text.vocabulary import LEDGER_NAMES, NAMES
from indexcalc.model.arrays import Ints, Mask, Texts
from indexcalc.model.events import Dividends, Event, Ledger
from indexcalc.model.periods import Period
from indexcalc.model.problems import Log, Place
from indexcalc.model.wording import bare, count, nearest, quoted, unknown

_NUMBERS = (*FIGURES, *SUMS)


class ReadLedger(NamedTuple):
    ledger: Ledger
    table: Columns
    dates: Dates


class _Rows(NamedTuple):
    """The ledger by column, with a value for each row."""

    file: str
    lines: Ints
    days: Ints
    dates: Texts
    actions: Texts
    symbols: Texts
    # By field, for those that any row has. A missing value is None.
    values: Mapping[str, Texts]
    weight_is_fraction: Mask


def read_ledger(sheet: Sheet) -> ReadLedger:
    log = sheet.log
    table, texts = _read_texts(sheet)
    if sheet.source.actions:
        table, texts = _without_skipped(table, texts, sheet)
    with log.attempt():
        dates = sheet.dates(texts["date"], table, keep_coarse=True)
    actions = _actions(texts["action"], table, log)
    if any(action and (action.direction or action.money_direction) for action in actions):
        texts = as_a_portfolio_means_them(texts, actions, sheet)
    _require_symbols(texts, actions, table, log)
    values, given = _parse_values(sheet, table, texts)
    check_fields(actions, texts["action"], given, table, log)
    log.stop_on_errors()

    _turn_reverse_splits(texts["action"], values, table, log)
    rows = _by_row(sheet.name, table, texts, dates, actions, values)
    in_bulk = _each_row(texts["action"], [bool(action and action.is_income) for action in actions], bool)
    for field in given.keys() & {"entry", "closes", *SUMS}:
        in_bulk &= ~given[field]
    events = _events(rows, np.flatnonzero(~in_bulk))
    ledger = Ledger(tuple(map(with_plain_sums, events)) if given.keys() & SUMS else events, _dividends(rows, in_bulk))
    check_events(ledger.events, log)
    log.stop_on_errors()
    return ReadLedger(ledger, table, dates)


def _each_row(column: Coded, of_each_text: list[object], dtype: type = object) -> np.ndarray:
    values: np.ndarray = np.empty(len(of_each_text), dtype=dtype)
    values[:] = of_each_text
    return values.take(column.codes)


def _read_texts(sheet: Sheet) -> tuple[Columns, dict[str, Coded]]:
    columns = field_columns(sheet)
    for field, column in columns.items():
        sheet.accounting.use(column, field)
    for field, column in columns.items():
        for rival, name in enumerate(sheet.plain_names):
            if name in (*LEDGER_NAMES.get(field, ()), *NAMES.get(field, ())):
                sheet.accounting.leave_out(rival, f"{quoted(sheet.names[column])} is the {field}")
    lacking = [field for field in TERMS if field not in columns]
    sheet.warn_of_misspelt_columns([sheet.names[column] for column in sheet.accounting.unaccounted()], lacking)
    sheet.report_other_columns(field for field in ("price", "shares", "amount") if field in lacking)
    columns = {field: column for field, column in columns.items() if field not in ("note", REPLACED)}
    table = sheet.read(ColumnRequest(list(columns.values()), [], ragged=True))
    return table, {field: table.texts[column] for field, column in columns.items()}


def _without_skipped(table: Columns, texts: dict[str, Coded], sheet: Sheet) -> tuple[Columns, dict[str, Coded]]:
    """Gives the words under the source's `actions` the names of their actions."""
    stated = {bare(word): action for word, action in sheet.source.actions.items()}
    words = texts["action"].renamed(stated.get(bare(text), text) for text in texts["action"].values)
    kept = np.flatnonzero(_each_row(words, [text != "skip" for text in words.values], bool))
    if len(kept) < table.size:
        sheet.log.note(f"{count(table.size - len(kept), 'row')} skipped, as actions says", Place(sheet.name))
    table = table._replace(size=len(kept), chunks=[(0, 0, table.lines()[kept])])
    return table, {field: column.take(kept).compacted() for field, column in (texts | {"action": words}).items()}


def _actions(column: Coded, table: Columns, log: Log) -> list[Action | None]:
    """For each distinct text."""
    actions = [action_spelt(text) for text in column.values]
    for code, (action, text) in enumerate(zip(actions, column.values)):
        if not action:
            remedy = "" if nearest(text, ACTIONS) else f"; or give the file under events actions: {{{text}: ACTION}}"
            log.error(unknown("action", text, ACTIONS) + remedy, table.place(column.first_row(code)))
    return actions


def _require_symbols(texts: Mapping[str, Coded], actions: list[Action | None], table: Columns, log: Log) -> None:
    symbols = texts["symbol"]
    if "" in symbols.values:
        needs_one = _each_row(texts["action"], [not (action and action.money_direction) for action in actions], bool)
        if (lacking := needs_one & (symbols.codes == symbols.values.index(""))).any():
            log.error("the symbol is missing; give one", table.place(int(lacking.argmax())))


def _parse_values(sheet: Sheet, table: Columns, texts: Mapping[str, Coded]) -> tuple[dict[str, Texts], dict[str, Mask]]:
    """By field: each row's value, and whether the row gives one. A faulty cell has an error, and counts as given."""
    figures = (text for field in _NUMBERS if field in texts for text in texts[field].values)
    decimal = sheet.decimal_mark([], chain(figures, _recorded_decimals(sheet, texts)))
    values, given = {}, {}
    for field in (field for field in FIELDS if field in texts):
        column, parsed, is_given = texts[field], list[object](), list[object]()
        for code, text in enumerate(column.values):
            try:
                parsed.append(parse_cell(field, text, decimal))
                is_given.append(parsed[-1] is not None)
            except ValueError as error:
                # Release 1.0 lets a user keep anything under these names.
                is_fault = field not in (*SUMS, "factor")
                place = table.place(column.first_row(code))
                if is_fault:
                    sheet.log.error(f"{field} {error}", place)
                else:
                    sheet.log.warn(f"{field} {error}, or it stays left out", place)
                parsed.append(None)
                is_given.append(is_fault)
        if any(is_given):
            values[field], given[field] = _each_row(column, parsed), _each_row(column, is_given, bool)
    return values, given


def _recorded_decimals(sheet: Sheet, texts: Mapping[str, Coded]) -> list[str]:
    """No command groups thousands, so between semicolons, a recorded 2,125 shows a decimal comma, as 2,1250 would."""
    if sheet.delimiter != ";" or "entry" not in texts:
        return []
    rows = np.flatnonzero(_each_row(texts["entry"], list(map(bool, texts["entry"].values)), bool))
    cells = (text for field in _NUMBERS if field in texts for text in texts[field].take(rows).compacted().values)
    return [f"{text}0" for text in cells if text.count(",") == 1 and text.replace(",", "").isdecimal()]


def _turn_reverse_splits(actions: Coded, values: Mapping[str, Texts], table: Columns, log: Log) -> None:
    """Announcements give a reverse split as old:new as often as not, and it can only mean fewer shares."""
    says_reverse = _each_row(actions, [bare(text) == REVERSE_SPLIT for text in actions.values], bool)
    turned = [row for row in np.flatnonzero(says_reverse).tolist() if values["ratio"][row] > 1]
    for row in turned:
        values["ratio"][row] = 1 / values["ratio"][row]
    if turned:
        log.note(f"the ratio of {count(len(turned), 'reverse split')} is read as old:new", table.place(turned[0]))


def _by_row(
    file: str,
    table: Columns,
    texts: Mapping[str, Coded],
    dates: Dates,
    actions: list[Action | None],
    values: Mapping[str, Texts],
) -> _Rows:
    periods = [Period(dates.frequency, ordinal) for ordinal in dates.ordinals.tolist()]
    weights = texts.get("weight")
    return _Rows(
        file=file,
        lines=table.lines(),
        days=_each_row(texts["date"], [period.first_day for period in periods], np.int64),
        dates=_each_row(texts["date"], [str(period) for period in periods]),
        actions=_each_row(texts["action"], [action and action.name for action in actions]),
        symbols=_each_row(texts["symbol"], list(texts["symbol"].values)),
        values=values,
        weight_is_fraction=(
            _each_row(weights, ["%" in text for text in weights.values], bool)
            if weights
            else np.zeros(table.size, bool)
        ),
    )


def _events(rows: _Rows, which: Ints) -> tuple[Event, ...]:
    events = map(
        Event,
        *(column[which].tolist() for column in (rows.days, rows.dates, rows.actions, rows.symbols)),
        *(rows.values[field][which].tolist() if field in rows.values else repeat(None) for field in FIELDS),
        map(Place, repeat(rows.file), rows.lines[which].tolist()),
        rows.weight_is_fraction[which].tolist(),
    )
    return tuple(events)


def _dividends(rows: _Rows, which: Mask) -> Dividends:
    size = int(which.sum())

    def numbers(field: str) -> np.ndarray:
        return rows.values[field][which].astype(float) if field in rows.values else np.full(size, np.nan)

    return Dividends(
        days=rows.days[which],
        symbols=rows.symbols[which],
        amounts=numbers("amount"),
        currencies=rows.values["currency"][which] if "currency" in rows.values else np.full(size, None),
        withholdings=numbers("withholding"),
        shares=numbers("shares"),
        files=np.array([rows.file], dtype=object).repeat(size),
        lines=rows.lines[which],
    )
