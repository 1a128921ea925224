"""Component indices with annual weights, chained each December."""

import numpy as np

from indexcalc.cpi.means import arithmetic
from indexcalc.cpi.series import Series
from indexcalc.model.arrays import Floats
from indexcalc.model.periods import MONTHS_IN, Period
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Case, InputError, Log, Place
from indexcalc.model.weights import check_weight_total
from indexcalc.model.wording import count, first_few, suggestion


def chained_index(table: PriceTable, weights: PriceTable, base: int, whole: bool, log: Log) -> Series:
    """`table` reaches back before row `base`, for the December that the base's year links to.

    `whole` says that these are all the weights, and not one group's.
    """
    calendar = table.timeline.calendar()
    if calendar.frequency not in MONTHS_IN or weights.timeline.calendar().frequency != "year":
        raise InputError("annual weights need a year column, and prices by month, quarter or year", Place(weights.file))
    per_year = 12 // MONTHS_IN[calendar.frequency]
    rows = {ordinal: row for row, ordinal in enumerate(calendar.ordinals.tolist())}
    years = {year: row for row, year in enumerate(weights.timeline.calendar().ordinals.tolist())}
    table = _weighted_components(table, weights, whole, log)
    prices = table.closes.copy()
    levels, parts = np.ones(len(prices)), np.zeros(prices.shape)
    shares, imputed = np.zeros(len(weights.symbols)), []
    # A base inside a year is itself measured from the December before.
    first = base + int(calendar.ordinals[base] % per_year == per_year - 1)
    for row in range(first, len(prices)):
        year = int(calendar.ordinals[row]) // per_year
        december = Period(calendar.frequency, year * per_year - 1)
        if december.ordinal not in rows:
            raise InputError(
                f"{year} is measured from {december}, which has no prices; add them, or set a later base_date",
                Place(table.file),
            )
        if year not in years:
            raise InputError(f"no weights for {year}; add them, or leave that year's prices out", Place(weights.file))
        link, shares = rows[december.ordinal], np.nan_to_num(weights.closes[years[year]])
        if whole:
            check_weight_total(shares.sum(), Place(weights.file), log, f"the weights of {year}")
        items = np.flatnonzero(shares)
        for item in items[~(prices[link, items] > 0)]:
            log.error(f"{table.symbols[item]} has a weight for {year} but no index for {december}", Place(table.file))
        log.stop_on_errors()
        gaps = _impute(prices, row, link, shares)
        day = table.timeline.period(row).last_day
        imputed += [Case(day, f"{table.symbols[item]} in {table.timeline.label(row)}") for item in gaps]
        change = arithmetic(prices[row, items] / prices[link, items], shares[items]) * levels[link]
        levels[row] = levels[link] + change.sum()
        parts[row] = parts[link]
        parts[row, items] += change
    if imputed:
        named = first_few([case.words for case in imputed])
        log.warn(f"{count(len(imputed), 'missing component')} moved with the others: {named}", about=imputed[-1].day)
    rule = "annual weights, chained each December" if per_year == 12 else "annual weights, chained each year"
    return Series(table.with_closes(prices), levels, rule, parts, shares).starting(base)


def _weighted_components(table: PriceTable, weights: PriceTable, whole: bool, log: Log) -> PriceTable:
    spare = sorted(set(table.symbols).difference(weights.symbols))
    for item in sorted(set(weights.symbols).difference(table.symbols)):
        log.error(f"{item} has a weight but no index{suggestion(item, spare) or '; add it'}", Place(weights.file))
    log.stop_on_errors()
    if spare and whole:
        log.note(f"left out for want of a weight: {first_few(spare)}")
    return table.select(weights.symbols)


def _impute(prices: Floats, row: int, link: int, shares: Floats) -> list[int]:
    """A missing component takes the others' movement since the period before."""
    known, gaps = (shares > 0) & (prices[row] > 0), (shares > 0) & ~(prices[row] > 0)
    if gaps.any():
        previous = row - 1 if (prices[row - 1, shares > 0] > 0).all() else link
        quantities = shares[known] / prices[link, known]
        movement = quantities @ prices[row, known] / (quantities @ prices[previous, known]) if known.any() else 1.0
        prices[row, gaps] = prices[previous, gaps] * movement
    return np.flatnonzero(gaps).tolist()
