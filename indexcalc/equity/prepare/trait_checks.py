"""Joiners and leavers whose currency or group is missing, where that bears on the level."""

from collections.abc import Sequence

from indexcalc.equity.actions.action import Change
from indexcalc.model.basket import Basket
from indexcalc.model.dated import Dated
from indexcalc.model.problems import Log
from indexcalc.model.wording import first_few, spelt_two_ways


def warn_of_leavers_currencies(basket: Basket, leavers: Sequence[Change], log: Log) -> None:
    """Nothing but its row says what currency a member had that left between the base date and `as_of`."""
    for event in (change.event for change in leavers):
        if event.shares == 0:
            continue
        if not event.currency:
            words = f"{event.symbol} left before as_of with no currency and is taken in {basket.default_currency}"
            log.warn(f"{words}; give its row one", event.place)
        elif event.amount or event.price:
            log.note(f"{event.symbol}'s closes are taken in {event.currency}, like the money on its row", event.place)


def check_groups(groups: Dated, joiners: Sequence[Change], log: Log) -> None:
    if twins := spelt_two_ways(group for group in groups.distinct() if group):
        log.warn(f"{first_few(twins)} are capped as separate groups; use one spelling if they are one")
    for event in (change.event for change in joiners):
        if event.group is None:
            log.error(f"{event.symbol} needs a group for group_cap; give its row one", event.place)


def warn_of_joiners_without_currency(basket: Basket, joiners: Sequence[Change], log: Log) -> None:
    if unplaced := [change.event.symbol for change in joiners if not change.event.currency]:
        words = f"{first_few(unplaced)} joined with no currency and is taken in {basket.default_currency}"
        log.warn(f"{words}; give its row one")
