"""Who moved the index."""

from collections import defaultdict
from typing import NamedTuple

from indexcalc.analysis.returns import period_start
from indexcalc.analysis.spans import span
from indexcalc.api.calculation import holdings_in
from indexcalc.model.calculation import Calculation
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError
from indexcalc.model.result import Contribution, Opening, Result, details, from_the_base


class Explanation(NamedTuple):
    # Up to the last date explained.
    result: Result
    first: int
    members: list[Contribution]
    groups: list[Contribution]
    # For a single day: how it opened.
    opening: Opening | None = None

    @property
    def start_level(self) -> float:
        return float(self.result.levels[self.first])


def explain(
    calculation: Calculation,
    start: Period | None,
    end: Period | None,
    period: str | None = None,
    result: Result | None = None,
) -> Explanation:
    """`period` is a standard one, such as "1d" or "1y", that ends at `end`. `result` is the series to there."""
    timeline = calculation.timeline
    first, last = span(timeline, start, end, calculation.log)
    if period:
        ending = timeline.take(slice(last + 1))
        found = last - 1 if period == "1d" and last else period_start(ending.calendar(), period)
        if found is None:
            raise InputError(f"the series has no level {period} before {timeline.label(last) or 'now'}; give --from")
        first = found
    result = result or calculation.result(last)
    is_from_base = start is None and period in (None, "since_base") and details(result).earlier_base is not None
    members = calculation.contributions(-1 if is_from_base else first, last)
    totals: dict[str | None, float] = defaultdict(float)
    for member in members:
        totals[member.group] += member.points
    groups = [Contribution(group or "(no group)", points) for group, points in totals.items()] if any(totals) else []
    holdings = holdings_in(calculation) if last - first == 1 and not is_from_base and details(result).members else None
    opening = holdings.opening_of(last) if holdings else None
    return Explanation(from_the_base(result) if is_from_base else result, first, members, groups, opening)
