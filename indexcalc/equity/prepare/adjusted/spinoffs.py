"""A spin-off that a download lists as a split, with the factor by which it has adjusted the earlier closes."""

from collections.abc import Sequence

from indexcalc.equity.actions.catalogue import split_factor
from indexcalc.equity.prepare.adjusted.evidence import SAME_EVENT_DAYS
from indexcalc.model.events import Event, Ledger
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Log
from indexcalc.model.wording import format_number


def without_spinoff_factors(ledger: Ledger, prices: Sequence[PriceTable], log: Log) -> Ledger:
    """Such a split has served to turn the closes back, and gives no shares."""
    spinoffs = [event for event in ledger.events if event.action == "spinoff"]
    if not spinoffs:
        return ledger
    downloaded = {split.place for table in prices if table.events for split in table.events.events}
    kept = []
    for event in ledger.events:
        days = (own.day for own in spinoffs if own.company == event.company)
        is_factor = event.place in downloaded and _may_be_spinoff(event)
        if is_factor and any(abs(day - event.day) <= SAME_EVENT_DAYS for day in days):
            split = f"{event.symbol}'s split of {format_number(split_factor(event))}"
            log.note(f"{split} is taken as its spin-off, and adds no shares", event.place)
        else:
            kept.append(event)
    return ledger._replace(events=tuple(kept))


def _may_be_spinoff(split: Event) -> bool:
    """A company splits its shares by wholes, halves, thirds or quarters."""
    factor = split_factor(split)
    return factor > 1 and all(abs(factor * parts - round(factor * parts)) > 2e-3 for parts in (3, 4))
