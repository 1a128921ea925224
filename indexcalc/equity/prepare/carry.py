"""Carry members and shares from the date they describe to the base date."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.day import Day, opening_and_trades
from indexcalc.equity.actions.rewind import Rewind, prices_met
from indexcalc.equity.state.book import Book
from indexcalc.equity.state.listing import Listing
from indexcalc.equity.state.market import Market
from indexcalc.model.basket import Basket
from indexcalc.model.problems import Log
from indexcalc.model.wording import first_few


def carry_forward(
    book: Book, basket: Basket, market: Market, changes: Sequence[Change], day_type: type[Day], log: Log
) -> None:
    """`market` has every row of the price table."""
    for same_day in _by_day(changes):
        row = same_day[0].row
        _show_close_before(book, market, row)
        day = day_type(book, basket, market.fx(max(row - 1, 0), row), log, carrying=True)
        opening, trades = opening_and_trades(same_day)
        _apply_all(day, opening)
        day.settle()
        day.finish()
        _apply_all(day, trades)


def carry_through(
    book: Book,
    basket: Basket,
    market: Market,
    changes: Sequence[Change],
    listings: Sequence[Listing],
    day_type: type[Day],
) -> None:
    """From the first of these listings to the last. The last overrules the events, so their faults do not count."""
    days, log = [change.event.day for change in changes], Log()
    start = bisect_right(days, listings[0].day)
    for listing in listings:
        stop = bisect_right(days, listing.day)
        for same_day in _by_day(changes[start:stop]):
            with log.attempt():
                carry_forward(book, basket, market, same_day, day_type, log)
        day_type(book, basket, None, log, carrying=True).take_listing(listing)
        start = stop


def carry_back(rewind: Rewind, market: Market, changes: Sequence[Change], earlier: Sequence[Change]) -> None:
    """Undo `changes`. Those `earlier` than the base can tell what a share count was before one of them set it."""
    basket = rewind.basket
    for same_day in reversed(list(_by_day(changes))):
        _show_close_before(rewind.book, market, same_day[0].row)
        rewind.undo_day(same_day)
    if basket.needs_shares:
        _restore_counts(rewind.book, market, changes, earlier, rewind.log)
    if basket.method.takes_weights and any("weight" in change.action.needs for change in changes):
        rewind.log.warn("the weights before a weight event are unknown, so those of as_of apply from the base date")


def _by_day(changes: Sequence[Change]) -> Iterator[list[Change]]:
    return (list(group) for _, group in groupby(changes, key=lambda change: change.event.day))


def _show_close_before(book: Book, market: Market, row: int) -> None:
    market.show(book, max(row - 1, 0))
    book.priced &= row > 0


def _apply_all(day: Day, changes: Sequence[Change]) -> None:
    for change in changes:
        with day.log.attempt():
            day.apply(change)


def _restore_counts(book: Book, market: Market, changes: Sequence[Change], earlier: Sequence[Change], log: Log) -> None:
    restated = {change.column for change in changes if change.action.sets_counts and not change.action.joins}
    restated = {column for column in restated if book.in_universe[column]}
    if not restated:
        return
    shares, floats = _counts_from(market, earlier)
    for column in restated:
        book.shares[column] = shares.get(column, book.shares[column])
        book.free_float[column] = floats.get(column, book.free_float[column])
    if unknown := sorted(book.labels[column] for column in restated - shares.keys()):
        log.warn(
            f"the shares or float of {first_few(unknown)} changed between the base date and as_of, and the earlier"
            " figures are unknown, so the later ones stand in; add a shares row dated on the base date"
        )


def _with_prices_met(market: Market, changes: Sequence[Change]) -> Iterator[tuple[Change, float]]:
    for same_day in _by_day(changes):
        yield from zip(same_day, prices_met(same_day, partial(_close_before, market, same_day[0].row)))


def _close_before(market: Market, row: int, column: int) -> float:
    is_priced = market.closes.first_rows[column] < row
    return float(market.closes_at(np.array(row - 1), np.array(column))) if is_priced else np.nan


def _counts_from(market: Market, changes: Sequence[Change]) -> tuple[dict[int, float], dict[int, float]]:
    """By column, the shares and floats that these events alone make known."""
    shares: dict[int, float] = {}
    floats: dict[int, float] = {}
    for change, price in _with_prices_met(market, changes):
        action, event, column, other = change.action, change.event, change.column, change.other
        if column in shares and action.moves_price:
            shares[column] *= action.growth(event, price)
        if action.dissolves and event.ratio and other is not None:
            shares.pop(other, None)
        if action.sets_counts and event.shares is not None:
            shares[column] = event.shares
        if action.sets_counts and event.free_float is not None:
            floats[column] = event.free_float
    return shares, floats
