"""What the steps of a day's events mean to someone who holds the shares. The book's `shares` are those held."""

from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.day import Day
from indexcalc.equity.actions.rewind import Rewind
from indexcalc.equity.state.book import Book
from indexcalc.model.arrays import Floats, ratio_or
from indexcalc.model.basket import Basket
from indexcalc.model.problems import InputError, Log
from indexcalc.model.wording import format_number

# Brokers round a quantity to within both of these: so many shares, and such a part of the holding.
_ROUNDED_SHARES = _ROUNDED_PART = 0.001 * (1 + 1e-9)


def held(book: Book, column: int) -> float:
    return float(book.shares[column]) if book.is_member[column] else 0.0


def left_after(holding: float, taken: float) -> float:
    """Taking all of it, but for a broker's rounding, leaves nothing. Below 0 where there is not enough."""
    left = holding - taken
    return 0.0 if taken > 0 and abs(left) <= min(_ROUNDED_SHARES, _ROUNDED_PART * holding) else left


def _hold(book: Book, column: int, quantity: float) -> None:
    book.shares[column] = quantity
    book.in_universe[column] = book.is_member[column] = quantity > 0


class Payment(NamedTuple):
    """What an event pays its holder, in the currency of its company. Below 0 where the holder pays."""

    change: Change
    amount: float


class HolderDay(Day):
    """`costs` are each holding's, in the portfolio's currency, and are changed in place."""

    def __init__(
        self,
        book: Book,
        basket: Basket,
        joining_fx: Floats | None,
        log: Log,
        carrying: bool = False,
        costs: Floats | None = None,
    ) -> None:
        super().__init__(book, basket, joining_fx, log, carrying)
        self.costs = np.zeros(book.size) if costs is None else costs
        self.payments: list[Payment] = []
        # Each column whose shares were multiplied, and by what.
        self.growths: list[tuple[int, float]] = []
        # By column: the part of a leaver's price that is paid in a buyer's shares.
        self._paid_in_shares: dict[int, float] = {}

    def exposure(self, column: int) -> float:
        return held(self.book, column) * self.book.fx[column]

    def grow(self, column: int, shares: float, same_value: float) -> None:
        self.book.shares[column] *= shares
        self.growths.append((column, shares))

    def subscribe(self, change: Change) -> None:
        """Rights are taken up."""
        per_share = (change.event.ratio or 0.0) * (change.event.price or 0.0)
        self._pay(change, -per_share)
        self.costs[change.column] += per_share * self.exposure(change.column)

    def pay_out(self, change: Change) -> None:
        self._pay(change, change.event.amount or 0.0)

    def set_counts(self, change: Change) -> None:
        """A company's shares outstanding are nothing to a holder."""

    def spin_off(self, change: Change, child: int) -> None:
        book, event, parent = self.book, change.event, change.column
        if book.is_member[child] and event.price is None:
            self.refuse_unpriced_child(change, "it is a member already")
        if not book.is_member[child]:
            self.price_child(change, child)
        if event.price is not None:
            self.require_price(change, child)
        handed_out = (event.ratio or 0.0) * (event.price or 0.0)
        self._receive(change, child, float(ratio_or(handed_out, handed_out + book.price[parent])))

    def exchange_shares(self, change: Change) -> float | None:
        """A holder gets the buyer's shares and the cash, whatever the last close was."""
        book, event, buyer = self.book, change.event, change.other
        if buyer is None or not event.ratio:
            return event.amount
        self.take_currency(buyer)
        rest = book.known_price(change.column) - (event.amount or 0.0)
        if not book.priced[buyer] and rest > 0 and book.fx[buyer]:
            # A buyer that is listed only from today on is worth what it replaces.
            book.set_price(buyer, rest * book.fx[change.column] / (event.ratio * book.fx[buyer]))
        self.require_price(change, buyer)
        in_shares = float(ratio_or(event.ratio * book.price[buyer] * book.fx[buyer], book.fx[change.column]))
        price = (event.amount or 0.0) + in_shares
        self._receive(change, buyer, float(ratio_or(in_shares, price, 1.0)))
        self._paid_in_shares[change.column] = in_shares
        return price

    def dismiss(self, change: Change, price: float | None) -> None:
        column = change.column
        leaves_at = self.book.price[column] if price is None else price
        self._pay(change, leaves_at - self._paid_in_shares.pop(column, 0.0))
        self.costs[column] = 0.0
        super().dismiss(change, price)

    def admit(self, change: Change) -> bool:
        """Shares are brought in at the previous close."""
        book, column, event = self.book, change.column, change.event
        if self.is_member(change):
            raise InputError(f"{event.symbol} is a member already on {event.date}; use buy", event.place)
        self.take_currency(column)
        if event.price is not None:
            book.set_price(column, event.price)
        self.require_price(change, column)
        if event.shares is None:
            self.refuse_joiner_without_shares(change)
        book.shares[column] = event.shares
        book.enter(column)
        self.costs[column] = self.exposure(column) * book.known_price(column)
        return True

    def trade(self, change: Change, quantity: float) -> bool:
        book, column, event = self.book, change.column, change.event
        before = held(book, column)
        left = left_after(before, -quantity)
        if left < 0:
            self.wait_if_unpriced_joiner(change)
            raise InputError(
                f"cannot sell {format_number(-quantity)} {event.symbol} on {event.date}: the portfolio holds"
                f" {format_number(before)}; look for a missing purchase or split",
                event.place,
            )
        _hold(book, column, left)
        if quantity < 0:
            self.costs[column] = self.costs[column] * left / before if left else 0.0
        return True

    def _pay(self, change: Change, per_share: float) -> None:
        if amount := per_share * held(self.book, change.column):
            self.payments.append(Payment(change, amount))

    def _receive(self, change: Change, column: int, part_of_cost: float) -> None:
        quantity = (change.event.ratio or 0.0) * held(self.book, change.column)
        self.book.shares[column] = held(self.book, column) + quantity
        self.book.enter(column)
        if part_of_cost:
            self.costs[column] += part_of_cost * self.costs[change.column]
            self.costs[change.column] *= 1 - part_of_cost


class HolderRewind(Rewind):
    def take_back_child(self, change: Change, child: int) -> None:
        self._take_out(change, child, (change.event.ratio or 0.0) * held(self.book, change.column))

    def take_back_payment(self, change: Change, buyer: int) -> None:
        self.take_back_child(change, buyer)

    def take_back_trade(self, change: Change, quantity: float) -> None:
        self._take_out(change, change.column, quantity)

    def _take_out(self, change: Change, column: int, quantity: float) -> None:
        left = left_after(held(self.book, column), quantity)
        if left < 0:
            self.log.error(
                f"this brought more {self.book.labels[column]} than the constituents hold at as_of;"
                " correct the quantity or as_of, or record the sale",
                change.event.place,
            )
        _hold(self.book, column, left)
