"""What happens as each day opens."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.day import NoPrice
from indexcalc.equity.prepare.plan import Plan
from indexcalc.equity.review.rulebook import Rulebook
from indexcalc.equity.state.listing import Listing
from indexcalc.model.arrays import Mask
from indexcalc.model.periods import period_holding
from indexcalc.model.problems import InputError, Log


class Agenda(NamedTuple):
    # The first row on the new basis. For a pending day, it is the row after the last.
    row: int
    changes: Sequence[Change]
    rebalances: bool
    listings: Sequence[Listing] = ()
    # A parent's members, where they change.
    allowed: Mask | None = None
    # For a pending day: its date, and the positions of its dividends in the plan's payouts.
    pending_day: int | None = None
    pending_payouts: Sequence[int] = ()
    # For the first part of a day: whether a review at the same close is still to choose and weigh the members.
    awaits_review: bool = False

    @property
    def is_pending(self) -> bool:
        return self.pending_day is not None

    @property
    def is_empty(self) -> bool:
        return not (
            self.changes or self.rebalances or self.listings or self.allowed is not None or self.pending_payouts
        )


def date_of(plan: Plan, agenda: Agenda) -> str | None:
    """A snapshot's rows have no dates, so their events lend them one."""
    of_events = agenda.changes[0].event.date if agenda.changes else None
    if agenda.pending_day is None:
        return plan.market.timeline.label(agenda.row) or of_events
    return of_events or str(period_holding(agenda.pending_day, plan.market.timeline.frequency))


def agenda_on(rulebook: Rulebook, row: int, rebalances: bool) -> Agenda:
    plan, moves = rulebook.plan, rulebook.parent.later.get(row) if rulebook.parent else None
    return Agenda(
        row, plan.changes.get(row, ()), rebalances, plan.listings.get(row, ()), moves[-1][1] if moves else None
    )


def pending_agendas(rulebook: Rulebook, also: int | None = None) -> list[Agenda]:
    """One for each day after the last price that has an event, and one for the day `also` even if it has none."""
    plan, market, payouts = rulebook.plan, rulebook.plan.market, rulebook.plan.payouts
    events = groupby(plan.changes.get(market.size, ()), key=lambda change: change.event.day)
    changes = {day: list(group) for day, group in events}
    positions = range(int(np.searchsorted(payouts.rows, market.size)), len(payouts.rows))
    paid = {day: list(group) for day, group in groupby(positions, key=lambda n: int(payouts.source.days[n]))}
    listings = {listing.day + 1: [listing] for listing in plan.listings.get(market.size, ())}
    allowed = dict(rulebook.parent.later.get(market.size, ())) if rulebook.parent else {}
    asked = [also] if also is not None and also > market.days[-1] else []
    days = sorted({*changes, *paid, *listings, *allowed, *asked})
    rebalances = rulebook.timetable.due(np.array([market.days[-1], *days]))[1:].tolist() if days else []
    return [
        Agenda(
            market.size,
            changes.get(day, ()),
            rebalance,
            listings.get(day, ()),
            allowed.get(day),
            day,
            paid.get(day, ()),
        )
        for day, rebalance in zip(days, rebalances)
    ]


class RefuseOrWait(NamedTuple):
    """Keeps the errors of the events in its block. A pending one after `required_until` may still get its price."""

    pending_day: int | None
    required_until: int | None
    log: Log

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if not isinstance(error, InputError):
            return False
        day, until = self.pending_day, self.required_until
        can_wait = day is not None and (until is None or day > until)
        for message, place in error.problems:
            if can_wait and isinstance(error, NoPrice):
                self.log.warn(f"pending, and left out of the estimated divisor: {message}", place)
            else:
                self.log.error(message, place)
        return True
