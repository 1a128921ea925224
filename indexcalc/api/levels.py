"""A file of levels as a result."""

import re
from dataclasses import replace

from indexcalc.files.prices.vendors import PAYS_NOTHING
from indexcalc.model.arrays import Ints
from indexcalc.model.methods import LEVELS
from indexcalc.model.prices import LevelFile, PriceTable
from indexcalc.model.problems import Log, Place
from indexcalc.model.result import Details, Result, levels_only


def result_of(file: LevelFile, log: Log) -> Result:
    table, rows = file.table, file.rows
    if file.is_download:
        return _from_download(table, rows, log)
    result = levels_only(table.symbols[0], LEVELS, table.closes[rows, 0], Details(table.timeline.take(rows)), Log())
    return replace(result, total_returns=file.total_returns, net_returns=file.net_returns)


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
