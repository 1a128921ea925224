"""Shares and floats on a selection date for which the run has kept none, such as one before the base."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.prepare.listings import columns_in, listings_between
from indexcalc.equity.prepare.plan import Plan
from indexcalc.equity.review.past import Met, Past
from indexcalc.equity.state.listing import Listing
from indexcalc.model.arrays import Floats
from indexcalc.model.periods import NO_DATE


class Counts(NamedTuple):
    """By column. Shares that are not known are NaN."""

    shares: Floats
    free_floats: Floats

    def or_else(self, others: "Counts") -> "Counts":
        is_unknown = np.isnan(self.shares)
        return Counts(*(np.where(is_unknown, theirs, own) for own, theirs in zip(self, others)))


def taken_back(counts: Counts, past: Past, position: int, since: int) -> Counts:
    """Those of the later position `since`, without the shares that were issued between the two."""
    shares, free_floats = counts.shares.copy(), counts.free_floats.copy()
    for _, change, price in reversed([met for met in past.changes if position < met.position <= since]):
        action, event = change.action, change.event
        shares[change.column] /= action.growth(event, price)
        # The row of one that left before `as_of` says what it had.
        if action.leaves and event.shares:
            shares[change.column], free_floats[change.column] = event.shares, event.free_float or 1.0
            if action.dissolves and change.other is not None:
                shares[change.other] -= (event.ratio or 0.0) * event.shares
    return Counts(shares, free_floats)


def stated_by(plan: Plan, past: Past, position: int, stand_ins: Counts) -> Counts:
    """What constituents and events had said by a close before the base. `stand_ins` are for what they had not."""
    day = int(past.timetable.days[position])
    stated = Counts(*np.full((2, len(plan.companies)), np.nan))
    steps: list[Listing | Met] = [*_statements(plan, day), *(met for met in past.changes if met.position <= position)]
    for step in sorted(steps, key=lambda own: own.day + 1 if isinstance(own, Listing) else own.change.event.day):
        if isinstance(step, Listing):
            for values, listed in zip(stated, (step.shares, step.free_floats)):
                values[step.columns] = np.where(np.isnan(listed), values[step.columns], listed)
        else:
            _apply(step.change, step.price, stated)
    return Counts(*(np.where(np.isnan(own), theirs, own) for own, theirs in zip(stated, stand_ins)))


def _statements(plan: Plan, day: int) -> Iterator[Listing]:
    column_of = plan.columns()
    if table := plan.basket.listings:
        yield from listings_between(table, columns_in(table, plan.securities, column_of, day), NO_DATE, day)
    elif plan.described_day <= day:
        members = plan.basket.constituents or ()
        columns = np.array([column_of[member.symbol] for member in members])
        shares = np.array([member.shares for member in members], dtype=float)
        free_floats = np.array([1.0 if member.free_float is None else member.free_float for member in members])
        unread = np.full(len(members), np.nan)
        yield Listing(int(plan.described_day), columns, shares, free_floats, unread, unread, None)


def _apply(change: Change, price: float, counts: Counts) -> None:
    (shares, free_floats), action, event = counts, change.action, change.event
    shares[change.column] *= action.growth(event, price)
    if action.sets_counts and event.shares is not None:
        shares[change.column] = event.shares
    if action.sets_counts and event.free_float is not None:
        free_floats[change.column] = event.free_float
    if change.other is None or not event.ratio:
        return
    if action.dissolves:
        shares[change.other] += event.ratio * shares[change.column]
    elif action.child_price(event) == 0:
        shares[change.other] = event.ratio * shares[change.column]
        free_floats[change.other] = free_floats[change.column]
