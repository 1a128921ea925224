"""A snapshot as a short history, so that one engine serves both.

The rows are the base, the typed prices that each recorded event met, the prices typed now, and then any closes that
`update` has stored. Only the last have dates.
"""

from collections.abc import Mapping, Sequence
from itertools import groupby
from math import inf
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.catalogue import action_of
from indexcalc.equity.prepare import snapshot_edits
from indexcalc.equity.prepare.history import History, TypedRows, identify, in_order, prices_by_company, with_rows
from indexcalc.equity.prepare.member_tables import between_prices
from indexcalc.equity.rules.needs import check_needs
from indexcalc.model.arrays import NAN, Ints
from indexcalc.model.basket import Basket, Constituent
from indexcalc.model.events import Dividends, Event, dividends_of, events_of
from indexcalc.model.grid import plain_grid
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import NO_DATE, NO_DAYS, Timeline
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Log
from indexcalc.model.wording import first_few

Prices = Mapping[str, float]


class _Sorted(NamedTuple):
    """A snapshot's ledger, by how its rows apply."""

    # In the typed prices and counts, and not in the base prices.
    past: list[Event]
    # Applied to typed prices, in the order that they were recorded.
    at_once: list[Event]
    # Among the stored closes, on their own dates.
    dated: list[Event]
    dividends: Dividends
    # Splits that were recorded as lying between the base prices and the first typed ones.
    in_prices: list[Event]


class _Step(NamedTuple):
    """Events that were recorded against the same typed prices."""

    prices: Prices
    events: list[Event]


class _Rows:
    """The typed rows, as they are laid out one after another."""

    def __init__(self, base: Prices) -> None:
        self.prices = [base]
        self.events: list[tuple[int, Event]] = []

    def add_events(self, events: Sequence[Event]) -> None:
        """Events get rows without prices, so that they meet those of their own time and no later ones."""
        for _, together in groupby(events, key=lambda event: (event.day, action_of(event).at_close)):
            self.events += [(len(self.prices), event) for event in together]
            self.prices.append({})

    def add_steps(self, steps: Sequence[_Step], now: Prices) -> None:
        typed = [*(step.prices for step in steps), now]
        self.prices.append(typed[0])
        for step, retyped in zip(steps, typed[1:]):
            self.add_events(step.events)
            # A price that was not retyped is still the one before the events, so it is carried through them.
            self.prices.append({name: price for name, price in retyped.items() if step.prices.get(name) != price})


def unfold(inputs: Inputs, log: Log) -> History:
    securities, inputs = identify(inputs)
    inputs = inputs._replace(basket=snapshot_edits.lines_by_company(inputs.basket, securities))
    store, loans = prices_by_company(inputs.store, securities) if inputs.store else (None, ())
    ledger = _sort_ledger(inputs, store)
    ledger = ledger._replace(at_once=[snapshot_edits.identified(event, securities) for event in ledger.at_once])

    now = _prices_now(inputs.basket, ledger.dated, log)
    steps = _steps(ledger.at_once, now, log)
    applied = [event for step in steps for event in step.events]
    members = snapshot_edits.first_members(inputs.basket, [*applied, *(e for e in ledger.dated if e.closes)], log)
    snapshot_edits.warn_of_forgotten_prices(applied, now, log)
    basket = inputs.basket._replace(constituents=members, base_date=None, own_base_date=None)
    first_prices = {**now, **(steps[0].prices if steps else {})}
    members, splits = between_prices.with_splits(basket, ledger.in_prices, first_prices, log)
    basket, past = basket._replace(constituents=members), [*ledger.past, *splits]
    if not store:
        between_prices.warn_of_shown_splits(basket, applied, now, log)
    check_needs(basket, log)

    rows = _Rows({member.symbol: _base_price(basket, member, steps, now) for member in members})
    rows.add_events(past)
    rows.events += [(len(rows.prices), event) for event in between_prices.listed_dividends(basket)]
    rows.add_steps(steps, now)
    table = _as_table(basket, rows.prices, store)

    has_base = bool(steps) or any(m.base_price is not None or m.base_shares is not None for m in members)
    _warn_about_the_base(inputs, has_base, log)
    typed = _typed_rows(inputs, len(rows.prices), len(past), has_base)
    events = [*rows.events, *with_rows(in_order(ledger.dated), table.timeline)]
    return History(basket, table, securities, events, ledger.dividends, loans, typed)


def _sort_ledger(inputs: Inputs, store: PriceTable | None) -> _Sorted:
    basket, ledger = inputs.basket, inputs.ledger
    described = basket.as_of.last_day if basket.as_of else -inf
    in_prices, events = between_prices.placed(ledger.events)
    events = [event for event in events if event.closes or event.day > described]
    dividends = ledger.dividends.take(ledger.dividends.days > described)
    if not store:
        in_file_order = sorted([*events, *events_of(dividends)], key=lambda event: event.place or ())
        return _Sorted(_past_events(inputs), in_file_order, [], dividends_of(()), in_prices)
    at_once: list[Event] = []
    dated: list[Event] = []
    for event in events:
        follows_a_dated_one = any(earlier.closes and earlier.day <= event.day for earlier in dated)
        is_dated = not event.closes or follows_a_dated_one or _comes_after_first_close(event, store)
        (dated if is_dated else at_once).append(event)
    return _Sorted(_past_events(inputs), at_once, dated, dividends, in_prices)


def _comes_after_first_close(event: Event, store: PriceTable) -> bool:
    """An event that was recorded against typed prices must not move a stored level from before its date.

    A default date says only when the event was recorded, so it counts only if the stored close bears it out.
    """
    if event.day <= store.timeline.days[0]:
        return False
    before = (event.closes or {}).get(event.company, NAN)
    stored = store.select([event.company]).grid.column(0)[0]
    is_still_to_come = abs(stored - before) < abs(action_of(event).opening_price(event, before) - before) / 4
    return bool(event.date_given or is_still_to_come)


def _past_events(inputs: Inputs) -> list[Event]:
    basket = inputs.basket
    if not (basket.base_date and basket.as_of):
        return []
    members = basket.constituents or ()
    based = {member.symbol for member in members if member.base_price is not None and member.base_shares is None}
    return [
        event
        for event in in_order(inputs.ledger.events)
        if basket.base_date.last_day < event.day <= basket.as_of.last_day
        and not (event.closes or event.in_prices)
        and event.company in based
    ]


def _prices_now(basket: Basket, dated: Sequence[Event], log: Log) -> Prices:
    """The last typed prices that come before the stored closes."""
    typed = snapshot_edits.typed_prices(basket)
    first_later = next((event for event in dated if event.closes), None)
    if not (first_later and first_later.closes):
        return typed
    if first_later.closes != typed:
        log.note(f"prices that were typed after the event of {first_later.date} are left out; the stored closes count")
    return first_later.closes


def _steps(events: Sequence[Event], now: Prices, log: Log) -> list[_Step]:
    if any(not event.closes and action_of(event).moves_price for event in events):
        log.note("ledger rows without closes are applied to the typed prices, which are taken as prices before them")
    together = groupby(events, key=lambda event: event.closes or now)
    return [_Step(prices, in_order(list(group))) for prices, group in together]


def _base_price(basket: Basket, member: Constituent, steps: Sequence[_Step], now: Prices) -> float:
    price = member.base_price
    if price is None:
        typed = [*(step.prices for step in steps), now]
        price = next((prices[member.symbol] for prices in typed if member.symbol in prices), NAN)
    if basket.method.counts_shares and member.base_shares is not None and member.shares:
        return price * member.base_shares / member.shares
    return price


def _as_table(basket: Basket, rows: list[Prices], store: PriceTable | None) -> PriceTable:
    companies = tuple(dict.fromkeys([*(name for row in rows for name in row), *(store.symbols if store else ())]))
    closes = np.array([[row.get(name, NAN) for name in companies] for row in rows]).reshape(len(rows), len(companies))
    if store:
        closes = np.vstack([closes, store.select(companies).closes])
    timeline = (store.timeline if store else NO_DAYS).after_undated(len(rows))
    return PriceTable(basket.path, timeline, companies, plain_grid(closes))


def _warn_about_the_base(inputs: Inputs, has_base: bool, log: Log) -> None:
    basket = inputs.basket
    members, method = basket.constituents or (), basket.method
    own_divisor = basket.base_value is None and (method.is_average or basket.divisor is not None)
    if not (has_base or inputs.store) and (method.follows_targets or not own_divisor):
        log.warn(
            "the level is the base value whatever the prices are, because the base is now;"
            " give each constituent a base_price, or set a divisor"
        )
    lacking = [member.symbol for member in members if member.base_price is None]
    if 0 < len(lacking) < len(members):
        log.note(f"no base_price for {first_few(lacking)}, so the price stands in")
    unpriced = [member.symbol for member in members if member.price is None and member.base_price is not None]
    if unpriced and not (inputs.store or inputs.ledger.events):
        log.warn(
            f"no price for {first_few(unpriced)}, so the base_price stands in; type the price now"
            + basket.naming("price")
        )
    if inputs.fx and has_base and not basket.base_date:
        log.note("base prices are converted at the latest rates; set base_date for those of the base")


def _typed_rows(inputs: Inputs, size: int, events_described: int, has_base: bool) -> TypedRows:
    shown = np.array([0, size - 1] if has_base else [size - 1])
    timeline = _shown_timeline(inputs, has_base)
    return TypedRows(size, events_described, _rate_days(inputs, size), shown, timeline, has_base or bool(inputs.store))


def _shown_timeline(inputs: Inputs, has_base: bool) -> Timeline:
    """`base_date` and `as_of` date the base and the prices now, if they come before what follows them."""
    basket, stored = inputs.basket, inputs.store.timeline if inputs.store else NO_DAYS
    stated = [basket.base_date, basket.as_of] if has_base else [basket.as_of or basket.base_date]
    following = stored.ordinals[0] if stored.size else inf
    days: list[int] = []
    for period in reversed(stated):
        if period and stored.frequency == "day" and period.last_day < following:
            following = period.last_day
            days.insert(0, period.last_day)
        else:
            days.insert(0, NO_DATE)
    return Timeline(stored.frequency, np.array(days))


def _rate_days(inputs: Inputs, size: int) -> Ints:
    """A snapshot takes the rates of its base_date and as_of, or else those of its first stored close, or the latest."""
    basket = inputs.basket
    if basket.as_of:
        now = basket.as_of.last_day
    elif inputs.store:
        now = inputs.store.timeline.days[0]
    else:
        now = inputs.fx.table.timeline.days[-1] if inputs.fx else 0
    days = np.full(size, now)
    if basket.base_date:
        days[0] = basket.base_date.last_day
    return days
