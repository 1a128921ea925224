"""A spin-off that a download lists as a split, with the factor by which it has adjusted the earlier closes."""

from collections.abc import Collection, Sequence

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.catalogue import split_factor
from indexcalc.equity.prepare.adjusted.evidence import SAME_EVENT_DAYS
from indexcalc.model.events import Event
from indexcalc.model.problems import Log, Place
from indexcalc.model.wording import format_number


def _may_be_spinoff(split: Event) -> bool:
    """A company splits its shares by wholes, halves, thirds or quarters."""
    factor = split_factor(split)
    return factor > 1 and all(abs(factor * parts - round(factor * parts)) > 2e-3 for parts in (3, 4))


def without_spinoff_factors(changes: Sequence[Change], downloaded: Collection[Place | None], log: Log) -> list[Change]:
    """Such a split has turned the closes back, and gives the holder no shares. `downloaded` are the splits' rows."""
    spinoffs, kept = [change for change in changes if change.event.action == "spinoff"], []
    for change in changes:
        event = change.event
        days = (own.event.day for own in spinoffs if own.column == change.column)
        is_factor = event.place in downloaded and _may_be_spinoff(event)
        if not (is_factor and any(abs(day - event.day) <= SAME_EVENT_DAYS for day in days)):
            kept.append(change)
            continue
        split = f"{event.symbol}'s split of {format_number(split_factor(event))}"
        if change.in_constituents:
            # The constituents have been carried back through it, so it has to bring them forward again.
            kept.append(change)
            remedy = "list the holdings as they were before it, with that date as as_of"
            log.warn(f"{split} may be its spin-off, which then counts twice; {remedy}", event.place, about=event.day)
        else:
            log.note(f"{split} is taken as its spin-off, and adds no shares", event.place)
    return kept
