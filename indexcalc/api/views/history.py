"""A series between two dates."""

from dataclasses import replace
from typing import NamedTuple

from indexcalc.analysis.inflation import annual_averages, rates
from indexcalc.analysis.spans import rows_within
from indexcalc.model.arrays import Floats
from indexcalc.model.periods import Period, Timeline
from indexcalc.model.problems import Log
from indexcalc.model.result import Result, details, method_of


class History(NamedTuple):
    result: Result
    timeline: Timeline
    columns: dict[str, Floats]
    # The first of these rows that is provisional.
    provisional_from: int | None


def history(result: Result, start: Period | None, end: Period | None) -> History:
    extra, levels = details(result), result.levels
    if method_of(result).consumer:
        change, annual = (100 * rates(extra.timeline, levels, annual) for annual in (False, True))
        columns = {"level": levels, "change_pct": change, "annual_pct": annual}
    else:
        returns = {"total_return": result.total_returns, "net_return": result.net_returns}
        columns = {"level": levels, "divisor": result.divisors, **returns}
        columns |= {name: values for name, values in extra.terms.items() if name == "exposure_pct"}
    rows = rows_within(extra.timeline, start, end)
    held = extra.provisional_from
    provisional = None if held is None or held >= rows.stop else max(held - rows.start, 0)
    return History(result, extra.timeline.take(rows), {name: own[rows] for name, own in columns.items()}, provisional)


def by_year(result: Result, log: Log) -> Result:
    """Annual averages in place of the series."""
    extra = details(result)
    timeline, levels = annual_averages(extra.timeline, result.levels, log)
    gross, net = (
        annual_averages(extra.timeline, series, log)[1] for series in (result.total_returns, result.net_returns)
    )
    extra = extra._replace(timeline=timeline, rule=f"{extra.rule}, annual averages", provisional_from=None, terms={})
    return replace(
        result, levels=levels, divisors=levels * float("nan"), total_returns=gross, net_returns=net, _details=extra
    )
