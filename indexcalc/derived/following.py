"""The one series of a result that another index follows."""

from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Floats, ratio_or
from indexcalc.model.derived import Underlying
from indexcalc.model.periods import Timeline
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.result import Result, details, method_of, series_by_kind


class Followed(NamedTuple):
    result: Result
    timeline: Timeline
    levels: Floats
    # None where the result has only its levels.
    kind: str | None
    currency: str | None

    @property
    def growth(self) -> Floats:
        """On each day after the first. A level of 0 stays so, and moves nothing."""
        return ratio_or(self.levels[1:], self.levels[:-1], 1.0)

    @property
    def provisional_day(self) -> int | None:
        extra = details(self.result)
        return None if extra.provisional_from is None else int(extra.timeline.days[extra.provisional_from])

    @property
    def leaves_out_dividends(self) -> bool:
        return self.kind == "price" and bool((self.result.total_returns > self.result.levels).any())


def follow(result: Result, terms: Underlying, log: Log) -> Followed:
    extra, place = details(result), terms.source.place
    if terms.currency and extra.currency not in (None, terms.currency):
        words = f"{result.name} is in {extra.currency}, not {terms.currency}"
        raise InputError(f"{words}; delete currency here, or convert it with method: currency", place)
    kind, levels = _series(result, terms)
    # A snapshot's own prices come before its dates, and have none.
    rows = np.flatnonzero(extra.timeline.dated if extra.timeline.dated.any() else np.ones(len(levels)))
    if len(rows) < len(levels):
        log.note(f"{result.name} is followed from its first date, {extra.timeline.label(int(rows[0]))}", place)
    timeline, levels = extra.timeline.take(rows), levels[rows]
    if len(faults := np.flatnonzero(np.isnan(levels) | np.append((levels[:-1] == 0) & (levels[1:] > 0), False))):
        date = timeline.label(int(faults[0]))
        words = f"{result.name} has no {kind or 'index'} level above 0 on {date}; correct that row"
        raise InputError(words, Place(terms.source.path))
    return Followed(result, timeline, levels, kind, terms.currency or extra.currency)


def _series(result: Result, terms: Underlying) -> tuple[str | None, Floats]:
    kind, own_kind = terms.kind, kind_of_levels(result)
    series = series_by_kind(result)
    if own_kind and kind in (None, own_kind):
        return own_kind, result.levels
    if not own_kind and kind in (None, "price"):
        return None if np.isnan(result.total_returns).all() else "price", result.levels
    if kind and not own_kind and not np.isnan(series[kind]).all():
        return kind, series[kind]
    remedy = f"they are a {own_kind} return, so" if own_kind else "if they are one already,"
    raise InputError(
        f"{result.name} has no {kind} return beside its levels; {remedy} leave kind out", terms.source.place
    )


def kind_of_levels(result: Result) -> str | None:
    """Where they have income in them."""
    extra, method = details(result), method_of(result)
    if extra.chain:
        return extra.chain[0].kind if extra.chain[0].kind != "price" else None
    return "total" if extra.holds_dividends or method.is_derived else None
