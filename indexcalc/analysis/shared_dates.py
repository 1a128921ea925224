"""The dates that two series have in common."""

from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Ints
from indexcalc.model.periods import MONTHS_IN, Timeline, months_of

# A period's last business day is at most so many days before its end.
_LAST_DAYS = 5


class Shared(NamedTuple):
    timeline: Timeline
    own_rows: Ints
    their_rows: Ints


def shared_dates(own: Timeline, theirs: Timeline) -> Shared:
    """Where one has months, quarters or years, the other's last level in each stands for it."""
    sides = [own, theirs]
    if own.frequency != theirs.frequency or "day" not in (own.calendar().frequency, theirs.calendar().frequency):
        sides = [own.calendar(), theirs.calendar()]
    coarsest = max(sides, key=lambda side: MONTHS_IN.get(side.frequency, 0))
    (own_keys, own_rows), (their_keys, their_rows) = (_periods_of(side, coarsest) for side in sides)
    keys, first, second = np.intersect1d(own_keys, their_keys, assume_unique=True, return_indices=True)
    if (own.frequency == "step") != (theirs.frequency == "step"):
        keys, first, second = keys[:0], first[:0], second[:0]
    return Shared(Timeline(coarsest.frequency, keys), own_rows[first], their_rows[second])


def _periods_of(timeline: Timeline, like: Timeline) -> tuple[Ints, Ints]:
    """The ordinals of the periods that it has a level for the end of, and those levels' rows."""
    rows = np.flatnonzero(timeline.dated)
    if timeline.frequency == like.frequency or like.frequency not in MONTHS_IN or not len(rows):
        return timeline.ordinals[rows], rows
    days = timeline.days[rows]
    ordinals = months_of(days) // MONTHS_IN[like.frequency]
    is_last = np.append(np.diff(ordinals) > 0, True) & (Timeline(like.frequency, ordinals).days - days <= _LAST_DAYS)
    return ordinals[is_last], rows[is_last]
