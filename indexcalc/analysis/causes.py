"""What the differences from a published series say about their cause. One is named only if all of them fit it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.analysis.reconcile import Reconciliation
from indexcalc.analysis.returns import years_between
from indexcalc.model.arrays import Floats, ratio_or
from indexcalc.model.result import Result, details, method_of, series_by_kind
from indexcalc.model.wording import count, first_few, format_number

# As parts of the level: the most that rounded inputs explain, and the range of an index's dividends in a year.
_ROUNDING, _LEAST_YIELD, _MOST_YIELD = 1e-4, 0.002, 0.15
# The most that one date's dividends are, as a part of the level.
_LARGEST_DIVIDEND = 0.03
# A member's own move is no sign of an event below this.
_NOTABLE_MOVE = 0.04
# A jump is so many times the usual change in the difference. A wrong price lasts for so many dates at most.
_JUMP, _LONGEST_SLIP = 5, 3


class Suspect(NamedTuple):
    symbol: str
    points: float
    # The same as a part of the level, and of its own value.
    part: float
    move: float


def likely_cause(found: Reconciliation, result: Result, kind: str, suspects: Sequence[Suspect]) -> str:
    """`kind` is the one that was compared."""
    pattern = _Pattern(found, result, suspects)
    return (
        pattern.another_kind(kind)
        or pattern.another_scale()
        or pattern.other_dates()
        or pattern.wrong_prices()
        or pattern.rounding()
        or pattern.dividends(kind)
        or pattern.a_jump()
        or pattern.a_drift()
        or "none fits all the differences; start with the first date"
    )


class _Pattern:
    def __init__(self, found: Reconciliation, result: Result, suspects: Sequence[Suspect]) -> None:
        self.found, self.result, self.suspects = found, result, suspects
        self.first = int(found.mismatches[0])
        self.date = found.timeline.label(self.first)
        # Ours over the official level, less 1, and its change onto each date.
        self.gaps = ratio_or(found.ours, found.official, 1.0) - 1
        self.steps = np.diff(self.gaps, prepend=0.0)
        self.noise = 2 * ratio_or(found.tolerance, found.official) + 1e-12

    def another_kind(self, kind: str) -> str | None:
        result, found = self.result, self.found
        for name, series in series_by_kind(result).items():
            theirs = series[found.rows]
            if name != kind and not np.isnan(theirs).any() and self._fits(theirs) and not self._fits(found.ours):
                return f"the official series is the {name} return; give --kind {name}"
        return None

    def another_scale(self) -> str | None:
        if self.first > 0:
            return None
        if len(self.gaps) > 1 and self._fits(self.found.ours):
            ratio = format_number(1 + self.gaps[0])
            return f"every level is {ratio} times the official one; check base_value or divisor"
        if abs(self.gaps).max() < _ROUNDING:
            return None
        return "the first level differs; check the members, and base_value or divisor"

    def other_dates(self) -> str | None:
        ours, official = self.found.ours, self.found.official
        for words, differences in (("later", ours[:-1] - official[1:]), ("earlier", ours[1:] - official[:-1])):
            if len(differences) > 2 and np.abs(differences).max() <= self.found.tolerance:
                return f"the official series has each level one date {words}; check the dates of the prices"
        return None

    def wrong_prices(self) -> str | None:
        """The levels part for a date or two, by far more than they otherwise differ, and meet again."""
        wrong = self.found.differs_from(self.found.ours)
        runs = np.diff(np.flatnonzero(np.diff(wrong, prepend=False, append=False)))[::2]
        is_brief = runs.max() <= _LONGEST_SLIP and (len(runs) == 1 or wrong.mean() < 0.2) and not wrong[-1]
        if not (is_brief and abs(self.gaps[self.first]) > _JUMP * np.abs(self.gaps[~wrong]).max()):
            return None
        others = f", as on {count(len(runs) - 1, 'later occasion')}" if len(runs) > 1 else ""
        hint = self._doubts() or self._culprit()
        return f"the levels agree again soon after, so a price is wrong on this date{others}" + (hint and f"; {hint}")

    def rounding(self) -> str | None:
        if np.abs(self.gaps).max() > _ROUNDING or self._doubts() or (self._is_a_jump() and self._event()):
            return None
        most = f"{100 * np.abs(self.gaps).max():.2g}%"
        return f"no difference is above {most} of the level, as from rounded weights, share counts or prices"

    def dividends(self, kind: str) -> str | None:
        """One series only ever gains on the other, in several steps, and at the pace of a yield."""
        moves = self.steps[np.abs(self.steps) > self.noise]
        pace = abs(self.gaps[-1]) / max(years_between(self.found.timeline) or 0.0, 0.25)
        is_steady = len(moves) >= 3 or (len(self.gaps) > 20 and not len(moves))
        goes_one_way = (moves * self.gaps[-1] > 0).all()
        if not (is_steady and goes_one_way and pace < _MOST_YIELD) or np.abs(self.steps).max() > _LARGEST_DIVIDEND:
            return None
        if method_of(self.result).is_derived or method_of(self.result).consumer or pace < _LEAST_YIELD:
            return None
        if self.gaps[-1] > 0:
            return "the official series only ever falls behind, so it may be after a fee or tax"
        lacking = "it may be a total return; record the dividends, and give --kind total"
        return f"the official series only ever gains, so {lacking if kind == 'price' else 'dividends may be missing'}"

    def a_jump(self) -> str | None:
        if not self._is_a_jump():
            return None
        later = int((np.abs(self.steps[self.first + 1 :]) > abs(self.steps[self.first]) / 2).sum())
        again = f"; the difference jumps again on {count(later, 'later date')}" if later else ""
        if doubts := self._doubts():
            return doubts + again
        if method_of(self.result).is_derived:
            return f"the difference starts on that date and stays; check the underlying's level there{again}"
        if event := self._event():
            return f"the divisor changed on that date ({event}); check its terms, and for a missing event{again}"
        if culprit := self._culprit():
            return f"{culprit}, enough to explain the difference, so the ledger may lack an event for it{again}"
        return f"the difference starts on that date and stays, so the ledger may lack an event{again}"

    def a_drift(self) -> str | None:
        later = np.abs(self.steps[self.first :])
        if len(later) < 3 or later.max() > 2 * _JUMP * np.median(later):
            return None
        if method_of(self.result).is_derived:
            return "the difference changes on most dates; check the underlying's kind, and any rate, lag and basis"
        return "the difference changes on most dates, as when weights differ; check them, and for a missing rebalance"

    def _fits(self, levels: Floats) -> bool:
        """Whether they move as the official ones do: within the tolerance, or far more nearly than ours."""
        scaled = levels * ratio_or(self.found.official[0], levels[0])
        is_nearer = np.abs(scaled - self.found.official).max() < np.abs(self.found.errors).max() / 20
        return not self.found.differs_from(scaled, times=2).any() or bool(is_nearer and self.first > 0)

    def _is_a_jump(self) -> bool:
        """The difference opens at once, and is still there on the next dates."""
        step, after = self.steps[self.first], self.gaps[self.first : self.first + 5] - self.gaps[max(self.first - 1, 0)]
        others = np.abs(self.steps[self.first + 1 :]) if self.first + 1 < len(self.steps) else np.abs(self.steps[:-1])
        return self.first > 0 and abs(step) > _JUMP * np.median(others) and bool((after / step > 0.5).all())

    def _doubts(self) -> str:
        findings = details(self.result).findings
        doubts = [
            f"{own.symbol} ({own.kind}: {own.detail})" for own in findings if own.date == self.date and own.symbol
        ]
        return f"a doubtful price on that date: {first_few(doubts, 3)}" if doubts else ""

    def _event(self) -> str:
        return next((own.reason for own in details(self.result).divisor_history[1:] if own.date == self.date), "")

    def _culprit(self) -> str:
        """A member whose move is unusual, and of the size of the difference."""
        step = self.steps[self.first]
        fitting = [own for own in self.suspects if abs(own.move) >= _NOTABLE_MOVE and 0.5 < own.part / step < 2]
        culprit = max(fitting, key=lambda own: abs(own.move), default=None)
        return f"{culprit.symbol} moved the index by {culprit.points:+,.2f} points that day" if culprit else ""
