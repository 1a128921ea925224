"""A snapshot's basket is retyped as time goes on. This works out what it said when its events were recorded."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import inf, isclose, nan
from typing import Any

from indexcalc.equity.actions.catalogue import action_of
from indexcalc.equity.prepare.companies.securities import NO_RENAMES, Securities
from indexcalc.equity.prepare.membership import later_joiners
from indexcalc.model.basket import Basket, Constituent
from indexcalc.model.events import Event
from indexcalc.model.problems import Log
from indexcalc.model.wording import first_few

# Events change these, so a retyped one must not be changed again.
_EVENTFUL = ("shares", "free_float", "weight", "quantity")
# These are needed only once a line has been deleted.
_LASTING = ("base_price", "base_shares", "withholding")


def typed_prices(basket: Basket) -> dict[str, float]:
    return {member.symbol: member.price for member in basket.constituents or () if member.price is not None}


def typed_figures(basket: Basket, symbol: str) -> dict[str, float]:
    """What an event on `symbol` should remember. One member's weight bears on all the others'."""
    figures: dict[str, float] = {}
    others_fields = ("weight",) if basket.method.takes_weights else ()
    for member in basket.constituents or ():
        if member.free_float is None and member.shares:
            member = member._replace(free_float=1.0)
        fields = (*_EVENTFUL, *_LASTING) if member.symbol == symbol else others_fields
        for field in fields:
            if getattr(member, field) is not None:
                figures[f"{member.symbol}.{field}"] = getattr(member, field)
    return figures


def lines_by_company(basket: Basket, securities: Securities) -> Basket:
    """A renamed company may be typed under its old symbol, its new one, or both."""
    if securities is NO_RENAMES or not basket.constituents:
        return basket
    lines = defaultdict(list)
    for line in basket.constituents:
        lines[securities.company(line.symbol, inf)].append(line)
    members = []
    for company, own in lines.items():
        at_first = [securities.company(line.symbol, -inf) for line in own]
        if len(set(at_first)) > 1:
            # These are two companies' lines, which have not been retyped since one took the other's symbol.
            members += [line._replace(symbol=first) for line, first in zip(own, at_first)]
            continue
        symbols = [tenure.name for tenure in securities.labels(company)]
        own.sort(key=lambda line: symbols.index(line.symbol))
        members.append(own[0]._replace(symbol=company, price=own[-1].price))
    return basket._replace(constituents=tuple(members))


def identified(event: Event, securities: Securities) -> Event:
    """For a dividend, which comes from the ledger's columns without its company."""
    return event if event.security else event._replace(security=securities.company(event.symbol, event.day))


def first_members(basket: Basket, events: Sequence[Event], log: Log) -> tuple[Constituent, ...]:
    """Users type joiners in, delete leavers and bring counts up to date. These are the members before all that."""
    typed = {member.symbol: member for member in basket.constituents or ()}
    first_prices = (events[0].closes if events else None) or {}
    remembered = {key: value for event in reversed(events) for key, value in (event.typed or {}).items()}
    lines = _with_deleted_lines(typed, events, first_prices, remembered)
    joiners = later_joiners(events).difference(first_prices)
    members = [_restored(line, remembered, _EVENTFUL) for line in lines.values() if line.symbol not in joiners]
    odd = [own.symbol for own in members if own.symbol in typed and not _follows(typed[own.symbol], own, events)]
    if odd:
        log.warn(
            f"the figures of {first_few(odd)} were retyped after an event was recorded, and the earlier ones still"
            " count; record the change as an event, or undo the events"
        )
    return tuple(members)


def _with_deleted_lines(
    typed: Mapping[str, Constituent],
    events: Sequence[Event],
    first_prices: Mapping[str, float],
    remembered: Mapping[str, float],
) -> dict[str, Constituent]:
    lines = dict(typed)
    for event in (event for event in events if event.company in first_prices):
        action, company = action_of(event), event.company
        if company not in lines and (action.leaves or action.renames or action.direction < 0):
            blank = Constituent(company, currency=event.currency, group=event.group, place=event.place)
            lines[company] = _restored(blank, remembered, _LASTING)
        elif company in lines and action.renames:
            untyped = [field for field in _LASTING if getattr(lines[company], field) is None]
            lines[company] = _restored(lines[company], remembered, untyped)
    return lines


def _restored(member: Constituent, remembered: Mapping[str, float], fields: Sequence[str]) -> Constituent:
    figures: dict[str, Any] = {f: remembered[key] for f in fields if (key := f"{member.symbol}.{f}") in remembered}
    return member._replace(**figures) if figures else member


def _follows(typed: Constituent, first: Constituent, events: Sequence[Event]) -> bool:
    """Whether each typed figure is the first one, or what the events have made of it."""
    actions = [action_of(event) for event in events]
    reweighted = any(action.joins or action.leaves or "weight" in action.needs for action in actions)
    if typed.weight != first.weight and not reweighted:
        return False
    return all(
        getattr(typed, field) in (None, getattr(first, field)) or isclose(getattr(typed, field), value)
        for field, value in _counts_after(first, events).items()
    )


def _counts_after(member: Constituent, events: Sequence[Event]) -> dict[str, float]:
    shares, quantity, free_float = member.shares or 0.0, member.quantity or 0.0, member.free_float or 1.0
    for event in (event for event in events if event.company == member.symbol):
        action = action_of(event)
        growth = action.growth(event, nan)
        shares, quantity = shares * growth, quantity * growth + action.direction * (event.shares or 0.0)
        if action.sets_counts:
            shares, free_float = event.shares or shares, event.free_float or free_float
    return {"shares": shares, "quantity": quantity, "free_float": free_float}


def warn_of_forgotten_prices(events: Sequence[Event], now: Mapping[str, float], log: Log) -> None:
    """Once other prices have been retyped, one that an event should have changed is probably forgotten."""
    forgotten: dict[str, None] = {}
    for event in events:
        action, then = action_of(event), event.closes or now
        if all(now.get(company, price) == price for company, price in then.items()):
            continue
        if action.moves_price and event.company in now and then.get(event.company) == now[event.company]:
            forgotten[event.symbol] = None
        if action.joiner(event) not in (None, event.company, *now):
            log.warn(f"{event.other} counts at 0; add it to the constituents with its price")
    if forgotten:
        log.warn(
            f"other prices were retyped since the event, but not that of {first_few(list(forgotten))};"
            " it is taken as the price before the event, so type its new one"
        )
