"""Turn adjusted closes back into prices as traded."""

from collections import defaultdict
from collections.abc import Iterator
from math import prod
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.catalogue import split_factor
from indexcalc.equity.prepare.adjusted import evidence
from indexcalc.equity.prepare.adjusted.spinoffs import without_spinoff_factors
from indexcalc.equity.prepare.adjusted.vendor_events import (
    Paid,
    paid_by_company,
    with_vendor_dividends,
    with_vendor_splits,
)
from indexcalc.equity.prepare.companies.securities import Securities
from indexcalc.equity.prepare.price_doubts import is_large, lacks_split
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.events import Dividends, Event, Ledger, join_dividends
from indexcalc.model.inputs import Inputs
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Log, Place
from indexcalc.model.wording import first_few, format_number

Splits = dict[str, list[Event]]


class _Series(NamedTuple):
    """One company's closes under one symbol. `closes` is a view of the table."""

    company: str
    symbol: str
    days: Ints
    closes: Floats
    # Its source is adjusted for the events up to this day.
    last_day: int


def as_traded(inputs: Inputs, securities: Securities, log: Log) -> tuple[list[PriceTable], Ledger]:
    """The tables as traded, and the ledger with the vendors' own events in it."""
    ledger = inputs.ledger
    for table in inputs.prices:
        if table.events:
            own = evidence.own_splits(table, inputs.ledger, securities, log)
            ledger = with_vendor_splits(ledger, own, evidence.reach_of(table), securities, log)
    evidence.warn_of_unexplained(inputs, securities, log)
    splits: Splits = defaultdict(list)
    for event in ledger.events:
        if split_factor(event) != 1:
            splits[event.company].append(event)
    tables = [_settle_adjustment(table, splits, securities, log) for table in inputs.prices]
    hidden = [_splits_taken_out(table, splits, securities, log) for table in tables]
    brought = [
        _dividends_as_traded(table, table.events.dividends, own_splits, securities)
        for table, own_splits in zip(tables, hidden)
        if table.events
    ]
    if brought:
        ledger = with_vendor_dividends(ledger, join_dividends(*brought), inputs, securities, log)
    paid = paid_by_company(ledger, inputs, securities) if any(table.adjusted == "all" for table in tables) else {}
    _note_total_returns(tables, paid, securities, log)
    _warn_of_unlisted_splits(inputs, tables, log)
    evidence.note_unlisted_dividends(inputs, ledger, log)
    tables = [_turned_back(table, own_splits, paid, securities) for table, own_splits in zip(tables, hidden)]
    return tables, without_spinoff_factors(ledger, inputs.prices, log)


def _series_of(table: PriceTable, companies: Splits | Paid, securities: Securities) -> Iterator[_Series]:
    days = table.timeline.days
    for column, symbol in enumerate(table.symbols):
        for company, since, until in securities.priced_companies(symbol):
            if company not in companies:
                continue
            rows, closes = table.grid.life(column)
            priced = np.flatnonzero(~np.isnan(closes))
            last_row = rows.start + priced[-1] if table.file_per_symbol and len(priced) else -1
            own = slice(*days[rows].searchsorted([since, until]).tolist())
            yield _Series(company, symbol, days[rows][own], closes[own], int(days[last_row]))


def _settle_adjustment(table: PriceTable, splits: Splits, securities: Securities, log: Log) -> PriceTable:
    """A header that is used for both kinds of closes proves nothing, but the known splits can."""
    if not table.may_be_adjusted:
        return table
    missing = [
        lacks_split(move.before, move.after, split_factor(split))
        for series in _series_of(table, splits, securities)
        for split in splits[series.company]
        if is_large(split_factor(split)) and (move := _move_over(series, split))
    ]
    if missing and all(missing):
        log.note("read as adjusted for splits, because the recorded splits do not show", Place(table.file))
        return table._replace(adjusted="splits")
    return table


class _Move(NamedTuple):
    before: float
    after: float
    days_apart: int


def _move_over(series: _Series, split: Event) -> _Move | None:
    """The closes on either side of a split."""
    priced = np.flatnonzero(series.closes > 0)
    position = int(series.days[priced].searchsorted(split.day))
    if not 0 < position < len(priced):
        return None
    before, after = priced[position - 1 : position + 1]
    return _Move(series.closes[before], series.closes[after], series.days[after] - series.days[before])


def _splits_taken_out(table: PriceTable, splits: Splits, securities: Securities, log: Log) -> Splits:
    """Those that the vendor has adjusted this table for. One that its closes still show is not among them."""
    if not table.is_adjusted or table.adjusted_is_stated:
        return splits
    traded = {found.symbol for found in table.adjustments if found.kind != "unexplained"}
    taken_out = defaultdict(list, splits)
    for series in _series_of(table, splits, securities):
        own = taken_out[series.company]
        shown = own if series.symbol in traded else [split for split in own if _is_shown(series, split, own, log)]
        taken_out[series.company] = [split for split in own if split not in shown]
    return taken_out


def _is_shown(series: _Series, split: Event, splits: list[Event], log: Log) -> bool:
    move = _move_over(series, split)
    factor = prod(split_factor(other) for other in splits if other.day == split.day)
    if not move or not evidence.shows_split(move.before, move.after, factor, move.days_apart):
        return False
    seen = (
        f"{series.symbol}'s split of {split.date} shows in closes that their layout says are adjusted"
        f" ({format_number(move.before)} to {format_number(move.after)}), so they are taken as traded over it"
    )
    if is_large(factor):
        log.note(seen, split.place)
    else:
        log.warn(
            f"{seen}; state adjusted: none, or adjusted: splits if the price fell that day",
            split.place,
            about=split.day,
        )
    return True


def _companies_in(table: PriceTable, securities: Securities) -> set[str]:
    return {tenure.name for symbol in table.symbols for tenure in securities.priced_companies(symbol)}


def _split_factors(splits: list[Event], days: Ints, last_day: int) -> Floats:
    """For each day, the product of the splits after it and up to `last_day`."""
    factors = np.ones(len(days))
    for split in splits:
        if split.day <= last_day:
            factors[days < split.day] *= split_factor(split)
    return factors


def _dividends_as_traded(table: PriceTable, dividends: Dividends, splits: Splits, securities: Securities) -> Dividends:
    """A vendor that adjusts closes for splits adjusts its dividends too."""
    if not table.is_adjusted or table.dividends_as_traded:
        return dividends
    amounts = dividends.amounts.copy()
    for series in _series_of(table, splits, securities):
        own = np.flatnonzero(dividends.symbols == series.symbol)
        own = own[[securities.priced_company(series.symbol, day) == series.company for day in dividends.days[own]]]
        amounts[own] *= _split_factors(splits[series.company], dividends.days[own], series.last_day)
    return dividends._replace(amounts=amounts)


def _turned_back(table: PriceTable, splits: Splits, paid: Paid, securities: Securities) -> PriceTable:
    paid = paid if table.adjusted == "all" else {}
    if not (table.is_adjusted and (splits or paid)):
        return table
    table = table._replace(grid=table.grid.copy())
    # A dividend under a new symbol scales the closes under the old one too, by the close that came before it.
    together: dict[tuple[str, int], list[_Series]] = defaultdict(list)
    for series in _series_of(table, paid, securities):
        together[series.company, series.last_day].append(series)
    for (company, _), parts in together.items():
        whole = _under_any_symbol(parts, securities)
        factors = _dividend_factors(whole, paid[company], splits.get(company, []))
        for series in parts:
            series.closes[:] *= factors[whole.days.searchsorted(series.days)]
    for series in _series_of(table, splits, securities):
        series.closes[:] *= _split_factors(splits[series.company], series.days, series.last_day)
    return table


def _under_any_symbol(parts: list[_Series], securities: Securities) -> _Series:
    """One company's closes. Where two symbols have one, that of the symbol which it had at the time prevails."""
    if len(parts) == 1:
        return parts[0]
    days = np.unique(np.concatenate([part.days for part in parts]))
    closes = np.full(len(days), np.nan)
    for part in parts:
        rows = days.searchsorted(part.days)
        prevails = np.isnan(closes[rows])
        for symbol, since, until in securities.labels(part.company):
            if symbol == part.symbol:
                prevails |= (since <= part.days) & (part.days < until)
        used = prevails & (part.closes > 0)
        closes[rows[used]] = part.closes[used]
    return parts[0]._replace(days=days, closes=closes)


def _dividend_factors(series: _Series, paid: list[tuple[int, float]], splits: list[Event]) -> Floats:
    """Vendors scale earlier closes by 1 − dividend ÷ previous close. Undo that, latest dividend first."""
    payouts = sorted((payout for payout in paid if payout[0] <= series.last_day), reverse=True)
    ex_days = np.array([day for day, _ in payouts], dtype=np.int64)
    amounts = np.array([amount for _, amount in payouts]) / _split_factors(splits, ex_days, series.last_day)
    ex_rows, priced = np.searchsorted(series.days, ex_days), np.flatnonzero(series.closes > 0)
    steps, scale = np.ones(len(series.closes)), 1.0
    for ex_row, position, amount in zip(ex_rows.tolist(), np.searchsorted(priced, ex_rows).tolist(), amounts.tolist()):
        if position:
            step = 1 + amount / (series.closes[priced[position - 1]] * scale)
            steps[ex_row - 1] *= step
            scale *= step
    return steps[::-1].cumprod()[::-1]


def _note_total_returns(tables: list[PriceTable], paid: Paid, securities: Securities, log: Log) -> None:
    files = [
        table.file
        for table in tables
        if table.adjusted == "all" and not table.events and _companies_in(table, securities).isdisjoint(paid)
    ]
    if files:
        log.note(f"the closes in {first_few(files)} hold dividends and none are listed, so the level is a total return")


def _warn_of_unlisted_splits(inputs: Inputs, tables: list[PriceTable], log: Log) -> None:
    method = inputs.basket.method
    blind = [table.file for table in tables if table.is_adjusted and not table.lists_splits]
    if blind and not method.follows_targets and all(split_factor(event) == 1 for event in inputs.ledger.events):
        log.warn(
            f"the closes in {first_few(blind)} are adjusted for splits that are not listed, which distorts a"
            f" {method} index; record the splits, or state adjusted: none if there were none"
        )
