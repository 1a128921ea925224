"""The steps that actions are made of, and what one day's steps have done so far.

An index and a portfolio each say in a subclass what the abstract steps mean to them.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from math import isnan
from typing import NoReturn

from indexcalc.equity.actions.action import Change
from indexcalc.equity.state.book import Book
from indexcalc.equity.state.listing import Listing
from indexcalc.model.arrays import Floats
from indexcalc.model.basket import Basket
from indexcalc.model.events import Event
from indexcalc.model.problems import InputError, Log
from indexcalc.model.wording import format_number


class NoPrice(InputError):
    """A joiner or a child has no price yet, which may still come if the event is pending."""


class Day(ABC):
    """`joining_fx` has the book's rates for the currencies that hold from this day on, where there are any.

    `carrying` marks events before the base date, which change members and shares but no level.
    """

    def __init__(self, book: Book, basket: Basket, joining_fx: Floats | None, log: Log, carrying: bool = False) -> None:
        self.book, self.basket, self.joining_fx, self.log, self.carrying = book, basket, joining_fx, log, carrying
        # By column: the gain or loss on each member that leaves at another price than its close.
        self.gains_on_leavers: dict[int, float] = {}
        self.values_of_leavers: dict[int, float] = {}
        # Each special dividend, with what the members' holding of it is worth.
        self.paid_out: list[tuple[Change, float]] = []
        # Each change of basis: a column, and its new price ÷ its old one.
        self.price_factors: list[tuple[int, float]] = []
        self.reweighted: dict[int, Event] = {}

    def apply(self, change: Change) -> str:
        """Returns the event's part of the divisor's reason, which is empty if it bears on no member."""
        return change.action.describe(change.event) if change.action.apply(self, change) else ""

    def is_member(self, change: Change) -> bool:
        return bool(self.book.is_member[change.column])

    def move_price(self, change: Change) -> float:
        """Put the previous close on the new basis. Returns it as it was, or NaN if there is none."""
        book, column, event = self.book, change.column, change.event
        before = book.known_price(column)
        if isnan(before):
            return before
        after = change.action.opening_price(event, before)
        # Only a price that the row itself states can be 0.
        if after <= 0 and after < before and after != event.price:
            if not book.in_universe[column]:
                return before
            # A child that has joined at 0 may yet get its price.
            error = InputError if before else NoPrice
            raise error(
                f"{event.symbol}'s {event.action} of {event.date} takes {format_number(before - after)} from a price of"
                f" {format_number(before)}; check the figures and their currency",
                event.place,
            )
        book.price[column] = after
        if before > 0:
            self.price_factors.append((column, after / before))
        return before

    def pay_out(self, change: Change) -> None:
        if self.is_member(change):
            self.paid_out.append((change, (change.event.amount or 0.0) * self.exposure(change.column)))

    def relabel(self, change: Change) -> None:
        book, symbol = self.book, change.event.other or ""
        if book.in_universe[change.column] and symbol in book.labels:
            namesakes = (column for column, label in enumerate(book.labels) if label == symbol)
            if any(book.in_universe[column] for column in namesakes if column != change.column):
                raise InputError(
                    f"{symbol} is a member already; record a merger, or check the symbol", change.event.place
                )
        book.labels[change.column] = symbol

    def dismiss(self, change: Change, price: float | None) -> None:
        """Take a company out, at a price of its own or else at its close."""
        column = change.column
        if price is not None and self.is_member(change):
            at_stake = self.stake(column)
            gain = at_stake * (price - self.book.price[column])
            self.values_of_leavers[column] = at_stake * self.book.price[column]
            self.gains_on_leavers[column] = self.gains_on_leavers.get(column, 0.0) + gain
        self.book.drop(column)

    def stake(self, column: int) -> float:
        """The exposure on which a leaver's gain or loss falls."""
        return self.exposure(column)

    def take_currency(self, column: int) -> None:
        """A company that comes in does so in the currency that it has from this day on."""
        if self.joining_fx is not None:
            self.book.fx[column] = self.joining_fx[column]

    def require_in_universe(self, change: Change) -> None:
        event = change.event
        if not self.book.in_universe[change.column]:
            self.wait_if_unpriced_joiner(change)
            raise InputError(
                f"{event.symbol} is not a member on {event.date}, so {event.action} cannot apply;"
                " check the symbol and the date",
                event.place,
            )

    def wait_if_unpriced_joiner(self, change: Change) -> None:
        """A row that needs its company to be in has to wait with the one that brings it in."""
        event, joiners = change.event, self.book.unpriced_joiners
        if change.column not in joiners:
            return
        if change.action.leaves:
            joiners.remove(change.column)
        raise NoPrice(
            f"{event.symbol}'s {event.action} of {event.date} follows a row that lacks its price;"
            " add its closes to the prices",
            event.place,
        )

    def require_price(self, change: Change, column: int) -> None:
        if not self.carrying and not self.book.known_price(column) > 0:
            self.book.unpriced_joiners.add(column)
            remedy = "add its closes to the prices" + (", or give the event a price" if change.action.joins else "")
            raise NoPrice(
                f"{self.book.labels[column]} has no price before {change.event.date}; {remedy}", change.event.place
            )

    def refuse_joiner_without_shares(self, change: Change) -> NoReturn:
        event = change.event
        raise InputError(f"{event.symbol} cannot join without its number of shares; give shares", event.place)

    def refuse_unpriced_child(self, change: Change, cause: str) -> NoReturn:
        raise InputError(f"the spin-off of {change.event.other} needs its price, because {cause}", change.event.place)

    def price_child(self, change: Change, child: int) -> None:
        """Give a child that was out until now the price that its row states in the parent's currency."""
        self.take_currency(child)
        fx = self.book.fx
        self.book.set_price(child, (change.event.price or 0.0) * (fx[change.column] / fx[child] if fx[child] else 1.0))

    @abstractmethod
    def exposure(self, column: int) -> float:
        """What a rise of 1 in a member's price adds to the value, in the index currency."""

    @abstractmethod
    def grow(self, column: int, shares: float, same_value: float) -> None:
        """Multiply a company's shares. `same_value` is the factor that would keep a holding's value as it was."""

    @abstractmethod
    def set_counts(self, change: Change) -> None:
        """Take a company's new shares outstanding and float."""

    @abstractmethod
    def spin_off(self, change: Change, child: int) -> None:
        """Hand out a child's shares, once the parent's price is on the new basis."""

    @abstractmethod
    def exchange_shares(self, change: Change) -> float | None:
        """Take what a buyer pays for a company. Returns the price that it then leaves at, or None for its close."""

    @abstractmethod
    def admit(self, change: Change) -> bool:
        """Bring a company in. Returns whether it may become a member today."""

    @abstractmethod
    def trade(self, change: Change, quantity: float) -> bool:
        """Buy shares, or with a negative quantity sell them. Returns whether anything was traded."""

    def take_listing(self, listing: Listing) -> list[str]:
        """Take one date of dated constituents, which only an index has. Returns its part of the divisor's reason."""
        raise NotImplementedError

    def subscribe(self, change: Change) -> None:  # noqa: B027
        """Pay for the new shares of a rights issue, before they are handed out."""

    def settle(self) -> None:  # noqa: B027
        """Do what has to wait until all of the day's events are in."""

    def finish(self) -> None:  # noqa: B027
        """Do what comes after a rebalance."""


def opening_and_trades(changes: Iterable[Change]) -> tuple[list[Change], list[Change]]:
    """One day's events, and its trades. Purchases come first: brokers list trades newest first as often as not."""
    opening: list[Change] = []
    trades: list[Change] = []
    for change in changes:
        (trades if change.action.direction else opening).append(change)
    return opening, sorted(trades, key=lambda change: -change.action.direction)
