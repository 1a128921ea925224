"""Differences from a published series."""

from typing import NamedTuple

import numpy as np

from indexcalc.analysis.shared_dates import shared_dates
from indexcalc.model.arrays import Floats, Ints, Mask
from indexcalc.model.periods import Timeline
from indexcalc.model.problems import InputError, Log
from indexcalc.model.result import Result, details
from indexcalc.model.wording import count, first_few


class Reconciliation(NamedTuple):
    timeline: Timeline
    # The result's rows that the official series has too.
    rows: Ints
    ours: Floats
    official: Floats
    tolerance: float
    cause: str | None = None

    @property
    def errors(self) -> Floats:
        return self.ours - self.official

    @property
    def mismatches(self) -> Ints:
        return np.flatnonzero(self.differs_from(self.ours))

    def differs_from(self, levels: Floats, times: float = 1.0) -> Mask:
        """Where the official series is further from these than so many `times` the tolerance."""
        return np.abs(levels - self.official) > times * self.tolerance * (1 + 1e-9) + 1e-13 * np.abs(self.official)


def line_up(result: Result, timeline: Timeline, official: Floats, tolerance: float, log: Log) -> Reconciliation:
    own = details(result).timeline
    if own.frequency == timeline.frequency:
        _, rows, theirs = np.intersect1d(own.ordinals, timeline.ordinals, assume_unique=True, return_indices=True)
        dates = own.take(rows)
    else:
        dates, rows, theirs = shared_dates(own, timeline)
    if not len(rows):
        raise InputError(
            f"no date is in both: the index runs from {own.label(0) or 'its base'} to {own.label(-1) or 'now'},"
            f" and the official series from {timeline.label(0)} to {timeline.label(-1)}"
        )
    for series, shared, lacking in ((timeline, theirs, "the index"), (own, rows, "the official series")):
        alone = [str(series.label(row)) for row in np.setdiff1d(np.arange(shared[0], shared[-1]), shared, True)]
        if alone:
            log.warn(f"{count(len(alone), 'date')} not compared, because {lacking} has no level: {first_few(alone)}")
    return Reconciliation(dates, rows, result.levels[rows], official[theirs], tolerance)
