"""Compute the indices that another is built on, each once, and hand on what they have to say."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from indexcalc.api.calculation import computed, holdings_in
from indexcalc.api.family import naming
from indexcalc.api.levels import result_of
from indexcalc.derived.blend import with_levels
from indexcalc.derived.calculation import DerivedIndex
from indexcalc.derived.following import Followed, follow
from indexcalc.equity.run.calculation import HoldingsCalculation
from indexcalc.files.linked import baskets_behind, home_of
from indexcalc.model.arrays import Floats
from indexcalc.model.basket import Basket
from indexcalc.model.inputs import Inputs, Link, Upstream
from indexcalc.model.prices import LevelFile
from indexcalc.model.problems import Log, Place, cases_of
from indexcalc.model.result import Result, details
from indexcalc.model.wording import first_few, format_number


def derived_index(inputs: Inputs, log: Log) -> DerivedIndex:
    link = inputs.underlying
    if link is None:
        return DerivedIndex(inputs, log, None, None)
    followed, weights = _followed(link, log), None
    if followed.leaves_out_dividends and link.terms.kind is None:
        log.note(f"the price return of {followed.result.name} is followed; set kind: total or net for its dividends")
    if not isinstance(link.target, Upstream):
        _warn_of_jumps(followed, link.target.table.file, inputs.basket, log)
    elif inputs.forwards and (holdings := holdings_in(link.target.once(computed, link.terms.series)[0])):
        weights = partial(_currency_weights, holdings)
    return DerivedIndex(inputs, log, followed, weights)


def with_components(inputs: Inputs) -> Inputs:
    """A blend, as a stock basket whose prices have its members' levels."""
    log = Log(inputs.warnings, inputs.notes)
    followed = {symbol: _followed(link, log) for symbol, link in inputs.components.items()}
    _note_unknown_dividends(followed, log)
    parent = inputs.parent.once(_as_parent) if inputs.parent else None
    return with_levels(inputs, followed)._replace(parent=parent, warnings=tuple(log.warnings), notes=tuple(log.notes))


def _note_unknown_dividends(followed: Mapping[str, Followed], log: Log) -> None:
    unknown = [symbol for symbol, own in followed.items() if own.kind is None]
    if unknown and any(own.leaves_out_dividends for own in followed.values()):
        log.note(f"no dividends are known for {first_few(unknown)}, so the total and net return have only the others'")


def _as_parent(blend: Inputs) -> Upstream:
    return Upstream(with_components(blend))


def _followed(link: Link, log: Log) -> Followed:
    if not isinstance(link.target, Upstream):
        return follow(_with_its_currency(result_of(link.target, log), link.target), link.terms, log)
    inputs = link.target.inputs
    with naming(inputs.basket.path):
        result = link.target.once(computed, link.terms.series)[1]
    _hand_on(result, inputs, log)
    return follow(result, link.terms, log)


def _with_its_currency(result: Result, file: LevelFile) -> Result:
    codes = file.table.quoted_in.get(file.table.symbols[0], ())
    return replace(result, _details=details(result)._replace(currency=min(codes))) if len(codes) == 1 else result


def _hand_on(result: Result, inputs: Inputs, log: Log) -> None:
    """Each message says once whose it is, and each remedy in which basket to run it."""
    paths, home = tuple(f"{own.basket.path}:" for own in baskets_behind(inputs)), home_of(inputs)

    def placed(text: str) -> Place | None:
        return None if text.startswith(paths) else Place(inputs.basket.path)

    for text in result.warnings:
        cases = [
            case._replace(remedies=tuple(own._replace(basket=own.basket or home) for own in case.remedies))
            for case in cases_of(text)
        ]
        log.warn(str(text), placed(text), cases)
    for text in result.notes:
        log.note(text, placed(text))


def _warn_of_jumps(followed: Followed, file: str, basket: Basket, log: Log) -> None:
    """A file of levels has no ledger to accept one in, so they count."""
    growth, timeline = followed.growth, followed.timeline
    if basket.filter and len(rows := np.flatnonzero((growth >= basket.filter) | (growth * basket.filter <= 1)) + 1):
        cases = [f"{format_number(followed.levels[row])} on {timeline.label(row)}" for row in rows.tolist()]
        log.warn(
            f"the level jumps by a factor of {format_number(basket.filter)} or more, to {first_few(cases, 3)}; correct"
            " it, or if it is right, set filter: off",
            Place(file),
            about=int(timeline.days[rows[-1]]),
        )


def _currency_weights(holdings: HoldingsCalculation, days: Sequence[int]) -> Mapping[str | None, Floats]:
    rows = holdings.timeline.days.searchsorted(days).tolist()
    distinct_rows = sorted(set(rows))
    by_row = dict(zip(distinct_rows, holdings.rosters(distinct_rows, as_next_opens=False)))
    weights: dict[str | None, Floats] = {}
    for position, roster in enumerate(by_row[row] for row in rows):
        for currency, weight in zip(roster.currencies, np.nan_to_num(roster.weights).tolist()):
            weights.setdefault(currency, np.zeros(len(rows)))[position] += weight
    return weights
