"""Levels from a basket or from a file of levels, for the commands that take either."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from indexcalc.api.index import compute, inputs_of, load
from indexcalc.files.basket.reader import is_yaml, source_from
from indexcalc.files.basket.table_basket import amounts_beside_prices, has_dealings, has_flows, is_dated
from indexcalc.files.basket.textbook.layout import is_textbook
from indexcalc.files.linked import files_behind
from indexcalc.files.prices.downloads.bars import refuse_bars
from indexcalc.files.prices.downloads.other_columns import has_high_and_low
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.prices.reader import read_prices
from indexcalc.files.prices.vendors import PAYS_NOTHING
from indexcalc.files.system.content import load as load_content
from indexcalc.files.table.sheet import Sheet, open_sheet
from indexcalc.files.text.numbers import is_number
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.methods import LEVELS
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.result import Details, Result, levels_only
from indexcalc.model.wording import first_few, unknown

_READING_KEYS = ("date_format", "decimal", "encoding", "sheet", "columns", "rates")


def reading_options(overrides: Mapping[str, str]) -> dict[str, str]:
    return {key: text for key, text in overrides.items() if key in _READING_KEYS}


def is_basket(path: str, overrides: Mapping[str, str]) -> bool:
    if is_yaml(path):
        return True
    source = source_from(path, reading_options(overrides))
    content = load_content(source, Log())
    if has_dealings(source, content):
        return True
    sheet = Sheet(source, content, Log())
    if is_textbook(sheet):
        return True
    has_quantities = sheet.find("quantity") is not None and sheet.find("symbol") is not None
    if has_flows(sheet) or has_quantities or amounts_beside_prices(sheet):
        return True
    return not is_dated(sheet) or ("method" in overrides and len(sheet.names) > 2 and sheet.find("close") is None)


def load_series(path: str, overrides: Mapping[str, str], name: str | None, log: Log) -> tuple[Result, list[str]]:
    """`name` picks one of a file's series, or a group of a price index. Also returns the files that were read."""
    if not is_basket(path, overrides):
        options = reading_options(overrides) | {key: text for key, text in overrides.items() if key == "adjusted"}
        if spare := [key for key in overrides if key not in options]:
            log.warn(
                f"{first_few(spare)} left out, because this is a file of levels; --from sets the start", Place(path)
            )
        return read_levels(path, options, name, log), [path]
    index = load(path, **overrides)
    result = compute(index, group=name)
    log.absorb(result.warnings, result.notes)
    return result, files_behind(inputs_of(index))


def read_levels(path: str, options: Mapping[str, str], name: str | None, log: Log) -> Result:
    sheet = open_sheet(source_from(path, options), log)
    table = read_prices(sheet, Purpose(listed=True, with_adjusted=True))
    if name is None and len(table.symbols) > 1:
        name = next((symbol for symbol in table.symbols if symbol.lower() == "level"), None)
        if name is None:
            refuse_bars(sheet, [column for column, own in enumerate(sheet.names) if own in table.symbols])
            raise InputError(
                f"it holds several series ({first_few(table.symbols)}); choose one with --series", Place(sheet.name)
            )
    if name is not None and name not in table.symbols:
        raise InputError(unknown("series", name, table.symbols), Place(sheet.name))
    table = table.select([name or table.symbols[0]])
    table.refuse_rates()
    rows = np.flatnonzero(~np.isnan(table.closes[:, 0]))
    if not len(rows):
        raise InputError(f"{table.symbols[0]} has no levels; choose another series", Place(sheet.name))
    empty = [str(table.timeline.label(row)) for row in np.setdiff1d(np.arange(rows[0], rows[-1]), rows, True)]
    if empty:
        log.note(f"no level for {first_few(empty)}", Place(sheet.name))
    if table.is_more_than_closes or table.adjusted or has_high_and_low(sheet.plain_names):
        return _from_download(table, rows, log)
    result = levels_only(table.symbols[0], LEVELS, table.closes[rows, 0], Details(table.timeline.take(rows)), Log())
    gross, net = (_beside_the_level(sheet, name, table.timeline.size)[rows] for name in ("total_return", "net_return"))
    return replace(result, total_returns=gross, net_returns=net)


def _from_download(table: PriceTable, rows: Ints, log: Log) -> Result:
    """A share's closes are no levels until its splits are taken out, and its dividends are a return too."""
    from indexcalc.equity.prepare.adjusted.one_share import history_of, warn_of_moves_like_splits

    symbol = table.symbols[0]
    prices, total = history_of(table, rows, log)
    may_be_a_share = not re.search(PAYS_NOTHING, symbol)
    if may_be_a_share and not table.is_adjusted:
        warn_of_moves_like_splits(table, rows, prices, log)
    lists_dividends = any(use.used_as == "dividend" for use in table.column_uses)
    holds_dividends = table.adjusted == "all" and not lists_dividends and (may_be_a_share or table.adjusted_is_stated)
    if holds_dividends:
        log.note("the closes are adjusted for dividends, so their return is a total return", Place(table.file))
        total = prices
    extra = Details(table.timeline.take(rows), holds_dividends=holds_dividends)
    result = levels_only(symbol, LEVELS, prices, extra, Log())
    if total is None and lists_dividends:
        total = prices
    return result if total is None else replace(result, total_returns=total)


def _beside_the_level(sheet: Sheet, name: str, size: int) -> Floats:
    """A published file has its total and net return too."""
    is_published = {name, "level"} <= set(sheet.names) and not sheet.source.columns
    if not (is_published and sheet.cells.has(is_number, sheet.names.index(name))):
        return np.full(size, np.nan)
    other = Sheet(sheet.source._replace(columns={"close": name}), sheet.content, Log())
    return read_prices(other, Purpose()).closes[:, 0]
