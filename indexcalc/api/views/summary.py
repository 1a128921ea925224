"""An index at its last date: what `compute` and the factsheet show."""

from typing import TYPE_CHECKING, NamedTuple

from indexcalc.analysis.returns import PERIODS, growth, standard_returns
from indexcalc.model.arrays import Floats
from indexcalc.model.result import Result, details, from_the_base, method_of

if TYPE_CHECKING:
    from indexcalc.analysis.money_weighted import MoneyWeighted

Returns = dict[str, float | None]


class Summary(NamedTuple):
    result: Result
    # By kind of return ("price", "total", "net"), for those that differ.
    returns: dict[str, Returns]
    # Since the level before, in points and as a fraction.
    change: float | None
    change_rate: float | None
    money_weighted: "MoneyWeighted | None" = None


def kinds_of(result: Result) -> dict[str, Floats]:
    """The level, and the total and net return where they say something more."""
    kinds = {"price": result.levels}
    for kind, series in (("total", result.total_returns), ("net", result.net_returns)):
        if (abs(series - list(kinds.values())[-1]) > 0).any():
            kinds[kind] = series
    return kinds


def summarise(result: Result) -> Summary:
    whole = from_the_base(result)
    extra, levels = details(whole), whole.levels
    timeline = extra.timeline.calendar() if method_of(result).consumer else extra.timeline
    returns = {
        kind: standard_returns(timeline, series) if extra.has_base else dict.fromkeys(PERIODS)
        for kind, series in kinds_of(whole).items()
    }
    before = len(levels) - 2 if len(levels) > 1 else None
    if method_of(result).consumer and before is not None:
        from indexcalc.analysis.inflation import previous_rows

        before, year_ago = (int(previous_rows(timeline, annual)[-1]) for annual in (False, True))
        before = before if before >= 0 else None
        returns["price"]["1y"] = growth(levels, year_ago if year_ago >= 0 else None)
    change = None if before is None else float(levels[-1] - levels[before])
    return Summary(result, returns, change, growth(levels, before), money_weighted_of(result))


def money_weighted_of(result: Result) -> "MoneyWeighted | None":
    flows = details(result).cash_flows
    if flows is None:
        return None
    from indexcalc.analysis.money_weighted import money_weighted

    return money_weighted(flows)
