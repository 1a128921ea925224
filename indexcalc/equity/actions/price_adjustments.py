"""What a company does to its own shares, which puts the previous close on a new basis."""

from math import isnan

from indexcalc.equity.actions.action import Action, Change
from indexcalc.equity.actions.day import Day
from indexcalc.equity.actions.rewind import Rewind
from indexcalc.model.events import Event, ratio_text
from indexcalc.model.wording import format_number

# A ledger's word for a split that must not multiply the shares.
REVERSE_SPLIT = "reversesplit"


class Split(Action):
    name = "split"
    spellings: tuple[str, ...] = ("stocksplit", REVERSE_SPLIT)
    needs = ("ratio",)
    moves_price = is_cumulative = True

    def split_factor(self, event: Event) -> float:
        return event.ratio or 1.0

    def opening_price(self, event: Event, price: float) -> float:
        return price / self.split_factor(event)

    def describe(self, event: Event) -> str:
        factor = self.split_factor(event)
        return f"{event.symbol} {'split' if factor >= 1 else 'reverse split'} {ratio_text(factor)}"


class Bonus(Split):
    name = "bonus"
    spellings = ("bonusissue",)

    def split_factor(self, event: Event) -> float:
        return 1 + (event.ratio or 0.0)

    def describe(self, event: Event) -> str:
        return f"{event.symbol} bonus issue {ratio_text(event.ratio or 1.0)}"


class Dividend(Action):
    """It changes no price and no holding. There may be very many, so `run.income` pays them in bulk."""

    name = "dividend"
    spellings = ("cashdividend", "div")
    needs_one_of = ("amount", "total")
    takes = ("amount", "total", "shares", "fee", "tax")
    pays_out = is_income = is_cumulative = True


class SpecialDividend(Action):
    name = "special-dividend"
    needs = ("amount",)
    moves_price = pays_out = is_cumulative = True

    def opening_price(self, event: Event, price: float) -> float:
        return price - (event.amount or 0.0)

    def describe(self, event: Event) -> str:
        return f"{event.symbol} special dividend of {format_number(event.amount or 0.0)}"

    def apply(self, day: Day, change: Change) -> bool:
        day.move_price(change)
        day.pay_out(change)
        return day.is_member(change)


class Rights(Action):
    name = "rights"
    spellings = ("rightsissue",)
    needs = ("ratio", "price")
    moves_price = is_cumulative = True

    def growth(self, event: Event, price: float) -> float:
        return 1.0 if (event.price or 0.0) >= price else 1 + (event.ratio or 0.0)

    def opening_price(self, event: Event, price: float) -> float:
        new, cost = event.ratio or 0.0, event.price or 0.0
        return price if cost >= price else (price + new * cost) / (1 + new)

    def describe(self, event: Event) -> str:
        return f"{event.symbol} rights issue {ratio_text(event.ratio or 1.0)} at {format_number(event.price or 0.0)}"

    def apply(self, day: Day, change: Change) -> bool:
        event = change.event
        before = day.move_price(change)
        growth = self.growth(event, before)
        if growth == 1:
            if day.is_member(change):
                words = f"{event.symbol}'s rights of {event.date} cost no less than the share, so nothing changes"
                day.log.note(words, event.place)
            return False
        day.subscribe(change)
        day.grow(change.column, growth, growth if isnan(before) else before / self.opening_price(event, before))
        return day.is_member(change)


class Spinoff(Action):
    """With a price, the child is taken off the parent's. Without, it joins at 0 and makes up for the parent's fall."""

    name = "spinoff"
    needs = ("other", "ratio")
    takes = ("price",)
    moves_price = is_cumulative = True

    def opening_price(self, event: Event, price: float) -> float:
        return price - (event.ratio or 0.0) * (event.price or 0.0)

    def child_price(self, event: Event) -> float:
        return event.price or 0.0

    def joiner(self, event: Event) -> str | None:
        return event.other_company if event.price is None else None

    def describe(self, event: Event) -> str:
        how = ", which joined at 0" if event.price is None else f" at {format_number(event.price)}"
        return f"{event.symbol} spun off {event.other} {ratio_text(event.ratio or 1.0)}{how}"

    def apply(self, day: Day, change: Change) -> bool:
        day.move_price(change)
        if day.book.in_universe[change.column] and change.other is not None:
            day.spin_off(change, change.other)
        return day.is_member(change)

    def undo(self, rewind: Rewind, change: Change) -> None:
        if rewind.book.in_universe[change.column] and change.other is not None:
            rewind.take_back_child(change, change.other)


class Reprice(Action):
    name = "reprice"
    needs = ("price",)
    moves_price = True

    def opening_price(self, event: Event, price: float) -> float:
        return price if event.price is None else event.price

    def describe(self, event: Event) -> str:
        return f"{event.symbol} repriced at {format_number(event.price or 0.0)}"
