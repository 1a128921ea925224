"""The members and their shares at the base."""

from math import inf
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.day import Day
from indexcalc.equity.actions.rewind import Rewind
from indexcalc.equity.prepare.groundwork import Groundwork
from indexcalc.equity.state.book import Book
from indexcalc.model.inputs import Inputs
from indexcalc.model.problems import Log, Place
from indexcalc.model.wording import first_few, suggestion


class Steps(NamedTuple):
    """What events mean to a kind of index, forwards and backwards."""

    day: type[Day]
    rewind: type[Rewind]


def first_book(ground: Groundwork, inputs: Inputs, steps: Steps, log: Log) -> Book:
    book = as_described(ground)
    if len(ground.earlier_listings) > 1:
        _keep_earlier_figures(book, ground, steps, log)
    _carry_to_base(book, ground, steps, log)
    if not ground.history.typed:
        book.labels = _labels_on(ground, ground.market.days[ground.base])
    _require_first_prices(book, ground, log)
    _warn_of_divisor(ground, log)
    _ask_which_date(inputs, ground, log)
    return book


def _labels_on(ground: Groundwork, day: float) -> list[str]:
    return [ground.history.securities.label(company, day) for company in ground.table.symbols]


def as_described(ground: Groundwork) -> Book:
    """The constituents, before any event."""
    basket, column_of = ground.history.basket, ground.table.columns()
    book = Book(_labels_on(ground, ground.described_day))
    members = basket.constituents or ()
    columns = [column_of[member.symbol] for member in members]
    book.in_universe[columns] = book.is_member[columns] = True
    counts = [member.quantity if basket.method.traded else member.shares for member in members]
    book.shares[columns] = np.array(counts, dtype=float)
    book.free_float[columns] = [1.0 if member.free_float is None else member.free_float for member in members]
    book.factor[columns] = [1.0 if member.factor is None else member.factor for member in members]
    book.target[columns] = [member.weight or 0.0 for member in members]
    book.target /= book.target.sum() or 1.0
    return book


def _keep_earlier_figures(book: Book, ground: Groundwork, steps: Steps, log: Log) -> None:
    """What the base's listing leaves blank is as the earlier listings and events have left it."""
    from indexcalc.equity.prepare.carry import carry_through

    basket, earlier = ground.history.basket, Book(book.labels)
    carry_through(earlier, basket, ground.market, ground.changes, ground.earlier_listings, steps.day)
    book.shares = np.where(np.isnan(earlier.shares), book.shares, earlier.shares)
    book.free_float, book.factor = earlier.free_float, earlier.factor
    if basket.listings_are_counts:
        book.target = earlier.target
    # Beside the closes, the listing has the ledger's joiners too, and the constituents do not.
    last = ground.earlier_listings[-1]
    book.in_universe[last.columns] = book.is_member[last.columns] = True
    if basket.needs_shares:
        for column in np.flatnonzero(book.in_universe & np.isnan(book.shares)).tolist():
            log.error(f"{book.labels[column]} has no shares by the base date; give them", last.place)


def _carry_to_base(book: Book, ground: Groundwork, steps: Steps, log: Log) -> None:
    earlier = [change for change in ground.changes if change.row <= ground.base]
    to_apply = [change for change in earlier if not change.in_constituents]
    to_undo = [change for change in ground.changes if change.in_constituents and change.row > ground.base]
    if to_apply or to_undo:
        from indexcalc.equity.prepare.carry import carry_back, carry_forward

        carry_forward(book, ground.history.basket, ground.market, to_apply, steps.day, log)
        carry_back(steps.rewind(book, ground.history.basket, log), ground.market, to_undo, earlier)
    log.stop_on_errors()


def _require_first_prices(book: Book, ground: Groundwork, log: Log) -> None:
    basket, first_rows = ground.history.basket, ground.market.closes.first_rows
    places = {member.symbol: member.place for member in basket.constituents or ()}
    bought = _bought_at_a_price(ground)
    for column in np.flatnonzero(book.in_universe & (first_rows > ground.base)).tolist():
        # A universe may hold companies that list later.
        if not (basket.has_universe and first_rows[column] < ground.market.size) and column not in bought:
            symbol = ground.history.securities.label(ground.table.symbols[column], ground.described_day)
            log.error(f"{symbol} {_why_unpriced(ground, symbol, column)}", places.get(ground.table.symbols[column]))
    if not book.in_universe.any() and not (basket.method.traded and book.size):
        log.error("the index has no members; list its constituents", Place(basket.path))
    log.stop_on_errors()


def _bought_at_a_price(ground: Groundwork) -> set[int]:
    """A portfolio's holding stands at its trades' prices until it has a close."""
    trades = (change for change in ground.changes if change.action.direction and change.row <= ground.base)
    return {change.column for change in trades if change.event.price and not change.in_constituents}


def _why_unpriced(ground: Groundwork, symbol: str, column: int) -> str:
    timeline, first = ground.market.timeline, int(ground.market.closes.first_rows[column])
    if ground.history.typed:
        return "has no price; give it one, or set prices to a file of closes" + ground.history.basket.naming("price")
    if first < timeline.size:
        return (
            f"has no price by the base date {timeline.label(ground.base)}: its first is on {timeline.label(first)};"
            " set a later base_date, or bring it in with an add event"
        )
    outsiders = set(ground.history.table.symbols).difference(ground.table.symbols)
    symbols = [ground.history.securities.label(company, inf) for company in outsiders]
    return "has no prices" + (suggestion(symbol, symbols) or "; check the symbol, or add its closes")


def _warn_of_divisor(ground: Groundwork, log: Log) -> None:
    """A divisor in the basket belongs to the basket's own base date."""
    basket, days = ground.history.basket, ground.market.days
    if not basket.place("divisor").line or basket.base_date == basket.own_base_date:
        return
    first, last = sorted((basket.own_base_date.last_day if basket.own_base_date else days[0], days[ground.base]))
    if any(first < change.event.day <= last for change in ground.changes):
        log.warn(
            "the divisor is taken as that of the new base date, though events lie between the two base dates;"
            " give --divisor or --base-value for that date",
            basket.place("divisor"),
        )


def _ask_which_date(inputs: Inputs, ground: Groundwork, log: Log) -> None:
    basket, securities = inputs.basket, ground.history.securities
    if basket.as_of or not basket.constituents or not basket.method.holds_counts:
        return
    involved, base_day = set(ground.table.symbols), ground.market.days[ground.base]
    splits = [
        event
        for table in inputs.prices
        for event in (table.events.events if table.events else ())
        if event.day > base_day and securities.priced_company(event.symbol, event.day) in involved
    ]
    if splits:
        log.warn(
            f"the prices bring a split of {first_few([f'{own.symbol} on {own.date}' for own in splits])};"
            " which date do the shares describe?"
            " They are taken as those of the base date; set as_of to say",
            about=max(own.day for own in splits),
        )
