"""Rows that say something new about a company, and move no price."""

from indexcalc.equity.actions.action import Action, Change, Sighting
from indexcalc.equity.actions.day import Day
from indexcalc.model.events import Event
from indexcalc.model.methods import WEIGHTS
from indexcalc.model.wording import format_number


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
            changes.append(f"float to {format_number(100 * event.free_float)}%")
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
        if not day.basket.method.takes_weights:
            day.log.note("weight events are left out: they apply to the weights method alone")
            return False
        day.require_in_universe(change)
        day.reweighted[change.column] = change.event
        return True


class Accept(Action):
    name = "accept"
    takes = ("price",)
    at_close = accepts = True

    def confirms(self, event: Event, sighting: Sighting) -> bool:
        """It covers the last close on or before its date."""
        is_last = sighting.following is None or event.day < sighting.following.first_day
        is_meant = event.price is None or sighting.is_at(event.price)
        return is_last and event.day >= sighting.period.first_day and is_meant
