"""From raw closes to the closes that the index uses: gaps filled, bad ticks replaced, events allowed for.

This depends on prices and events alone, so it runs once, before any member or weight is known. Whole-table work is
vectorised. Only a cell with an event or a large move is looked at on its own.
"""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from math import inf, isnan, prod

import numpy as np

from indexcalc.equity.actions.action import Change, Sighting
from indexcalc.equity.prepare import price_doubts as doubts
from indexcalc.equity.prepare.dividends import Payouts
from indexcalc.equity.prepare.gaps import FilledTable
from indexcalc.equity.prepare.price_doubts import SMALLEST_SPLIT, PriceDoubt, apart
from indexcalc.equity.state.closes import Closes
from indexcalc.model.prices import PriceTable
from indexcalc.model.wording import format_number


def clean(
    table: PriceTable, changes: Sequence[Change], payouts: Payouts, factor: float | None, typed_rows: int
) -> tuple[Closes, list[PriceDoubt]]:
    """`factor` is the filter's. Moves among the `typed_rows` of a snapshot are not doubted."""
    cleaner = _Cleaner(table, changes, payouts, factor, typed_rows)
    cleaner.run()
    return cleaner.closes.finish(), cleaner.doubts


class _Cleaner:
    def __init__(
        self, table: PriceTable, changes: Sequence[Change], payouts: Payouts, factor: float | None, typed_rows: int
    ) -> None:
        self.closes = FilledTable(table, changes)
        self.timeline, self.payouts, self.typed_rows = table.timeline, payouts, typed_rows
        self.limit = (factor or inf) * (1 - 1e-12)
        # The smallest move that is looked at.
        self.notable = min(factor, SMALLEST_SPLIT) * (1 - 1e-12) if factor else inf
        self.doubts: list[PriceDoubt] = []
        self.changes_on: dict[int, list[Change]] = defaultdict(list)
        self.changes_of: dict[int, list[Change]] = defaultdict(list)
        for change in changes:
            self.changes_of[change.column].append(change)
            if 0 < change.row < self.closes.size and change.action.moves_price:
                self.changes_on[change.row].append(change)
        # The columns to check on each row, and those rows as a heap.
        self.checks: dict[int, set[int]] = defaultdict(set)
        self.rows: list[int] = []
        # A split or spin-off waits here for the first real price after it.
        self.unseen_splits: dict[int, list[Change]] = defaultdict(list)
        self.explained: set[int] = set()
        # The row of each company's last unexplained move by about 100, and whether it went up.
        self.hundredfold: dict[int, tuple[int, bool]] = {}

    def run(self) -> None:
        for column in self.closes.columns_with_zeros():
            self._strike_suspensions(column)
        self.closes.fill_forward()
        if self.notable < inf:
            for row, column in self.closes.large_moves(max(self.typed_rows, 1), self.notable):
                self.checks[row].add(column)
        self.rows = sorted(self.changes_on.keys() | self.checks.keys())
        done = 0
        while self.rows:
            row = heapq.heappop(self.rows)
            if row > done:
                self._visit(row)
            done = row

    def _strike_suspensions(self, column: int) -> None:
        """Closes of 0 that a price follows were no prices, unless the ledger vouches for one."""
        life, closes = self.closes.grid.life(column)
        priced = life.start + np.flatnonzero(closes > 0)
        zeros = life.start + np.flatnonzero(closes == 0)
        zeros = zeros[(zeros >= self.typed_rows) & (zeros < priced.max(initial=0))]
        for run in np.split(zeros, np.flatnonzero(np.diff(priced.searchsorted(zeros))) + 1):
            if not len(run) or any(self._is_confirmed(row, column, 0.0) for row in run.tolist()):
                continue
            rows = range(int(run[0]), int(run[-1]) + 1)
            self.closes.strike(rows, column)
            earlier = priced[priced < rows.start]
            if len(earlier) and len(run) == 1:
                move = f"{format_number(self.closes.close(earlier[-1], column))} to 0"
                self.doubts.append(PriceDoubt(doubts.BAD_TICK, rows, column, move))
            elif len(earlier):
                self.doubts.append(PriceDoubt(doubts.SUSPENDED, rows, column, f"{len(run):,} closes of 0"))

    def _visit(self, row: int) -> None:
        openings: dict[int, float] = {}
        for change in self.changes_on.get(row, ()):
            self._open(change, openings)
        for column in sorted(self.checks.pop(row, set()) | openings.keys()):
            opening = openings[column] if column in openings else self.closes.close(row - 1, column)
            if self.closes.is_missing(row, column):
                self._stand_in(row, column, opening)
                continue
            splits = self.unseen_splits.pop(column, [])
            if row >= self.typed_rows and column not in self.explained and not isnan(opening):
                self._check(row, column, opening, splits)
            self.explained.discard(column)

    def _open(self, change: Change, openings: dict[int, float]) -> None:
        """Put the previous close on the event's basis, in `openings`."""
        row, action, event, column = change.row, change.action, change.event, change.column
        before = openings[column] if column in openings else self.closes.close(row - 1, column)
        if (after := action.opening_price(event, before)) >= 0:
            openings[column] = after
            self.closes.has_zeros |= after == 0
        if action.split_factor(event) != 1:
            self.unseen_splits[column].append(change)
        if change.other is not None and not isnan(before):
            self._open_child(change, change.other, openings)

    def _open_child(self, change: Change, child: int, openings: dict[int, float]) -> None:
        price = change.action.child_price(change.event)
        if price is not None and isnan(openings.get(child, self.closes.close(change.row - 1, child))):
            openings[child] = price * change.other_rate
            self.explained.add(child)
        if price == 0:
            # The parent's fall is the child's worth, which nothing states.
            self.explained.add(change.column)
            self.closes.has_zeros = True

    def _stand_in(self, row: int, column: int, price: float) -> None:
        until = self.closes.stand_in(row, column, price)
        if until is not None:
            self.checks[until].add(column)
            heapq.heappush(self.rows, until)

    def _check(self, row: int, column: int, opening: float, splits: list[Change]) -> None:
        price = self.closes.close(row, column)
        if splits and price > 0 and opening > 0 and self._doubt_splits(row, column, price, opening, splits):
            return
        if apart(price, opening) < self.notable or self.notable == inf:
            return
        ex_dividend = opening - self.payouts.paid(row, column)
        self._judge(row, column, price, min(opening, ex_dividend, key=lambda start: apart(price, start)))
        if self.closes.is_missing(row, column):
            self._stand_in(row, column, opening)
            self.unseen_splits[column] = splits

    def _doubt_splits(self, row: int, column: int, price: float, opening: float, splits: list[Change]) -> bool:
        """Whether the first close after some splits contradicts them."""
        factor = prod(split.action.split_factor(split.event) for split in splits)
        before, last = opening * factor, splits[-1].event
        move = f"{format_number(before)} to {format_number(price)}"
        if len(splits) == 1 and doubts.is_upside_down(before, price, factor):
            if not self._is_confirmed(row, column, price):
                self.doubts.append(PriceDoubt(doubts.SPLIT_UPSIDE_DOWN, range(row, row + 1), column, move, last))
            return True
        # A price that is far from the old one too is no sign of adjusted prices.
        if apart(price, before) >= self.limit or not doubts.lacks_split(before, price, factor):
            return False
        if len(splits) > 1:
            move += f", with {len(splits)} rows that split it; is one a repeat?"
        certain = last if doubts.is_large(factor) else None
        if certain or not self._is_confirmed(row, column, price):
            self.doubts.append(PriceDoubt(doubts.SPLIT_NOT_SHOWN, range(row, row + 1), column, move, certain))
        return True

    def _judge(self, row: int, column: int, price: float, opening: float) -> None:
        """Say what a large move is. A price that is not to be used is struck."""
        if apart(price, opening) < self.notable or self._is_confirmed(row, column, price):
            return
        kind, likeness = self._kind_of_move(row, column, price, opening), doubts.likeness(price, opening)
        if kind == doubts.POSSIBLE_SPLIT and not likeness:
            return
        if kind == doubts.LARGE_MOVE and doubts.is_hundredfold(price, opening):
            self._watch_hundredfold(row, column, price > opening)
        if kind in doubts.REPLACED:
            self.closes.strike(range(row, row + 1), column)
        detail = f"{format_number(opening)} to {format_number(price)}" + ("" if kind == doubts.BAD_TICK else likeness)
        ratio = None if kind == doubts.BAD_TICK else doubts.split_like(price, opening)
        self.doubts.append(PriceDoubt(kind, range(row, row + 1), column, detail, like_split=ratio))

    def _kind_of_move(self, row: int, column: int, price: float, opening: float) -> str:
        if apart(price, opening) < self.limit:
            return doubts.POSSIBLE_SPLIT
        following = self.closes.next_own_row(row, column)
        if following is None:
            return doubts.HELD_BACK
        for change in self.changes_of[column]:
            if row < change.row <= following:
                price, opening = (change.action.opening_price(change.event, own) for own in (price, opening))
        later = self.closes.close(following, column)
        return doubts.LARGE_MOVE if apart(later, price) < self.limit <= apart(later, opening) else doubts.BAD_TICK

    def _watch_hundredfold(self, row: int, column: int, up: bool) -> None:
        start, went_up = self.hundredfold.pop(column, (row, up))
        if went_up == up:
            self.hundredfold[column] = (row, up)
        else:
            detail = f"{row - start} closes are about 100 times too {'high' if went_up else 'low'}"
            self.doubts.append(PriceDoubt(doubts.HUNDREDFOLD, range(start, start + 1), column, detail))

    def _is_confirmed(self, row: int, column: int, price: float) -> bool:
        changes = self.changes_of.get(column)
        if not changes:
            return False
        following = self.closes.next_own_row(row, column)
        sighting = Sighting(price, self.timeline.period(row), self.timeline.period(following) if following else None)
        return any(change.action.confirms(change.event, sighting) for change in changes)
