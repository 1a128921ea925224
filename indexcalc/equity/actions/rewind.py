"""The steps that take events back, to find the members and shares of a date before `as_of`."""

from collections.abc import Callable, Sequence
from math import isnan

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.day import opening_and_trades
from indexcalc.equity.actions.pairing import pair_up
from indexcalc.equity.state.book import Book
from indexcalc.model.basket import Basket
from indexcalc.model.problems import Log


def prices_met(changes: Sequence[Change], close_of: Callable[[int], float]) -> list[float]:
    """For each of one day's events, its company's previous close on the basis of the rows above it."""
    prices: dict[int, float] = {}
    met = []
    for change in changes:
        price = prices[change.column] if change.column in prices else close_of(change.column)
        met.append(price)
        prices[change.column] = change.action.opening_price(change.event, price)
    return met


class Rewind:
    """As it stands, this is for an index. A portfolio has its own child and trade steps."""

    def __init__(self, book: Book, basket: Basket, log: Log) -> None:
        self.book, self.basket, self.log = book, basket, log
        self.counts_matter = basket.method.holds_counts or basket.needs_shares
        # By column: the target that a leaver of the day in hand passed on to its joiner.
        self._passed_on: dict[int, float] = {}
        # That day's leavers whose rows state the weight that they had.
        self._weighted_leavers: list[Change] = []

    def undo_day(self, changes: Sequence[Change]) -> None:
        opening, trades = opening_and_trades(changes)
        self._passed_on = self._targets_passed_on(opening)
        self._weighted_leavers = []
        for change in reversed(trades):
            change.action.undo(self, change)
        for change, price in reversed(list(zip(opening, prices_met(opening, self.book.known_price)))):
            if not isnan(price):
                self.book.price[change.column] = price
            change.action.undo(self, change)
        if self._weighted_leavers and self.basket.method.takes_weights:
            self._make_room_for_leavers()

    def take_back_joiner(self, change: Change) -> None:
        event = change.event
        if not self.book.in_universe[change.column]:
            self.log.error(
                f"{event.symbol} joined on {event.date} but is not among {self._the_constituents};"
                " list it, or correct as_of",
                event.place,
            )
        self.book.drop(change.column)

    def bring_back(self, change: Change) -> bool:
        """Returns whether the leaver has all that the method needs."""
        book, column, event = self.book, change.column, change.event
        if book.in_universe[column]:
            self.log.error(
                f"{event.symbol} left on {event.date} but is among {self._the_constituents};"
                " delete it there, or correct as_of",
                event.place,
            )
        book.enter(column)
        if event.shares is not None:
            book.shares[column] = event.shares
        if event.free_float is not None:
            book.free_float[column] = event.free_float
        if event.factor is not None:
            book.factor[column] = event.factor
        book.target[column] = self._passed_on.get(column, 0.0) if event.weight is None else event.weight
        if event.weight is not None:
            self._weighted_leavers.append(change)
        lacking = self._lacking_field(column)
        if lacking:
            self.log.error(
                f"{event.symbol} was a member until {event.date}, before as_of; give this row the {lacking} it had",
                event.place,
            )
        return not lacking

    def take_back_payment(self, change: Change, buyer: int) -> None:
        """The shares that a buyer issued for the company that has just been brought back."""
        if self.counts_matter and self.book.in_universe[buyer]:
            self.book.shares[buyer] -= (change.event.ratio or 0.0) * self.book.shares[change.column]

    def take_back_child(self, change: Change, child: int) -> None:
        if change.action.joiner(change.event):
            self.book.target[change.column] += self.book.target[child]
            self.book.drop(child)

    def take_back_trade(self, change: Change, quantity: float) -> None:
        """An index makes no trades."""

    @property
    def _the_constituents(self) -> str:
        return f"the constituents, which describe {self.basket.as_of or self.basket.own_base_date}"

    def _lacking_field(self, column: int) -> str | None:
        if self.counts_matter and isnan(self.book.shares[column]):
            return "shares"
        return "weight" if self.basket.method.takes_weights and not self.book.target[column] else None

    def _make_room_for_leavers(self) -> None:
        """A stated weight is a share of the whole index, so the other members had the rest pro rata."""
        target, last = self.book.target, self._weighted_leavers[0].event
        columns = [change.column for change in self._weighted_leavers]
        stated = target[columns]
        target[columns] = 0.0
        if target.any() and stated.sum() >= 1:
            self.log.error(
                f"the weights of the leavers of {last.date} leave nothing for the other members;"
                " give each its share of the index, such as 5%",
                last.place,
            )
        elif target.any():
            target *= (1 - stated.sum()) / target.sum()
        target[columns] = stated

    def _targets_passed_on(self, changes: Sequence[Change]) -> dict[int, float]:
        joiners = [change for change in changes if change.action.joins]
        leavers = [change for change in changes if change.action.leaves]
        pairs = pair_up(joiners, leavers, [leaver.event.shares != 0 for leaver in leavers])
        return {leavers[left].column: self.book.target[joiners[joined].column] for joined, left in pairs.items()}
