"""Component indices under baskets of weights, each linked on in the period before it begins."""

from typing import NamedTuple

import numpy as np

from indexcalc.cpi.means import arithmetic
from indexcalc.cpi.series import Series
from indexcalc.cpi.spans import mean_prices, note_pricing
from indexcalc.model.arrays import Floats, last_until, ratio_or
from indexcalc.model.periods import MONTHS_IN, Period, Timeline, period_holding
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Case, InputError, Log, Place
from indexcalc.model.weights import Weights
from indexcalc.model.wording import count, first_few, suggestion


class Link(NamedTuple):
    """How one period is measured."""

    # The row of its weights, the row that it is compared with, and the rows whose mean prices the weights.
    basket: int
    row: int
    priced_in: slice


def linked_index(table: PriceTable, weights: Weights, base: int, priced_in: slice | None, log: Log) -> Series:
    """`table` has the weights' items, and reaches back before the row `base`, for the period that it is linked to.

    Without `priced_in`, weights are priced where they are linked. A weight below 0 takes an item out of a total.
    """
    links = _links(table, weights, base, priced_in)
    prices, stated = table.closes.copy(), np.nan_to_num(weights.table.closes)
    levels, parts = np.ones(len(prices)), np.zeros(prices.shape)
    quantities, imputed = dict[int, Floats](), []
    for row, link in links.items():
        if link.basket not in quantities:
            quantities[link.basket] = _quantities(table.with_closes(prices), weights, link, log)
        costed = quantities[link.basket]
        day, items = table.timeline.period(row).last_day, np.flatnonzero(costed)
        gaps = _impute(table, prices, row, link.row, costed)
        imputed += [Case(day, f"{table.symbols[item]} in {table.timeline.label(row)}") for item in gaps]
        then = prices[link.row, items]
        change = arithmetic(prices[row, items] / then, costed[items] * then) * levels[link.row]
        levels[row], parts[row] = levels[link.row] + change.sum(), parts[link.row]
        parts[row, items] += change
    if imputed:
        named = first_few([case.words for case in imputed])
        log.warn(f"{count(len(imputed), 'missing component')} moved with the others: {named}", about=imputed[-1].day)
    if (levels <= 0).any():
        date = table.timeline.label(int((levels <= 0).argmax()))
        raise InputError(f"nothing is left of the total in {date}; check that it holds these items", Place(table.file))
    # A base that is itself a link has the weights that begin after it.
    first = next(iter(links.values())).basket if links else len(stated) - 1
    return Series(
        table.with_closes(prices),
        levels,
        _rule(table.timeline, weights, list(links.values()), log),
        lambda row: stated[links[row].basket if row in links else first],
        parts,
        lambda row: quantities[links[row].basket],
    ).starting(base)


def weighted_components(table: PriceTable, weights: PriceTable, is_whole: bool, log: Log) -> PriceTable:
    """`is_whole` says that the weights are all that there are."""
    spare = sorted(set(table.symbols).difference(weights.symbols))
    for item in sorted(set(weights.symbols).difference(table.symbols)):
        log.error(f"{item} has a weight but no index{suggestion(item, spare) or '; add it'}", Place(weights.file))
    log.stop_on_errors()
    if spare and is_whole:
        log.note(f"left out for want of a weight: {first_few(spare)}")
    unstated = np.argwhere(np.isnan(weights.closes))
    if cases := [f"{weights.symbols[item]} in {weights.timeline.label(row)}" for row, item in unstated]:
        log.note(f"left out of a basket that gives it no weight: {first_few(cases)}", Place(weights.file))
    return table.select(weights.symbols)


def _links(table: PriceTable, weights: Weights, base: int, priced_in: slice | None) -> dict[int, Link]:
    """By row, for each after the base, and for the base too if it lies inside a basket."""
    if not weights.table.timeline.is_dated:
        return {row: Link(0, base, priced_in or slice(base, base + 1)) for row in range(base + 1, table.timeline.size)}
    calendar, links = table.timeline.calendar(), {}
    starts = _starts(calendar, weights)
    ordinals = calendar.ordinals.tolist()
    rows = {ordinal: row for row, ordinal in enumerate(ordinals)}
    for row in range(base + _is_a_link(calendar, base, starts, weights.is_yearly), len(ordinals)):
        basket = last_until(np.array(starts), ordinals[row])
        _require_weights(calendar, row, weights, basket)
        before = Period(calendar.frequency, starts[basket] - 1)
        link = calendar.row_until(before) if calendar.frequency == "day" else rows.get(before.ordinal, -1)
        if link < 0:
            cause = f"{weights.table.timeline.label(basket)} is measured from {before}, which has no prices"
            remedy = "set a later base_date"
            if starts[basket] == ordinals[0] and len(ordinals) > 1 and not weights.is_yearly:
                remedy = f"date these weights {calendar.label(1)}, to price them in {calendar.label(0)}"
            raise InputError(f"{cause}; add them, or {remedy}", Place(table.file))
        links[row] = Link(basket, link, priced_in or slice(link, link + 1))
    return links


def _is_a_link(calendar: Timeline, row: int, starts: list[int], is_yearly: bool) -> bool:
    """Whether new weights are due after this row."""
    ordinal = int(calendar.ordinals[row])
    if is_yearly:
        return (ordinal + 1) * MONTHS_IN[calendar.frequency] % 12 == 0
    is_before_a_gap = calendar.frequency == "day" and row + 1 < calendar.size
    following = int(calendar.ordinals[row + 1]) if is_before_a_gap else ordinal + 1
    return any(ordinal < start <= following for start in starts)


def _starts(calendar: Timeline, weights: Weights) -> list[int]:
    """Each basket's first period, as an ordinal of the prices."""
    dated, place = weights.table.timeline, Place(weights.table.file)
    if (dated.frequency == "step") != (calendar.frequency == "step") or not calendar.is_dated:
        words = f"the weights are dated like {dated.label(0)}, and the prices like {calendar.label(0) or 'a snapshot'}"
        raise InputError(f"{words}; use one kind of period", place)
    if weights.is_yearly and calendar.frequency not in MONTHS_IN:
        raise InputError("annual weights need prices by month, quarter or year; or name their column from", place)
    starts = [period_holding(dated.period(row).first_day, calendar.frequency).ordinal for row in range(dated.size)]
    for row in range(1, dated.size):
        if starts[row] == starts[row - 1]:
            words = f"the weights of {dated.label(row - 1)} and {dated.label(row)} begin in one period of the prices"
            raise InputError(f"{words}; keep one set", place)
    return starts


def _require_weights(calendar: Timeline, row: int, weights: Weights, basket: int) -> None:
    dated, place, period = weights.table.timeline, Place(weights.table.file), calendar.period(row)
    year = period_holding(period.first_day, "year") if weights.is_yearly else None
    if year and (basket < 0 or dated.period(basket) != year):
        remedy = "add them, leave that year's prices out, or name the column from to keep the last ones"
        raise InputError(f"no weights for {year}; {remedy}", place)
    if basket < 0:
        words = f"no weights for {period}, since the first hold from {dated.label(0)}"
        raise InputError(f"{words}; add earlier ones, or set base_date to the period before that", place)


def _quantities(table: PriceTable, weights: Weights, link: Link, log: Log) -> Floats:
    """Those that the weights buy."""
    shares, prices = np.nan_to_num(weights.table.closes[link.basket]), mean_prices(table, link.priced_in, log)
    dated = weights.table.timeline.label(link.basket)
    for row, known in ((link.priced_in.start, prices), (link.row, table.closes[link.row])):
        for item in np.flatnonzero((shares != 0) & ~(known > 0)).tolist():
            words = f"{table.symbols[item]} has a weight{f' for {dated}' if dated else ''} but no index"
            log.error(f"{words} for {table.timeline.label(row) or 'the base'}; add it", Place(table.file))
    log.stop_on_errors()
    if shares.sum() <= 0:
        words = f"no weight is left{f' for {dated}' if dated else ''}"
        remedy = "exclude less, or if the items come in later, set a later base_date" if dated else "exclude less"
        raise InputError(f"{words}; {remedy}", Place(weights.table.file))
    return ratio_or(shares, prices)


def _impute(table: PriceTable, prices: Floats, row: int, link: int, quantities: Floats) -> list[int]:
    """A missing component takes the others' movement since the period before."""
    is_weighted = quantities != 0
    known, gaps = is_weighted & (prices[row] > 0), np.flatnonzero(is_weighted & ~(prices[row] > 0)).tolist()
    if gaps and (quantities < 0).any():
        words = f"{table.symbols[gaps[0]]} has no index for {table.timeline.label(row)}"
        raise InputError(f"{words}, so nothing can be taken out of the total; add it", Place(table.file))
    if gaps:
        previous = row - 1 if (prices[row - 1, is_weighted] > 0).all() else link
        costs = [quantities[known] @ prices[at, known] for at in (previous, row)]
        prices[row, gaps] = prices[previous, gaps] * (costs[1] / costs[0] if known.any() else 1.0)
    return gaps


def _rule(timeline: Timeline, weights: Weights, links: list[Link], log: Log) -> str:
    """Also notes when the weights are priced."""
    if weights.is_yearly and all(link.priced_in == slice(link.row, link.row + 1) for link in links):
        end = "December" if timeline.calendar().frequency == "month" else None
        log.note(f"each year's weights are priced in the {end or timeline.calendar().frequency} before it")
        return f"annual weights, chained each {end or 'year'}"
    linked_in = [str(timeline.label(row)) for row in dict.fromkeys(link.row for link in links)]
    if len(linked_in) > 1:
        log.note(f"each basket of weights is priced in the period before it, and linked there: {first_few(linked_in)}")
        return f"{len(linked_in)} baskets of weights, linked"
    if links:
        note_pricing(timeline, links[0].priced_in, log)
    return "fixed basket"
