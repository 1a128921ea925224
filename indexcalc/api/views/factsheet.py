"""The figures that a factsheet shows."""

from collections import Counter, defaultdict
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from indexcalc.analysis.concentration import Concentration, concentration
from indexcalc.analysis.inflation import rates
from indexcalc.analysis.returns import drawdowns, period_start
from indexcalc.analysis.shared_dates import shared_dates
from indexcalc.api.calculation import result_until
from indexcalc.api.views.explaining import Explanation, explain
from indexcalc.api.views.performance import Performance, measure
from indexcalc.api.views.summary import Summary, summarise
from indexcalc.model.arrays import Floats
from indexcalc.model.calculation import Calculation
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError
from indexcalc.model.result import Result, details


class Group(NamedTuple):
    # None for cash, and the members that have no group.
    name: str | None
    # At the last date.
    members: int
    weight: float
    # Over the explanation's period, including those of members that have left.
    points: float


class Factsheet(NamedTuple):
    summary: Summary
    performance: Performance
    # Over the last year, or since the base. None for an index that does not split into members' points.
    explanation: Explanation | None
    concentration: Concentration | None
    drawdowns: Floats
    annual_rates: Floats
    # The weightiest first. Empty if no member has a group.
    groups: list[Group]
    # One for each of the index's levels, and NaN on a date that the benchmark lacks.
    rebased_benchmark: Floats | None


def factsheet(calculation: Calculation, date: Period | None, benchmark: Result | None = None) -> Factsheet:
    result = result_until(calculation, date)
    timeline, explanation = details(result).timeline, None
    with suppress(InputError):
        period = None if period_start(timeline.calendar(), "1y") is None else "1y"
        explanation = explain(calculation, None, date, period, result)
    performance = measure(result, None, None, calculation.log, benchmark=benchmark)
    return Factsheet(
        summarise(result),
        performance,
        explanation,
        concentration(result.weights.values()),
        drawdowns(result.levels),
        rates(timeline, result.levels, annual=True),
        _groups(result, explanation),
        _rebased(performance, benchmark, timeline.size) if benchmark else None,
    )


def _groups(result: Result, explanation: Explanation | None) -> list[Group]:
    extra = details(result)
    sizes = Counter(member.group or None for member in extra.members)
    if not any(sizes):
        return []
    weights: dict[str | None, float] = defaultdict(float)
    for member in extra.members:
        weights[member.group or None] += np.nan if member.weight is None else member.weight
    if (flows := extra.cash_flows) and flows.cash and flows.value > 0:
        weights[None] += flows.cash / flows.value
    points: dict[str | None, float] = defaultdict(float)
    if explanation:
        for part in explanation.members:
            points[part.group or None] += part.points
    groups = [Group(name, sizes[name], weights[name], points[name]) for name in weights | points]
    return sorted(groups, key=lambda group: -group.weight)


def _rebased(performance: Performance, benchmark: Result, size: int) -> Floats | None:
    """It starts from the index's level on the first date that they share."""
    against = performance.benchmark
    if against is None or against.total is None:
        return None
    shared = shared_dates(performance.timeline, details(benchmark).timeline)
    # Both end on the same date, but a portfolio's returns may start before or after its first level.
    rows = shared.own_rows + size - performance.timeline.size
    rebased = np.full(size, np.nan)
    rebased[rows[rows >= 0]] = (against.levels * against.own_levels[0] / against.levels[0])[rows >= 0]
    return rebased
