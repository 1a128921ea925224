"""The figures that a factsheet shows."""

from contextlib import suppress
from typing import NamedTuple

from indexcalc.analysis.concentration import Concentration, concentration
from indexcalc.analysis.inflation import rates
from indexcalc.analysis.returns import drawdowns, period_start
from indexcalc.api.calculation import result_until
from indexcalc.api.views.explaining import Explanation, explain
from indexcalc.api.views.performance import Performance, measure
from indexcalc.api.views.summary import Summary, summarise
from indexcalc.model.arrays import Floats
from indexcalc.model.calculation import Calculation
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError
from indexcalc.model.result import Result, details


class Factsheet(NamedTuple):
    summary: Summary
    performance: Performance
    # Over the last year, or since the base. None for an index that does not split into members' points.
    explanation: Explanation | None
    concentration: Concentration | None
    drawdowns: Floats
    annual_rates: Floats


def factsheet(calculation: Calculation, date: Period | None, benchmark: Result | None = None) -> Factsheet:
    result = result_until(calculation, date)
    timeline, explanation = details(result).timeline, None
    with suppress(InputError):
        period = None if period_start(timeline.calendar(), "1y") is None else "1y"
        explanation = explain(calculation, None, date, period, result)
    return Factsheet(
        summarise(result),
        measure(result, None, None, calculation.log, benchmark=benchmark),
        explanation,
        concentration(result.weights.values()),
        drawdowns(result.levels),
        rates(timeline, result.levels, annual=True),
    )
