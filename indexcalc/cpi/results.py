"""A price index as a result, and each item's points."""

from collections.abc import Iterable
from itertools import repeat

import numpy as np

from indexcalc.cpi.index import PriceIndex
from indexcalc.cpi.means import logarithmic
from indexcalc.model.arrays import Floats, ratio_or
from indexcalc.model.problems import InputError, Log
from indexcalc.model.result import Contribution, Details, Member, Result, levels_only

_TITLES = {"quantity": "Quantity index", "value": "Value index"}


def result_of(index: PriceIndex, log: Log, last: int | None = None) -> Result:
    basket, series, table = index.basket, index.series, index.series.table
    row = table.timeline.size - 1 if last is None else last
    costs = None
    if index.quantities is not None:
        costs = float(table.closes[0] @ index.quantities), float(table.closes[row] @ index.quantities)
    timeline = table.timeline.take(slice(row + 1))
    labels = set(timeline.labels())
    findings = [finding for finding in index.findings if finding.date in labels]
    extra = Details(timeline, basket.decimals, series.rule, basket.currency, _items(index, row), findings=findings)
    extra = extra._replace(costs=costs, title=_TITLES.get(basket.measure))
    return levels_only(basket.name, basket.method, series.levels[: row + 1] * index.scale, extra, log)


def _items(index: PriceIndex, row: int) -> list[Member]:
    """Those that have a price, or have moved the index."""
    series, table = index.series, index.series.table
    points = None if series.parts is None else series.parts[row] * index.scale
    weights = ratio_or(series.weights(row), series.weights(row).sum())
    prices, quantities = table.closes, index.quantities
    if index.basket.measure != "price" and table.quantities is not None:
        is_swapped = index.basket.measure == "quantity"
        prices, quantities = (table.quantities, prices[row]) if is_swapped else (prices, table.quantities[row])
    shown = np.flatnonzero(~np.isnan(table.closes[row]) | (points is not None and points != 0))
    items = [table.symbols[n] for n in shown.tolist()]
    names = {member.symbol: member.name for member in index.basket.constituents or ()}

    def listed(values: Floats | None) -> Iterable[float | None]:
        return repeat(None) if values is None else values[shown].tolist()

    # By column, in the order of Member's fields, since there may be 100,000 items.
    figures = listed(prices[row]), listed(weights), listed(quantities)
    names_groups_and_currencies = map(names.get, items), map(table.groups.get, items), repeat(None)
    return list(map(Member, items, *figures, *names_groups_and_currencies, listed(prices[0]), listed(points)))


def contributions(index: PriceIndex, first: int, last: int) -> list[Contribution]:
    series, table = index.series, index.series.table
    if series.parts is not None:
        points = (series.parts[last] - series.parts[first]) * index.scale
    elif series.log_parts:
        logs, ends = series.log_parts(), series.levels[[first, last]]
        points = (logs[last] - logs[first]) * logarithmic(ends[:1], ends[1:]) * index.scale
    else:
        words = f"{index.basket.formula} does not split into its items' points"
        raise InputError(f"{words}; try --set formula=geks-tornqvist")
    shown = np.flatnonzero((points != 0) | ~np.isnan(table.closes[last])).tolist()
    return [Contribution(table.symbols[n], float(points[n]), table.groups.get(table.symbols[n])) for n in shown]
