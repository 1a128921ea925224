"""A table with a column for each symbol."""

import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from indexcalc.files.prices.currencies import code_in, currencies_of, has_codes, sign_column
from indexcalc.files.prices.dating import date_texts
from indexcalc.files.prices.downloads import repeats, witnesses
from indexcalc.files.prices.downloads.bars import refuse_bars
from indexcalc.files.prices.downloads.events import VendorColumns, vendor_ledger
from indexcalc.files.prices.downloads.other_columns import account_for_the_rest, warn_of_other_figures_as_members
from indexcalc.files.prices.labels import warn_of_aggregates
from indexcalc.files.prices.layouts import FIGURES, MANY_COLUMNS, Layout, traits_of, volume_column
from indexcalc.files.prices.pivot import Observations, pivot, require_figures, traded_values
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.prices.rates import rate_label
from indexcalc.files.prices.vendors import NO_VENDOR
from indexcalc.files.table.columns import Coded, ColumnRequest, Columns, coded, constant, present
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.date_column import LEFT_OUT
from indexcalc.files.text.units import on_one_scale
from indexcalc.files.text.vocabulary import NAMES, OTHER_MEASURES
from indexcalc.model.arrays import Floats, distinct
from indexcalc.model.grid import empty_cells, plain_grid
from indexcalc.model.periods import Timeline
from indexcalc.model.prices import Adjustment, PriceTable
from indexcalc.model.problems import InputError, Log
from indexcalc.model.wording import first_few, quoted

# Any later series with several prices a day is still refused, as one whose rows disagree.
_SERIES_FOR_TIMES = 5
_PRICE_WORDS = frozenset(("of", "p", "adj", *NAMES["close"]))


def read_wide(sheet: Sheet, layout: Layout, purpose: Purpose) -> PriceTable:
    closes = _close_columns(sheet, layout)
    rates = _rates(sheet, closes)
    if not purpose.listed:
        _refuse_other_measures(sheet, closes)
        if purpose.field == "close" and not (purpose.consumer or sheet.symbols_row):
            refuse_bars(sheet, list(closes.values()))
            warn_of_other_figures_as_members(sheet, closes.values())
        warn_of_aggregates(closes, len(closes), sheet.place, sheet.log)
    volumes = _volume_columns(sheet, closes) if purpose.with_volumes else {}
    _account(sheet, layout, purpose)
    figures = (column for columns in layout.series.values() for column in columns)
    numbers = present([*figures, *layout.adjusted_closes.values(), *volumes.values()])
    table = sheet.read(ColumnRequest(layout.dates, numbers, percents=bool(rates) or purpose.field == "weight"))
    when = date_texts(sheet, table, layout.dates)
    dates = sheet.dates(when, table, layout.vendor.date_order if layout.vendor else None)
    found = Observations(sheet.name, dates, when.codes, coded(closes), np.zeros(0), table.place)
    if purpose.field == "weight":
        columns = _weights(sheet, table, closes.values())
    else:
        columns = [table.numbers[column] for column in closes.values()]
    if not purpose.consumer and len(layout.dates) == 1:
        for symbol, column in list(zip(closes, columns))[:_SERIES_FOR_TIMES]:
            rows = repeats.Rows(constant(symbol, table.size), dates, when.codes, column, table.place)
            repeats.refuse_several_a_day(rows, when, None)
            repeats.refuse_unnamed_symbols(sheet, rows, layout.dates)
    prices = _as_it_stands(found, columns) or _pivoted(found, columns, bool(rates), sheet.log)
    currencies = _currencies(table, closes, purpose) if purpose.one_currency else frozenset()
    prices = prices._replace(rates=rates, currencies=currencies, column_uses=sheet.accounting.uses())
    if purpose.own_currencies:
        prices = prices._replace(quoted_in=_quoted_in(sheet, closes))
    if purpose.with_adjusted and layout.adjusted_closes:
        adjusted = [table.numbers[column] for column in layout.adjusted_closes.values()]
        beside = _pivoted(found._replace(symbols=coded(layout.adjusted_closes)), adjusted, True, sheet.log)
        prices = prices._replace(adjusted_table=beside)
    if volumes:
        traded = [
            traded_values(
                found._replace(symbols=constant(own, table.size), values=table.numbers[closes[own]]), table.numbers[n]
            )
            for own, n in volumes.items()
        ]
        beside = _pivoted(found._replace(symbols=coded(volumes)), traded, False, sheet.log)
        prices = prices._replace(beside={"traded_value": beside})
    return _with_events(prices, found, table, sheet, layout) if sheet.symbols_row else prices


def _volume_columns(sheet: Sheet, symbols: Collection[str]) -> dict[str, int]:
    """Only a table with two header rows has any."""
    first = volume_column(sheet) if sheet.symbols_row else None
    if first is None or sheet.symbols_row is None:
        return {}
    pairs = enumerate(zip(sheet.plain_names, sheet.symbols_row.cells))
    columns = {symbol: n for n, (name, symbol) in pairs if name == sheet.plain_names[first] and symbol in symbols}
    for column in columns.values():
        sheet.accounting.use(column, "volume")
    return columns


def _account(sheet: Sheet, layout: Layout, purpose: Purpose) -> None:
    for column in layout.dates:
        sheet.accounting.use(column, "date")
    for columns in layout.series.values():
        for role, own in zip((purpose.field, *FIGURES[1:]), columns):
            sheet.accounting.use(own, role)
    for column in layout.adjusted_closes.values():
        sheet.accounting.use(column, "a check on the close")
    account_for_the_rest(sheet, layout.vendor or NO_VENDOR, purpose, [])


def _close_columns(sheet: Sheet, layout: Layout) -> dict[str, int]:
    closes = {symbol: columns[0] or 0 for symbol, columns in layout.series.items()}
    if sheet.source.symbol and len(closes) == 1:
        return dict.fromkeys([sheet.source.symbol], *closes.values())
    return closes


def _rates(sheet: Sheet, closes: Mapping[str, int]) -> dict[str, str]:
    has_label_rows = len(sheet.above) > 3
    if len(closes) >= MANY_COLUMNS and not (has_label_rows or sheet.source.rates):
        return {}
    return {symbol: label for symbol, column in closes.items() if (label := rate_label(sheet, column))}


def _refuse_other_measures(sheet: Sheet, names: Collection[str]) -> None:
    """Such as "Apples quantity" beside "Apples price", when no list of constituents says which columns count."""
    words = {name: frozenset(re.findall(r"[^\W_]+", name.casefold())) - _PRICE_WORDS for name in names}
    priced = {own for own in words.values() if own and own.isdisjoint(OTHER_MEASURES)}
    others = [quoted(name) for name, own in words.items() if own & OTHER_MEASURES and own - OTHER_MEASURES in priced]
    if others:
        raise InputError(
            f"{first_few(others)} would be read as prices; list the constituents,"
            " or write a row for each date and symbol, as in date,symbol,price,quantity",
            sheet.place,
        )


def _weights(sheet: Sheet, table: Columns, columns: Collection[int]) -> list[Floats]:
    weights = np.concatenate([table.numbers[column] for column in columns])
    is_percent = np.concatenate([table.is_percent(column) for column in columns])
    rows = np.tile(np.arange(table.size), len(columns))
    return np.split(on_one_scale(weights, is_percent, rows, sheet.place, sheet.log), len(columns))


def _as_it_stands(found: Observations, columns: Sequence[Floats]) -> PriceTable | None:
    """The columns are the table already, unless a date repeats or a value is wrong."""
    ordinals, size = found.dates.ordinals[found.date_codes], len(found.date_codes)
    if not size or LEFT_OUT in ordinals or len(distinct(ordinals)) < size:
        return None
    if np.isnan(columns[0]).all() or any(np.fmin.reduce(column) < 0 for column in columns):
        return None
    order, closes = np.argsort(ordinals), empty_cells(size, len(columns), found.file)
    for start in range(0, len(columns), 64):
        closes[:, start : start + 64] = np.array(columns[start : start + 64]).T[order]
    timeline = Timeline(found.dates.frequency, ordinals[order])
    return PriceTable(found.file, timeline, tuple(found.symbols.values), plain_grid(closes))


def _pivoted(found: Observations, columns: Sequence[Floats], signed: bool, log: Log) -> PriceTable:
    size = len(found.date_codes)
    stacked = found._replace(
        date_codes=np.tile(found.date_codes, len(columns)),
        symbols=Coded(np.repeat(found.symbols.codes, size), found.symbols.values),
        values=np.concatenate(columns),
        place=lambda row: found.place(row % size),
    )
    log.stop_on_errors()
    require_figures(stacked)
    return pivot(stacked, log, signed, keep_order=True)


def _quoted_in(sheet: Sheet, closes: Mapping[str, int]) -> dict[str, frozenset[str]]:
    """From the codes on each symbol's figures, or in a row of units under the names."""
    found = {}
    for symbol, column in closes.items():
        unit = sheet.units.cell(column) if sheet.units else ""
        figures = sheet.cells.texts(column) if has_codes(sheet, column) else ()
        if codes := frozenset(map(code_in, [unit, *figures])) - {""}:
            found[symbol] = codes
    return found


def _currencies(table: Columns, closes: Mapping[str, int], purpose: Purpose) -> frozenset[str]:
    found: frozenset[str] = frozenset()
    for symbol, column in closes.items():
        if column in table.signs:
            found |= currencies_of(sign_column(table.signs[column]), constant(symbol, table.size), purpose.expected)
    return found


def _with_events(prices: PriceTable, found: Observations, table: Columns, sheet: Sheet, layout: Layout) -> PriceTable:
    """What each symbol's other columns list, and what its adjusted closes show."""
    listed, traits = [], traits_of(sheet, layout)
    adjustments: list[Adjustment] = []
    payers: set[str] = set()
    for symbol, columns in layout.series.items():
        closes, dividends, splits = (None if column is None else table.numbers[column] for column in columns)
        assert closes is not None
        own = VendorColumns(found._replace(symbols=constant(symbol, table.size), values=closes), dividends, splits)
        if (column := layout.adjusted_closes.get(symbol)) is not None:
            witness = witnesses.Witness("adjusted_close", sheet.names[column])
            evidence = witnesses.examine(own, witness, {witness.role: table.numbers[column]}, traits, [table.size])
            own = evidence.with_implied_splits(own, sheet.log)
            adjustments += evidence.adjustments_in(slice(0, table.size))
            payers |= evidence.unlisted_payers
        if own.dividends is not None or own.splits is not None:
            listed.append(own)
    events = vendor_ledger(listed, sheet.log) if listed else None
    return prices._replace(events=events, adjustments=tuple(adjustments), unlisted_payers=frozenset(payers))
