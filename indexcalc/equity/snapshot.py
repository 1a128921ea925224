"""A snapshot as a short history, so that one engine serves both.

The rows are the base, the typed prices that each recorded event met, the prices typed now, and then any closes
that `update` has stored.
"""

from collections.abc import Mapping
from itertools import groupby
from typing import NamedTuple

import numpy as np

from indexcalc.equity.membership import later_joiners
from indexcalc.equity.openings import REPRICING
from indexcalc.model.arrays import NAN, Ints
from indexcalc.model.basket import Basket, Constituent
from indexcalc.model.events import TRADES, Event, Ledger
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import Timeline
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Log
from indexcalc.model.wording import figure, some


class Unfolded(NamedTuple):
    basket: Basket
    table: PriceTable
    ledger: Ledger
    # How many rows come from the basket, and which rows a user sees, under which dates.
    typed_rows: int
    shown: Ints
    shown_timeline: Timeline
    has_base: bool


def typed_prices(basket: Basket) -> dict[str, float]:
    return {member.symbol: member.price for member in basket.constituents or () if member.price is not None}


def typed_count(basket: Basket, member: Constituent) -> float | None:
    return member.quantity if basket.method == "portfolio" else member.shares


def unfold(inputs: Inputs, log: Log) -> Unfolded:
    basket, store, now = inputs.basket, inputs.store, typed_prices(inputs.basket)
    since = basket.as_of.last_day if basket.as_of else -np.inf
    events = [event for event in inputs.ledger.events if event.closes or event.day > since]
    dividends = inputs.ledger.dividends.take(inputs.ledger.dividends.days > since)
    at_once = [event for event in events if event.closes or not store]
    if any(not event.closes and event.action in REPRICING for event in at_once):
        log.note("ledger rows without closes are applied to the typed prices, which are taken as prices before them")
    steps = [(closes, list(group)) for closes, group in groupby(at_once, key=lambda event: event.closes or now)]
    members = _first_members(basket, at_once, [closes for closes, _ in steps], log)

    typed = [*(closes for closes, _ in steps), now]
    rows: list[Mapping[str, float]] = [
        {member.symbol: _base_price(basket, member, typed) for member in members},
        typed[0],
    ]
    event_rows: list[int] = []
    for (old, group), new in zip(steps, typed[1:]):
        # Events get rows without prices, so that they meet those of their own time and no later ones.
        for _, same_day in groupby(group, key=lambda event: (event.day, event.action in TRADES)):
            event_rows += [len(rows) for _ in same_day]
            rows.append({})
        # A price that was not retyped is still the one before the events, so it is carried through them.
        rows.append({symbol: price for symbol, price in new.items() if old.get(symbol) != price})
    _doubt_unchanged_prices(steps, now, log)

    first_day = int(store.timeline.ordinals[0]) if store else 0
    frequency = store.timeline.frequency if store else "day"
    # Far from any real date, so that no event or rebalance falls between them by chance.
    placeholders = np.arange(len(rows)) + min(first_day, 0) - len(rows) - (40_000 if frequency == "day" else 0)
    ordinals = np.concatenate([placeholders, store.timeline.ordinals]) if store else placeholders
    timeline = Timeline(frequency, ordinals, frozenset(placeholders.tolist()))
    symbols = tuple(dict.fromkeys([*(s for row in rows for s in row), *(store.symbols if store else ())]))
    closes = np.array([[row.get(symbol, NAN) for symbol in symbols] for row in rows]).reshape(len(rows), len(symbols))
    if store:
        closes = np.vstack([closes, store.select(symbols).closes])

    days = timeline.days.tolist()
    dated = [event._replace(day=days[row]) for row, event in zip(event_rows, at_once)]
    dated += [event for event in events if store and not event.closes]
    if not store:
        dividends = dividends._replace(days=np.full(len(dividends.days), days[-1]))
    has_base = rows[0] != now or bool(steps) or any(member.base_price is not None for member in members)
    _warn_if_fixed(basket, has_base or bool(store), log)
    shown = np.array([*([0] if has_base else []), *range(len(rows) - 1, len(days))])
    return Unfolded(
        basket._replace(constituents=members, base_date=None, own_base_date=None, as_of=None),
        PriceTable(basket.path, timeline, symbols, closes),
        Ledger(tuple(dated), dividends),
        len(rows),
        shown,
        _with_known_dates(basket, timeline.take(shown), has_base),
        has_base or bool(store),
    )


def _first_members(
    basket: Basket, events: list[Event], typed: list[Mapping[str, float]], log: Log
) -> tuple[Constituent, ...]:
    """Users keep the basket up to date by typing joiners in and deleting leavers; this is who was there first."""
    members = {member.symbol: member for member in basket.constituents or ()}
    renamed = {event.symbol: event.other for event in events if event.action == "rename"}
    leavers = {event.symbol for event in events if event.action in ("remove", "merger", "rename", "sell")}
    for symbol in typed[0] if typed else ():
        if symbol in leavers and symbol not in members:
            heir = members.get(renamed.get(symbol) or "", Constituent(symbol, place=basket.place("constituents")))
            members[symbol] = heir._replace(symbol=symbol)
    joiners = later_joiners(events, trades=True) - set(typed[0] if typed and events[0].closes else ())
    field = "quantity" if basket.method == "portfolio" else "shares"
    for event in reversed(events):
        member = members.get(event.symbol)
        if member and event.held is not None and typed_count(basket, member) != event.held:
            members[event.symbol] = member._replace(**{field: event.held})  # type: ignore[arg-type]
    for member in basket.constituents or ():
        if typed_count(basket, members[member.symbol]) != typed_count(basket, member):
            log.warn(
                f"{member.symbol}'s {field} was retyped after an event was recorded; the count comes from"
                f" {figure(typed_count(basket, members[member.symbol]) or 0)} and the ledger, so record changes there",
                member.place,
            )
    return tuple(member for symbol, member in members.items() if symbol not in joiners)


def _base_price(basket: Basket, member: Constituent, typed: list[Mapping[str, float]]) -> float:
    price = member.base_price
    if price is None:
        price = next((closes[member.symbol] for closes in typed if member.symbol in closes), NAN)
    if basket.method == "market-cap" and member.base_shares is not None and member.shares:
        return price * member.base_shares / member.shares
    return price


def _doubt_unchanged_prices(
    steps: list[tuple[Mapping[str, float], list[Event]]], now: Mapping[str, float], log: Log
) -> None:
    doubtful = [
        event.symbol
        for closes, group in steps
        if any(now.get(symbol, price) != price for symbol, price in closes.items())
        for event in group
        if event.action in REPRICING and event.symbol in now and closes.get(event.symbol) == now[event.symbol]
    ]
    if doubtful:
        log.warn(
            f"other prices were retyped since the event, but not that of {some(doubtful)};"
            " it is taken as the price before the event, so type its new one"
        )


def _warn_if_fixed(basket: Basket, can_move: bool, log: Log) -> None:
    own_divisor = basket.base_value is None and (basket.method == "price" or basket.divisor is not None)
    if not can_move and (not own_divisor or basket.method in ("equal", "weights")):
        log.warn(
            "the level is the base value whatever the prices are, because the base is now;"
            " give each constituent a base_price, or set a divisor"
        )
    lacking = [member.symbol for member in basket.constituents or () if member.base_price is None]
    if 0 < len(lacking) < len(basket.constituents or ()):
        log.note(f"no base_price for {some(lacking)}, so the price stands in")


def _with_known_dates(basket: Basket, timeline: Timeline, has_base: bool) -> Timeline:
    ordinals = timeline.ordinals.copy()
    now = int(has_base)
    stated = {0: basket.base_date, now: basket.as_of} if has_base else {0: basket.as_of or basket.base_date}
    for row, period in sorted(stated.items(), reverse=True):
        later = [day for day in ordinals[row + 1 :].tolist() if day not in timeline.undated]
        if period and timeline.frequency == "day" and all(period.last_day < day for day in later):
            ordinals[row] = period.last_day
    return timeline._replace(ordinals=ordinals)
