"""Quotes aggregated through a hierarchy: a mean of price changes within a group, price-updated weights above."""

from typing import NamedTuple

import numpy as np

from indexcalc.cpi.quotes import Quotes, elementary
from indexcalc.cpi.series import Series, nothing_in_common
from indexcalc.cpi.tree import Tree
from indexcalc.model.arrays import Floats, ratio_or, sums_by
from indexcalc.model.grid import plain_grid
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log
from indexcalc.model.wording import count, first_few, unknown


class Aggregated(NamedTuple):
    """By period and node of the tree."""

    indices: Floats
    # For each period: how many quotes were missing, and the lowest groups that had none to compare.
    missing: list[int]
    empty: list[list[int]]


def aggregate(quotes: Quotes, tree: Tree, formula: str, priced_in: slice | None, group: str | None, log: Log) -> Series:
    """The index of `group`, or of the whole. Its items are the lowest groups, priced by their own indices.

    The weights are those of the base, or of the rows `priced_in`.
    """
    if group is not None and group not in tree.nodes:
        raise InputError(unknown("group", group, tree.nodes))
    found, stated = _aggregated(quotes, tree, formula), tree.weights
    if priced_in:
        tree = tree._replace(weights=stated / found.indices[priced_in].mean(axis=0))
        # The weights decide what a group without quotes takes from its parent.
        found = _aggregated(quotes, tree, formula) if any(found.empty) else found
    _warn_of_imputations(found, quotes, tree, log)

    inside = tree.inside(0 if group is None else tree.nodes[group])
    items = inside[tree.is_lowest[inside]]
    names, indices = tuple(tree.names[item] for item in items), found.indices[:, items]
    shares = ratio_or(tree.weights[items], tree.weights[items].sum(), 1 / len(items))
    parents = {tree.names[item]: tree.names[tree.parents[item]] for item in items if tree.parents[item]}
    table = quotes.table
    shown = PriceTable(table.file, table.timeline, names, plain_grid(100 * indices), groups=parents)
    rule = f"{formula} within groups{'' if quotes.bases is None else ', against the base'}, price-updated weights above"
    weights = stated[items] if stated[items].any() else shares
    return Series(shown, indices @ shares, rule, lambda _: weights, (indices - 1) * shares, lambda _: shares)


def _aggregated(quotes: Quotes, tree: Tree, formula: str) -> Aggregated:
    table, size = quotes.table, len(tree.names)
    found = Aggregated(np.ones((table.timeline.size, size)), [], [])
    last, prices = np.ones(size), np.where(table.closes[0] > 0, table.closes[0], np.nan)
    for row, quoted in enumerate(table.closes):
        before = prices if quotes.bases is None else quotes.bases[row]
        own = elementary(quotes, row, before, size, formula)
        movement = _upwards(tree, own if quotes.bases is None else own / last, tree.totals(tree.weights * last))
        if np.isnan(movement[0]):
            raise nothing_in_common(table, row - 1 if quotes.bases is None and row else 0, row)
        for tier in tree.tiers:
            movement[tier] = np.where(np.isnan(movement[tier]), movement[tree.parents[tier]], movement[tier])
        last = found.indices[row] = last * movement
        is_base = row == 0 and not quotes.has_base_prices
        found.missing.append(int((~(quoted > 0) & (prices > 0)).sum()))
        found.empty.append([] if is_base else np.flatnonzero(tree.is_lowest & np.isnan(own)).tolist())
        prices = np.where(quoted > 0, quoted, prices * movement[quotes.homes])
    return found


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


def _warn_of_imputations(found: Aggregated, quotes: Quotes, tree: Tree, log: Log) -> None:
    timeline = quotes.table.timeline
    # With its own base price, a quote stands alone, and a sample may change from one period to the next.
    missing = [0] * timeline.size if quotes.has_base_prices else found.missing
    rows = [row for row in range(timeline.size) if missing[row] or found.empty[row]]
    last_day = timeline.period(rows[-1]).last_day if rows else 0
    if any(missing):
        log.warn(
            f"{count(sum(missing), 'missing price')} imputed from the movement of the item's group", about=last_day
        )
    if groups := [f"{tree.names[node]} in {timeline.label(row)}" for row in rows for node in found.empty[row]]:
        words = f"{count(len(groups), 'group movement')} imputed from the parent's: {first_few(groups)}"
        log.warn(words, about=last_day)
