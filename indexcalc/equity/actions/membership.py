"""Companies that join and leave."""

from indexcalc.equity.actions.action import Action, Change, Sighting
from indexcalc.equity.actions.day import Day
from indexcalc.equity.actions.rewind import Rewind
from indexcalc.model.events import Event
from indexcalc.model.wording import format_number


class Add(Action):
    name = "add"
    spellings = ("addition",)
    takes = ("shares", "float", "weight", "price", "factor")
    moves_price = joins = sets_counts = True

    def opening_price(self, event: Event, price: float) -> float:
        return price if event.price is None else event.price

    def describe(self, event: Event) -> str:
        return f"{event.symbol} added"

    def apply(self, day: Day, change: Change) -> bool:
        return day.admit(change)

    def undo(self, rewind: Rewind, change: Change) -> None:
        rewind.take_back_joiner(change)


class Remove(Action):
    """Its shares, float and weight say what the leaver had, for a base date before `as_of`."""

    name = "remove"
    spellings = ("removal", "delete")
    takes = ("price", "shares", "float", "weight", "factor")
    leaves = needs_member = True

    def confirms(self, event: Event, sighting: Sighting) -> bool:
        """Leaving at about the price of the last close before it shows that the close was real."""
        is_last = sighting.following is None or event.day <= sighting.following.last_day
        return (
            is_last and event.day > sighting.period.last_day and event.price is not None and sighting.is_at(event.price)
        )

    def describe(self, event: Event) -> str:
        return f"{event.symbol} removed" + ("" if event.price is None else f" at {format_number(event.price)}")

    def apply(self, day: Day, change: Change) -> bool:
        day.require_in_universe(change)
        was_member = day.is_member(change)
        day.dismiss(change, change.event.price)
        return was_member

    def undo(self, rewind: Rewind, change: Change) -> None:
        rewind.bring_back(change)


class Merger(Action):
    """`other` buys the company, for `ratio` of its own shares and `amount` in cash."""

    name = "merger"
    takes = ("other", "ratio", "amount", "shares", "float", "weight")
    leaves = dissolves = True

    def describe(self, event: Event) -> str:
        return f"{event.symbol} taken over" + (f" by {event.other}" if event.other else "")

    def apply(self, day: Day, change: Change) -> bool:
        was_member = day.is_member(change)
        if day.book.in_universe[change.column]:
            day.dismiss(change, day.exchange_shares(change))
        return was_member

    def undo(self, rewind: Rewind, change: Change) -> None:
        event = change.event
        if event.shares == 0 or rewind.book.in_universe[change.column]:
            return
        if event.shares is None and not rewind.counts_matter:
            words = f"{event.symbol} is taken as a member until its merger; give the row shares of 0 if it was none"
            rewind.log.warn(words, event.place)
        if rewind.bring_back(change) and change.other is not None and event.ratio:
            rewind.take_back_payment(change, change.other)
