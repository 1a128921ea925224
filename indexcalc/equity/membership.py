"""Who is in the index when, as far as the ledger alone can tell."""

from collections.abc import Iterable, Sequence

from indexcalc.equity.openings import joins_at_zero
from indexcalc.model.events import Event


def joiner(event: Event) -> str | None:
    if event.action == "add":
        return event.symbol
    return event.other if event.action == "rename" or joins_at_zero(event) else None


def leaver(event: Event) -> str | None:
    return event.symbol if event.action in ("remove", "merger", "rename") else None


def later_joiners(events: Iterable[Event], trades: bool = False) -> set[str]:
    """Symbols whose first change of membership is to join, so that they were out before these events."""
    joins_first: dict[str | None, bool] = {}
    for event in events:
        joins_first.setdefault(leaver(event), False)
        joins_first.setdefault(event.symbol if trades and event.action == "buy" else joiner(event), True)
    return {symbol for symbol, joins in joins_first.items() if joins and symbol}


def implied_members(priced: Iterable[str], events: Sequence[Event], base_day: int) -> list[str]:
    """Without a list of constituents: all that is priced at the base, unless the ledger has it out then."""
    out = later_joiners(event for event in events if event.day > base_day)
    # Seen backwards from the base, a symbol whose last change was to leave is out too.
    left_last: dict[str | None, bool] = {}
    for event in events:
        if event.day <= base_day:
            left_last[leaver(event)] = True
            left_last[joiner(event)] = False
    return [symbol for symbol in priced if symbol not in out and not left_last.get(symbol)]


def ever_involved(first: Iterable[str], events: Sequence[Event], priced: set[str]) -> list[str]:
    """Every symbol that the engine needs a column for: members at any time, and the parties to their events."""
    involved = dict.fromkeys(first)
    for event in events:
        changes_members = event.action in ("remove", "merger", "weight", "sell")
        if event.action in ("add", "buy") or (changes_members and event.symbol in priced):
            involved.setdefault(event.symbol)
    for event in reversed(events):
        if event.action == "rename" and event.other in involved:
            involved.setdefault(event.symbol)
    for event in events:
        if event.other and event.symbol in involved:
            involved.setdefault(event.other)
    return list(involved)
