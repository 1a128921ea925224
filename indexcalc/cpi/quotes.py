"""The price quotes of a hierarchy, and the mean of their changes within each lowest group."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from indexcalc.cpi.observations import last_day_with
from indexcalc.cpi.tree import Tree
from indexcalc.model.arrays import Floats, Ints, Mask, filled_down, ratio_or
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import count, unknown

ELEMENTARY = ("jevons", "dutot", "carli")


class Quotes(NamedTuple):
    table: PriceTable
    # Each item's node of the tree.
    homes: Ints
    # By period and item. Without `bases`, each period is compared with the one before.
    weights: Floats | None
    bases: Floats | None
    has_base_prices: bool


def quotes_of(table: PriceTable, beside: Mapping[str, Floats], tree: Tree, base: int | None, log: Log) -> Quotes:
    """`beside` has any weight and base_price for each cell. Without the latter, the row `base` is compared with."""
    is_quoted, place = table.closes > 0, Place(table.file)
    weights, bases = (_carried(beside.get(field), is_quoted, field, log) for field in ("weight", "base_price"))
    if weights is not None and (unweighted := is_quoted & np.isnan(weights)).any():
        row, item = np.argwhere(unweighted)[0]
        words = f"{table.symbols[item]} has no weight in {table.timeline.label(row)}, as other quotes do"
        raise InputError(f"{words}; give it one", place)
    has_base_prices = bases is not None
    if bases is not None:
        _warn_of_new_bases(table, bases, log)
    elif base is not None:
        bases = np.broadcast_to(table.closes[base], table.closes.shape)
    if bases is not None and (lacking := is_quoted & ~(bases > 0)).any():
        remedy = "give one" if has_base_prices else "chain the index to count them"
        last_day = last_day_with(lacking, table)
        log.warn(f"{count(int(lacking.sum()), 'quote')} without a base price left out; {remedy}", place, last_day)
    return Quotes(table, _homes(table, tree, log), weights, bases, has_base_prices)


def elementary(quotes: Quotes, row: int, before: Floats, size: int, formula: str) -> Floats:
    """Every group's change from these prices at once; NaN for one with no quote on both sides."""
    both = (quotes.table.closes[row] > 0) & (before > 0)
    before, after, homes = before[both], quotes.table.closes[row, both], quotes.homes[both]
    weights = np.ones(len(homes)) if quotes.weights is None else quotes.weights[row, both]

    def mean(values: Floats) -> Floats:
        return ratio_or(np.bincount(homes, weights * values, size), np.bincount(homes, weights, size), np.nan)

    if formula == "jevons":
        return np.exp(mean(np.log(after / before)))
    return mean(after) / mean(before) if formula == "dutot" else mean(after / before)


def _carried(values: Floats | None, is_quoted: Mask, field: str, log: Log) -> Floats | None:
    """A quote that has none keeps its last."""
    if values is None or np.isnan(values).all():
        return None
    filled = filled_down(values)
    if kept := int((is_quoted & np.isnan(values) & ~np.isnan(filled)).sum()):
        log.note(f"{count(kept, 'quote')} without a {field} kept the item's last")
    return filled


def _warn_of_new_bases(table: PriceTable, bases: Floats, log: Log) -> None:
    both = (table.closes[1:] > 0) & (table.closes[:-1] > 0)
    changed = (both & (bases[1:] != bases[:-1])).sum(axis=1)
    if (most_change := 2 * changed > both.sum(axis=1)).any():
        row = int(most_change.argmax()) + 1
        log.warn(
            f"most base prices change in {table.timeline.label(row)}, so the levels from then on have another base;"
            " compute each stretch apart, and join them with `indexcalc link`",
            Place(table.file),
        )


def _homes(table: PriceTable, tree: Tree, log: Log) -> Ints:
    """Each item's group. Component indices are their own."""
    lowest = {name: node for name, node in tree.nodes.items() if tree.is_lowest[node]}
    names = [table.groups.get(item, item if item in lowest else None) for item in table.symbols]
    for item, name in ((item, name) for item, name in zip(table.symbols, names) if name not in lowest):
        if name is None:
            log.error(f"{item} has no group; give the prices a group column", Place(table.file))
        elif name in tree.nodes:
            log.error(f"{name} has groups below it, so it cannot hold quotes; use one of those", Place(table.file))
        else:
            log.error(unknown("group", name, lowest), Place(table.file))
    log.stop_on_errors()
    return np.array([lowest[name or ""] for name in names], dtype=np.int64)
