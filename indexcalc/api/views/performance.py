"""Returns and risk between two dates."""

from typing import NamedTuple

from indexcalc.analysis import returns
from indexcalc.analysis.benchmark import Against
from indexcalc.analysis.inflation import price_levels_at
from indexcalc.analysis.money_weighted import MoneyWeighted
from indexcalc.analysis.shared_dates import shared_dates
from indexcalc.analysis.spans import span
from indexcalc.api.views.kinds import as_kind, series_of
from indexcalc.api.views.summary import Returns, kinds_of, money_weighted_of
from indexcalc.derived.following import kind_of_levels
from indexcalc.model.arrays import Floats
from indexcalc.model.methods import LEVELS
from indexcalc.model.periods import Period, Timeline
from indexcalc.model.problems import InputError, Log
from indexcalc.model.result import Result, details, from_the_base, method_of
from indexcalc.model.wording import count


class Measures(NamedTuple):
    total: float | None
    annual: float | None
    volatility: float | None
    drawdown: returns.Drawdown
    periods: Returns


class Performance(NamedTuple):
    result: Result
    timeline: Timeline
    levels: Floats
    # The headline kind first.
    kinds: dict[str, Measures]
    periods_a_year: float | None
    years: list[returns.Year]
    money_weighted: MoneyWeighted | None
    benchmark: Against | None = None


def measure(
    result: Result,
    start: Period | None,
    end: Period | None,
    log: Log,
    kind: str = "price",
    cpi: Result | None = None,
    benchmark: Result | None = None,
) -> Performance:
    """`kind` is the headline: "price", "total" or "net". With `cpi`, a "real" kind is the headline after inflation."""
    result = result if start else from_the_base(result)
    whole = _timeline_of(result)
    first, last = span(whole, start, end, log)
    invested = details(result).first_invested
    first = invested if start is None and invested < last else first
    rows, timeline = slice(first, last + 1), whole.take(slice(first, last + 1))
    own_kind = kind_of_levels(result)
    if details(result).holds_dividends and kind == "price":
        kind = "total"
    # Beside a benchmark, the kind may be there only to pick the benchmark's series.
    headline = as_kind(result, kind, log if benchmark else None).levels
    has_one_kind = own_kind or series_of(result, kind) is None
    kinds = {}
    for name, series in ({kind: headline} | ({} if has_one_kind else kinds_of(result))).items():
        # Standard periods end at the last date, and may reach back before --from.
        periods = returns.standard_returns(whole.take(slice(last + 1)), series[: last + 1])
        kinds[name] = _measures(timeline, series[rows], periods)
    if cpi:
        real = headline[rows] / price_levels_at(details(cpi).timeline, cpi.levels, timeline, log)
        periods = returns.standard_returns(timeline, real)
        kinds["real"] = _measures(timeline, real, periods | ({"since_base": None} if first > invested else {}))
    money = money_weighted_of(result) if first <= invested and last == whole.size - 1 else None
    years = returns.by_month(timeline, headline[rows])
    found = Performance(result, timeline, headline[rows], kinds, returns.periods_a_year(timeline), years, money)
    # A derived index's one series is its "price", whatever kind of return it follows.
    compared = own_kind if own_kind and kind == "price" else kind
    return found._replace(benchmark=_against(found, compared, benchmark, log)) if benchmark else found


def _against(own: Performance, kind: str, benchmark: Result, log: Log) -> Against:
    """The benchmark's return of the same kind, where it has one."""
    theirs, timeline = details(benchmark), own.timeline
    shared = shared_dates(timeline, theirs.timeline)
    if shared.timeline.size < 2:
        extents = [f"{own.label(0) or 'a base'} to {own.label(-1) or 'now'}" for own in (timeline, theirs.timeline)]
        words = f"the index runs from {extents[0]}, and {benchmark.name} from {extents[1]}"
        raise InputError(f"a benchmark needs two dates in common: {words}; give one that overlaps")
    if (shared.own_rows[0], shared.own_rows[-1]) != (0, timeline.size - 1):
        span = f"{shared.timeline.label(0)} to {shared.timeline.label(-1)}"
        remedy = "give a longer one, or in `returns`, set --from and --to to those"
        log.warn(f"{benchmark.name} is compared only from {span}, which they share; {remedy}")
    elif lacking := timeline.size - shared.timeline.size:
        log.note(f"{benchmark.name} has no level for {count(lacking, 'date')} of the index, so those are passed over")
    if len({details(own.result).currency, theirs.currency} - {None}) > 1:
        log.warn(f"{benchmark.name} is in {theirs.currency}, and the index is not; convert it with method: currency")
    # Cash has no price return that could be given in its place.
    if (theirs.holds_dividends or theirs.chain) and (their_kind := kind_of_levels(benchmark)) and kind == "price":
        remedy = f"give a price index, or in `returns`, --kind {their_kind}"
        log.warn(f"{benchmark.name} is a {their_kind} return, and the index's price return is compared; {remedy}")
    levels = as_kind(benchmark, kind, log).levels
    return Against(benchmark.name, shared.timeline, own.levels[shared.own_rows], levels[shared.their_rows])


def _timeline_of(result: Result) -> Timeline:
    timeline = details(result).timeline
    if method_of(result).consumer:
        return timeline.calendar()
    # A file of levels does not say what it holds, but no market closes on the first of every third month.
    if method_of(result) is LEVELS and timeline.calendar().frequency == "quarter" and timeline.is_on_firsts:
        return timeline.as_periods()
    return timeline.for_lookup()


def _measures(timeline: Timeline, levels: Floats, periods: Returns) -> Measures:
    return Measures(
        returns.growth(levels, 0),
        returns.compound_rate(timeline, levels),
        returns.volatility(timeline, levels),
        returns.largest_drawdown(timeline, levels),
        periods,
    )
