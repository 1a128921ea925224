"""Observers of who the members are, and of what each review does to them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from indexcalc.equity.review.timetable import ReviewDays
from indexcalc.equity.run.agenda import Agenda
from indexcalc.equity.run.observers import Moment, Observer
from indexcalc.equity.run.rebalancing import Rebalancer
from indexcalc.model.arrays import Floats, Ints, Mask, ratio_or


class MemberWatch(Observer):
    """Keeps the members at the base, and from each day that opens with others. `days` are the trading days."""

    def __init__(self, days: Ints) -> None:
        self._days = days
        self.changes: list[tuple[int, Mask]] = []

    def closed(self, moment: Moment) -> None:
        if not self.changes:
            self.changes.append((int(self._days[0]), moment.book.is_member.copy()))

    def opened(self, agenda: Agenda, moment: Moment) -> None:
        if not agenda.is_empty and (moment.book.is_member != self.changes[-1][1]).any():
            self.changes.append((agenda.pending_day or int(self._days[agenda.row]), moment.book.is_member.copy()))


class MomentWatch(Observer):
    """Hands on the index at some closes, or as the day after each opens."""

    def __init__(self, closes: list[int], as_next_opens: bool, take: Callable[[Moment], None]) -> None:
        self.rows, self._closes = [row + 1 for row in closes], set(closes)
        self._as_next_opens, self._take = as_next_opens, take

    def closed(self, moment: Moment) -> None:
        if not self._as_next_opens and moment.row in self._closes:
            self._take(moment)

    def opened(self, agenda: Agenda, moment: Moment) -> None:
        if self._as_next_opens and moment.row in self._closes and not agenda.is_pending:
            self._take(moment)


class Turn(NamedTuple):
    """From a close to the next opening. Weights are at the adjusted prices, and a leaver's at the close."""

    # The close.
    row: int
    days: ReviewDays
    labels: list[str]
    prices: Floats
    # The members' index shares after that day's events, and after its rebalance too.
    before: Floats
    after: Floats
    weights_before: Floats
    weights_after: Floats
    added: Mask
    removed: Mask
    is_pending: bool


class ReviewWatch(Observer):
    """Hands on each rebalance, and each listing that changes the members. `rows` are those that open after one."""

    def __init__(self, rows: list[int], take: Callable[[Turn], None]) -> None:
        self.rows, self._take = rows, take
        self._days: ReviewDays | None = None
        self._before: Floats | None = None
        self._base = 0

    def closed(self, moment: Moment) -> None:
        self._was_member, self._held = moment.book.is_member.copy(), moment.index_shares.copy()
        self._values = self._held * moment.book.index_currency_prices
        self._days = self._before = None

    def rebalancing(self, index_shares: Floats) -> None:
        self._before = index_shares

    def rebalanced(self, rebalancer: Rebalancer) -> None:
        self._days, self._base = rebalancer.last_days, rebalancer.timetable.base

    def opened(self, agenda: Agenda, moment: Moment) -> None:
        book, after = moment.book, moment.index_shares
        if self._days is None and not (agenda.listings and (book.is_member != self._was_member).any()):
            return
        before = np.where(self._was_member, after if self._before is None else self._before, 0.0)
        has_left = self._was_member & (before == 0)
        values = np.where(has_left, self._values, before * book.index_currency_prices)
        new_values = after * book.index_currency_prices
        self._take(
            Turn(
                moment.row,
                self._days or ReviewDays(*[self._base + moment.row] * 3),
                list(book.labels),
                book.price.copy(),
                np.where(has_left, self._held, before),
                after.copy(),
                ratio_or(values, values.sum()),
                ratio_or(new_values, new_values.sum()),
                book.is_member & ~self._was_member,
                self._was_member & ~book.is_member,
                agenda.is_pending,
            )
        )
        self.closed(moment)
