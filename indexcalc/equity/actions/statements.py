"""Rows that say something new about a company, and move no price."""

from indexcalc.equity.actions.action import Action, Change, Sighting
from indexcalc.equity.actions.day import Day
from indexcalc.equity.actions.rewind import Rewind
from indexcalc.model.events import Event
from indexcalc.model.methods import PRICE, WEIGHTS
from indexcalc.model.wording import format_number, percent_text


class Shares(Action):
    name = "shares"
    spellings = ("float",)
    needs_one_of = takes = ("shares", "float")
    sets_counts = True

    def describe(self, event: Event) -> str:
        changes = []
        if event.shares is not None:
            changes.append(f"shares to {format_number(event.shares)}")
        if event.free_float is not None:
            changes.append(f"float to {percent_text(event.free_float)}")
        return f"{event.symbol} {' and '.join(changes)}"

    def apply(self, day: Day, change: Change) -> bool:
        day.set_counts(change)
        return day.basket.method.counts_shares and day.is_member(change)


class Rename(Action):
    """`prepare.companies` has made the two symbols one company, so only its label is left to change."""

    name = "rename"
    needs = ("other",)
    renames = True

    def describe(self, event: Event) -> str:
        return f"{event.symbol} renamed {event.other}"

    def apply(self, day: Day, change: Change) -> bool:
        day.relabel(change)
        return day.is_member(change)


class Weight(Action):
    name = "weight"
    needs = ("weight",)
    only_for = WEIGHTS.name
    needs_member = True

    def describe(self, event: Event) -> str:
        return f"{event.symbol} reweighted"

    def apply(self, day: Day, change: Change) -> bool:
        if day.basket.parent:
            return False
        if not day.basket.method.takes_weights:
            day.log.note("weight events are left out: they apply to the weights method alone")
            return False
        if day.basket.weight_by:
            day.log.warn("weight events are left out, because weight_by sets the weights", change.event.place)
            return False
        day.require_in_universe(change)
        day.reweighted[change.column] = change.event
        return True


class Factor(Action):
    name = "factor"
    needs = ("factor",)
    only_for = PRICE.name

    def describe(self, event: Event) -> str:
        return f"{event.symbol} factor to {format_number(event.factor or 0.0)}"

    def apply(self, day: Day, change: Change) -> bool:
        day.book.factor[change.column] = change.event.factor or 0.0
        return day.basket.method.takes_factors and day.is_member(change)

    def undo(self, rewind: Rewind, change: Change) -> None:
        if rewind.basket.method.takes_factors and rewind.book.in_universe[change.column]:
            rewind.log.warn(
                f"{change.event.symbol}'s factor before this row is unknown, so that of as_of holds from the base date;"
                " set as_of to the base date, and give the constituents their first factors",
                change.event.place,
            )


class Accept(Action):
    name = "accept"
    takes = ("price",)
    at_close = accepts = True

    def confirms(self, event: Event, sighting: Sighting) -> bool:
        """It covers the last close on or before its date."""
        is_last = sighting.following is None or event.day < sighting.following.first_day
        is_meant = event.price is None or sighting.is_at(event.price)
        return is_last and event.day >= sighting.period.first_day and is_meant
