"""The record that says everything about one action of the ledger."""

from typing import TYPE_CHECKING, NamedTuple

from indexcalc.model.events import Event
from indexcalc.model.periods import Period

if TYPE_CHECKING:
    from indexcalc.equity.actions.day import Day
    from indexcalc.equity.actions.rewind import Rewind


class Change(NamedTuple):
    """An event that has found its place: its row of the price table, and its companies' columns."""

    row: int
    action: "Action"
    event: Event
    column: int
    other: int | None
    # Whether the constituents describe the index after it.
    in_constituents: bool
    # One unit of the company's currency, in that of the other company.
    other_rate: float = 1.0
    # What the row's amount and price were multiplied by, to be in the company's currency.
    money_rate: float = 1.0


class Sighting(NamedTuple):
    """A doubtful close, with its period and that of the company's next one."""

    price: float
    period: Period
    following: Period | None

    def is_at(self, price: float) -> bool:
        return price == self.price or abs(price - self.price) < 0.001 * min(price, self.price)


class Action:
    """An action states what differs from these defaults, which describe one that changes nothing."""

    name: str
    # Other words for it in a ledger, without case or punctuation.
    spellings: tuple[str, ...] = ()
    # Its fields: all of `needs`, at least one of `needs_one_of`, and any of `takes`.
    needs: tuple[str, ...] = ()
    needs_one_of: tuple[str, ...] = ()
    takes: tuple[str, ...] = ()
    # The only method that it is for, if there is one.
    only_for: str | None = None
    # Whether it is about its date's close. The others take effect as their day opens.
    at_close: bool = False
    # Whether it has an `opening_price`.
    moves_price: bool = False
    # Whether it pays its `amount` a share, and whether that is income: reinvested, and not taken off the price.
    pays_out: bool = False
    is_income: bool = False
    # Whether a row that stands twice counts twice, where that is rarely meant.
    is_cumulative: bool = False
    # Whether its company joins or leaves, and whether its `shares` and `float` are that company's from then on.
    joins: bool = False
    leaves: bool = False
    sets_counts: bool = False
    # Whether its company leaves by ceasing to exist.
    dissolves: bool = False
    # Whether `other` is its company's new symbol.
    renames: bool = False
    # Whether it vouches for its company's price as it stands, be that a large move or a gap.
    accepts: bool = False
    # Whether it is an error for a company that is no member. Other actions pass over such a one.
    needs_member: bool = False
    # 1 for a purchase and -1 for a sale.
    direction: int = 0
    # For a row that is only money, and needs no symbol: 1 if that comes to a portfolio, and -1 if it leaves.
    money_direction: int = 0
    # Whether what it moves comes from the portfolio's owner or goes back there, and so is no gain or loss.
    is_transfer: bool = False

    def opening_price(self, event: Event, price: float) -> float:
        """The previous close on the new basis."""
        return price

    def split_factor(self, event: Event) -> float:
        """New shares for each old one, given for nothing. Vendors adjust their closes by it."""
        return 1.0

    def growth(self, event: Event, price: float) -> float:
        """What it multiplies a number of shares by. `price` is the previous close, or NaN."""
        return self.split_factor(event)

    def child_price(self, event: Event) -> float | None:
        """Where `other` is a new company: what a share of it is worth until it has a close."""
        return None

    def joiner(self, event: Event) -> str | None:
        """The company that it brings into an index."""
        return event.company if self.joins else None

    def confirms(self, event: Event, sighting: Sighting) -> bool:
        """Whether it vouches for a doubtful close of its company."""
        return False

    def describe(self, event: Event) -> str:
        """What happened, as a divisor's reason has it."""
        return f"{event.symbol} {self.name}"

    def apply(self, day: "Day", change: Change) -> bool:
        """Change the book through the day's steps. Returns whether that bears on a member."""
        if not self.moves_price:
            return False
        before = day.move_price(change)
        growth = self.growth(change.event, before)
        if growth != 1:
            day.grow(change.column, growth, growth)
        return day.is_member(change)

    def undo(self, rewind: "Rewind", change: Change) -> None:
        """Take it out of the members and their counts, to find those of an earlier date."""
        rewind.book.shares[change.column] /= self.growth(change.event, rewind.book.known_price(change.column))
