"""Who is in the index when, as far as the ledger alone can tell."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from indexcalc.equity.actions.catalogue import action_of, brings_in
from indexcalc.model.events import Event


def moves(events: Iterable[Event]) -> Iterator[tuple[str, bool]]:
    """Each change of membership in turn: a company, and whether it joins."""
    for event in events:
        action = action_of(event)
        if action.leaves:
            yield event.company, False
        elif brings_in(action):
            yield event.company, True
        elif child := action.joiner(event):
            yield child, True


def later_joiners(events: Iterable[Event]) -> set[str]:
    """Companies whose first change of membership is to join, so that they were out before these events."""
    joins_first: dict[str, bool] = {}
    for company, joins in moves(events):
        joins_first.setdefault(company, joins)
    return {company for company, joins in joins_first.items() if joins}


def implied_members(priced: Iterable[str], earlier: Sequence[Event], later: Sequence[Event]) -> list[str]:
    """Without a list of constituents: all that is priced at the base, unless the ledger has it out then."""
    out = later_joiners(event for event in later if not action_of(event).direction)
    # Seen backwards from the base, a company whose last change was to leave is out too.
    joined_last = dict(moves(earlier))
    return [company for company in priced if company not in out and joined_last.get(company, True)]


def ever_involved(first: Iterable[str], events: Sequence[Event], priced: Collection[str]) -> list[str]:
    """Every company that needs a column: members at any time, and the parties to their events."""
    involved = dict.fromkeys(first)
    for event in (event for event in events if event.company not in involved):
        action = action_of(event)
        if brings_in(action) or ((action.leaves or action.needs_member) and event.company in priced):
            involved.setdefault(event.company)
    for event in events:
        if event.other_company and event.company in involved:
            involved.setdefault(event.other_company)
    return list(involved)
