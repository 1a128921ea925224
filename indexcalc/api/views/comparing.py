"""One basket under several methods, or several series from a common start."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.analysis.concentration import Concentration, concentration
from indexcalc.analysis.returns import growth
from indexcalc.analysis.spans import span
from indexcalc.api.calculation import calculate
from indexcalc.api.series import load_series
from indexcalc.api.views.kinds import as_kind
from indexcalc.api.views.summary import kinds_of
from indexcalc.files.basket.reader import read_basket
from indexcalc.files.linked import Links, files_behind
from indexcalc.model.arrays import Floats, last_until, ratio_or
from indexcalc.model.basket import Basket
from indexcalc.model.inputs import Inputs
from indexcalc.model.methods import LEVELS, METHODS, Method
from indexcalc.model.periods import Period, Timeline
from indexcalc.model.problems import InputError, Log
from indexcalc.model.result import Details, Result, details, from_the_base, levels_only
from indexcalc.model.wording import first_few

_FORMULAS = ("laspeyres", "paasche", "fisher", "tornqvist", "jevons")


class Contender(NamedTuple):
    result: Result
    # What tells it from the others: its method, formula or name.
    label: str
    timeline: Timeline
    # 100 at the start.
    rebased: Floats
    level: float
    change: float | None
    concentration: Concentration | None


class Comparison(NamedTuple):
    contenders: list[Contender]
    one_basket: bool
    files: list[str]
    kind: str = "price"


def compare_methods(
    path: str, overrides: Mapping[str, str], start: Period | None, end: Period | None, kind: str, log: Log
) -> Comparison:
    inputs = Links().inputs(read_basket(path, overrides, log, any_method=True), log)
    own = inputs.basket
    if inputs.underlying:
        return _beside_its_underlying(inputs, start, end, kind, log)
    contenders = []
    for label, basket in _variants(inputs).items():
        try:
            calculation = calculate(inputs._replace(basket=basket))
            first, last = span(calculation.timeline, start, end, log)
            result = as_kind(calculation.result(last), kind)
        except InputError as error:
            if basket is own:
                raise
            log.note(f"{label} is left out: {error.problems[0].message}")
            continue
        log.absorb(result.warnings, result.notes)
        result = result if start else from_the_base(result)
        contenders.append(_contender(result, label, first, len(result.levels) - 1, result.level))
    return Comparison(contenders, True, files_behind(inputs), kind)


def _beside_its_underlying(inputs: Inputs, start: Period | None, end: Period | None, kind: str, log: Log) -> Comparison:
    """A derived index has no other method to be shown under."""
    calculation = calculate(inputs)
    first, last = span(calculation.timeline, start, end, log)
    result = as_kind(calculation.result(last), kind)
    log.absorb(result.warnings, result.notes)
    stage, days = details(result).chain[0], details(result).timeline.days
    rows = slice(stage.row_on(days[0]), stage.row_on(days[-1]) + 1)
    extra = Details(stage.timeline.take(rows), stage.decimals)
    underlying = levels_only(stage.name, METHODS.get(stage.method, LEVELS), stage.levels[rows], extra, log)
    return Comparison(
        [_contender(own, own.name, first, last) for own in (result, underlying)], False, files_behind(inputs)
    )


def _variants(inputs: Inputs) -> dict[str, Basket]:
    own = inputs.basket
    if own.method.consumer:
        by_formula = not (inputs.weights or inputs.groups or own.measure == "value") and (
            any(table.quantities is not None for table in inputs.prices)
            or any(member.base_quantity is not None for member in own.constituents or ())
        )
        variants = {
            name: own._replace(formula=name, window=None, splice=None, trim=None) for name in _FORMULAS if by_formula
        }
        return variants | {own.formula or ("laspeyres" if by_formula else "cpi"): own}
    if own.derivation or inputs.account or (own.method.traded and not own.constituents):
        return {own.method.name: own}
    weighted = any(member.weight is not None for member in own.constituents or ())
    others = [
        m for m in METHODS.values() if m.kind == "stocks" and not m.is_geometric and (weighted or m.needs != "weight")
    ]
    variants = {method.name: _under(method, own) for method in others}
    return variants | {own.method.name: own}


def _under(method: Method, basket: Basket) -> Basket:
    """A divisor belongs to one method, and a cap to those that set weights."""
    basket = basket._replace(method=method, divisor=None, weight_by=basket.weight_by if method.takes_weights else None)
    return basket if method.sets_weights else basket._replace(cap=None, group_cap=None, floor=None)


def compare_series(
    paths: Sequence[str], overrides: Mapping[str, str], start: Period | None, end: Period | None, kind: str, log: Log
) -> Comparison:
    results, files = [], []
    for path in paths:
        said = Log()
        result, read = load_series(path, overrides, None, said)
        log.absorb(said.warnings, said.notes, prefix=f"{result.name}: ")
        results.append(as_kind(result, kind, log))
        files += read
    timelines = [details(result).timeline for result in results]
    if all(timeline.has_calendar(0) for timeline in timelines):
        first_day = max([*(int(t.days[0]) for t in timelines), *([_start_day(start)] if start else [])])
        last_day = min([*(int(t.days[-1]) for t in timelines), *([end.last_day] if end else [])])
        if first_day > last_day:
            raise InputError("the series have no dates in common; compare ones that overlap")
        spans = [[last_until(t.days, day) for day in (first_day, last_day)] for t in timelines]
        _warn_of_uneven_ends(results, spans, first_day, last_day, log)
    else:
        log.note("not every series has dates, so each runs from its own base")
        spans = [list(span(timeline, start, end, log)) for timeline in timelines]
    names = [result.name for result in results]
    labels = [name if names.count(name) == 1 else path for name, path in zip(names, paths)]
    contenders = [_contender(result, label, *rows) for result, label, rows in zip(results, labels, spans)]
    if kind == "price":
        _remark_on_dividends(contenders, spans, log)
    return Comparison(contenders, False, files, kind)


def _remark_on_dividends(contenders: list[Contender], spans: list[list[int]], log: Log) -> None:
    """The levels that are compared leave dividends out, unless a vendor has put them in."""
    totals = [own.label for own in contenders if details(own.result).holds_dividends]
    if totals and len(totals) < len(contenders):
        log.note(f"{first_few(totals)} is a total return, with dividends in it, and the others may not be")
    with_dividends = [
        f"{own.label} {100 * total:+.2f}%"
        for own, rows in zip(contenders, spans)
        if own.result.method == LEVELS.name
        and "total" in kinds_of(own.result)
        and (total := growth(own.result.total_returns, *rows)) is not None
    ]
    if with_dividends:
        log.note(
            f"prices are compared; the total return, with dividends, is {', '.join(with_dividends)}; see --kind total"
        )


def _start_day(start: Period) -> int:
    return start.ordinal if start.frequency == "day" else start.first_day - 1


def _warn_of_uneven_ends(
    results: list[Result], spans: list[list[int]], first_day: int, last_day: int, log: Log
) -> None:
    for result, rows in zip(results, spans):
        timeline = details(result).timeline
        for row, day in zip(rows, (first_day, last_day)):
            if day - timeline.days[row] > 7:
                log.warn(f"{result.name} has no level for {Period('day', day)}; that of {timeline.label(row)} is used")


def _contender(result: Result, label: str, first: int, last: int, level: float | None = None) -> Contender:
    rows, extra = slice(first, last + 1), details(result)
    rebased = 100 * ratio_or(result.levels[rows], result.levels[first], np.nan)
    change = growth(result.levels, first, last) if extra.has_base else None
    # Weights are those of the last date, so they belong only to a span that ends there.
    spread = concentration(result.weights.values()) if last == len(result.levels) - 1 else None
    return Contender(
        result,
        label,
        extra.timeline.take(rows),
        rebased,
        float(rebased[-1]) if level is None else level,
        change,
        spread,
    )
