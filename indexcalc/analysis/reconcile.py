"""Differences from a published series, and what the pattern says about their cause."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Floats, Ints, ratio_or
from indexcalc.model.periods import Timeline
from indexcalc.model.problems import InputError, Log
from indexcalc.model.result import Result, details, method_of
from indexcalc.model.wording import count, first_few, format_number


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
        return np.flatnonzero(np.abs(self.errors) > self.tolerance * (1 + 1e-9) + 1e-13 * np.abs(self.official))


def line_up(result: Result, timeline: Timeline, official: Floats, tolerance: float, log: Log) -> Reconciliation:
    own = details(result).timeline
    if own.frequency != timeline.frequency:
        own, timeline = own.calendar(), timeline.calendar()
    _, rows, theirs = np.intersect1d(own.ordinals, timeline.ordinals, assume_unique=True, return_indices=True)
    if own.frequency != timeline.frequency or not len(rows):
        raise InputError(
            f"no date is in both: the index runs from {own.label(0) or 'its base'} to {own.label(-1) or 'now'},"
            f" and the official series from {timeline.label(0)} to {timeline.label(-1)}"
        )
    for series, shared, lacking in ((timeline, theirs, "the index"), (own, rows, "the official series")):
        alone = [str(series.label(row)) for row in np.setdiff1d(np.arange(shared[0], shared[-1]), shared, True)]
        if alone:
            log.warn(f"{count(len(alone), 'date')} not compared, because {lacking} has no level: {first_few(alone)}")
    return Reconciliation(own.take(rows), rows, result.levels[rows], official[theirs], tolerance)


def likely_cause(
    found: Reconciliation, result: Result, points: Mapping[str, float], weights: Mapping[str, float]
) -> str | None:
    """`points` are the members' contributions to the step onto the first mismatch, and `weights` theirs before it."""
    first = int(found.mismatches[0])
    date, extra = found.timeline.label(first), details(result)
    ratios = ratio_or(found.ours, found.official, np.nan)
    for name, series in (("total", result.total_returns), ("net", result.net_returns)):
        if (np.abs(series[found.rows] - found.official) <= found.tolerance).all():
            return f"the official series is the {name} return"
    if first == 0:
        if len(ratios) > 1 and (np.abs(found.ours / ratios[0] - found.official) <= 2 * found.tolerance).all():
            return f"every level is {format_number(ratios[0])} times the official one; check base_value or divisor"
        return "the first level differs; check the members, and base_value or divisor"
    doubts = [f"{f.symbol} ({f.kind}: {f.detail})" for f in extra.findings if f.date == date and f.symbol]
    if doubts:
        return f"a doubtful price on that date: {first_few(doubts, 3)}"
    if method_of(result).is_derived:
        return "check the underlying's level and kind on that date, and any rate's lag and basis"
    return _cause_in_members(found, result, points, weights)


def _cause_in_members(
    found: Reconciliation, result: Result, points: Mapping[str, float], weights: Mapping[str, float]
) -> str:
    first = int(found.mismatches[0])
    date, error, extra = found.timeline.label(first), found.errors[first], details(result)
    # Of those that moved the index far enough, a missing event shows as the largest move of the member's own price.
    suspects = [symbol for symbol, own in points.items() if own / error > 0.5 and weights.get(symbol)]
    culprit = max(suspects, key=lambda symbol: abs(points[symbol]) / weights[symbol], default=None)
    hint = f"{culprit} moved the index by {points[culprit]:+,.2f} points that day" if culprit else ""
    if first + 1 < len(found.ours) and first + 1 not in found.mismatches:
        return "the levels agree again on the next date, so a price is wrong on this one" + (hint and f"; {hint}")
    events = [change.reason for change in extra.divisor_history[1:] if change.date == date]
    if events:
        return f"the divisor changed on that date ({events[0]}); check the terms, and whether an event is missing"
    if culprit:
        return f"{hint}, enough to explain the difference, so the ledger may lack an event for it"
    if abs(error) > 3 * found.tolerance:
        return "the difference starts on that date and stays, so the ledger may lack an event or a rebalance"
    return "the difference builds up slowly, as from rounded weights, share counts or prices"
