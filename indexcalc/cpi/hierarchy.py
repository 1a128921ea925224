"""Quotes aggregated through a hierarchy: an unweighted mean within a group, price-updated weights above."""

import numpy as np

from indexcalc.cpi.series import Series, nothing_in_common
from indexcalc.cpi.tree import Tree
from indexcalc.model.arrays import Floats, Ints, ratio_or, sums_by
from indexcalc.model.grid import plain_grid
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import count, first_few, unknown

ELEMENTARY = ("jevons", "dutot", "carli")


def aggregate(table: PriceTable, tree: Tree, formula: str, group: str | None, log: Log) -> Series:
    """The index of `group`, or of the whole. Its items are the lowest groups, priced by their own indices."""
    if group is not None and group not in tree.names[1:]:
        raise InputError(unknown("group", group, tree.names[1:]))
    homes = _homes(table, tree, log)
    indices = np.ones((table.timeline.size, len(tree.names)))
    prices = np.where(table.closes[0] > 0, table.closes[0], np.nan)
    imputed_prices, imputed_groups = 0, []
    lowest = ~np.isin(np.arange(len(tree.names)), tree.parents)
    for row in range(1, table.timeline.size):
        quoted = table.closes[row] > 0
        both = quoted & ~np.isnan(prices)
        own = _elementary(prices[both], table.closes[row, both], homes[both], len(tree.names), formula)
        observed = ~np.isnan(own)
        movement = _upwards(tree, own, tree.totals(tree.weights * indices[row - 1]))
        if np.isnan(movement[0]):
            raise nothing_in_common(table, row - 1, row)
        for tier in tree.tiers:
            movement[tier] = np.where(np.isnan(movement[tier]), movement[tree.parents[tier]], movement[tier])
        indices[row] = indices[row - 1] * movement
        missing = int((~quoted & ~np.isnan(prices)).sum())
        imputed_prices += missing
        if missing or (lowest & ~observed).any():
            last_day = table.timeline.period(row).last_day
        imputed_groups += [
            f"{tree.names[n]} in {table.timeline.label(row)}" for n in np.flatnonzero(lowest & ~observed)
        ]
        prices = np.where(quoted, table.closes[row], prices * movement[homes])
    if imputed_prices:
        log.warn(
            f"{count(imputed_prices, 'missing price')} imputed from the movement of the item's group", about=last_day
        )
    if imputed_groups:
        log.warn(
            f"{count(len(imputed_groups), 'group movement')} imputed from the parent's: {first_few(imputed_groups)}",
            about=last_day,
        )

    node = 0 if group is None else tree.names.index(group, 1)
    items = tree.inside(node)[lowest[tree.inside(node)]]
    names = tuple(tree.names[item] for item in items)
    shares = ratio_or(tree.weights[items], tree.weights[items].sum(), 1 / len(items))
    parents = {tree.names[item]: tree.names[tree.parents[item]] for item in items if tree.parents[item]}
    shown = PriceTable(table.file, table.timeline, names, plain_grid(100 * indices[:, items]), groups=parents)
    rule = f"{formula} within groups, price-updated weights above"
    return Series(shown, indices[:, items] @ shares, rule, (indices[:, items] - 1) * shares, shares)


def _upwards(tree: Tree, lowest: Floats, weights: Floats) -> Floats:
    """Each group's movement, from those below it that have one. NaN where none has."""
    movement, size = lowest.copy(), len(lowest)
    for tier in reversed(tree.tiers):
        known = tier[~np.isnan(movement[tier])]
        total = sums_by(tree.parents[known], weights[known], size)
        np.divide(
            sums_by(tree.parents[known], weights[known] * movement[known], size), total, out=movement, where=total > 0
        )
    return movement


def _homes(table: PriceTable, tree: Tree, log: Log) -> Ints:
    """Each item's group. Component indices are their own."""
    upper = set(tree.parents.tolist())
    lowest = {name: node for node, name in enumerate(tree.names) if node not in upper}
    homes = []
    for item in table.symbols:
        name = table.groups.get(item, item if item in lowest else None)
        if name is None:
            log.error(f"{item} has no group; give the prices a group column", Place(table.file))
        elif name in tree.names and name not in lowest:
            log.error(f"{name} has groups below it, so it cannot hold quotes; use one of those", Place(table.file))
        elif name not in lowest:
            log.error(unknown("group", name, lowest), Place(table.file))
        homes.append(lowest.get(name or "", 0))
    log.stop_on_errors()
    return np.array(homes, dtype=np.int64)


def _elementary(before: Floats, after: Floats, homes: Ints, size: int, formula: str) -> Floats:
    """Every group's movement at once; NaN for one with no quote in both periods."""

    def mean(values: Floats) -> Floats:
        return ratio_or(np.bincount(homes, values, size), np.bincount(homes, minlength=size), np.nan)

    if formula == "jevons":
        return np.exp(mean(np.log(after / before)))
    return mean(after) / mean(before) if formula == "dutot" else mean(after / before)
