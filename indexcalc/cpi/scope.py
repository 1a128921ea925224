"""What a price index covers, once `exclude` and any one group have been applied."""

from typing import NamedTuple

import numpy as np

from indexcalc.cpi.exclusion import excluded
from indexcalc.cpi.observations import without_empty_periods
from indexcalc.cpi.tree import Tree, build_tree, without
from indexcalc.model.basket import Basket, Constituent
from indexcalc.model.grid import plain_grid
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import NO_DAYS
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.weights import Weights, check_weight_total
from indexcalc.model.wording import unknown


class Scope(NamedTuple):
    basket: Basket
    table: PriceTable
    weights: Weights | None
    tree: Tree | None
    # Whether every item that has a weight is in it.
    is_whole: bool


def scope_of(inputs: Inputs, table: PriceTable, group: str | None, log: Log) -> Scope:
    """In a hierarchy, a group is picked afterwards, because it may take a movement from the others."""
    basket, weights = inputs.basket, inputs.weights
    if inputs.groups:
        return _of_hierarchy(basket, table, build_tree(inputs.groups, log), log)
    if weights:
        table = table._replace(groups={**weights.table.groups, **table.groups})
    if basket.total:
        if group is not None:
            raise InputError("an index that is taken out of a total has no groups; delete total", basket.place("total"))
        return Scope(basket, table, weights or _constituents_weights(basket), None, False)
    # A weighted item that is left out needs no prices.
    known = dict.fromkeys([*table.symbols, *(weights.table.symbols if weights else ())])
    left_out = excluded(basket, list(known), table.groups, log)
    items = [item for item in _items_of(table, group) if item not in left_out]
    if not items:
        raise InputError(f"exclude leaves nothing of {group or 'the prices'}; take a name out", basket.place("exclude"))
    is_narrowed, members = group is not None or bool(left_out), basket.constituents
    if weights:
        wanted = set(items) if group is not None or members else known.keys() - left_out
        weights = _checked(weights, [item for item in weights.table.symbols if item in wanted], left_out, log)
    elif group is None and members and all(_has_weight_alone(member) for member in members):
        check_weight_total(sum(member.weight or 0.0 for member in members), basket.place("constituents"), log)
    if is_narrowed:
        table, kept = without_empty_periods(table.select(items)), set(items)
        basket = basket._replace(constituents=members and tuple(own for own in members if own.symbol in kept))
    return Scope(basket, table, weights, None, group is None and not members)


def _has_weight_alone(member: Constituent) -> bool:
    return member.weight is not None and not member.has_quantity


def _items_of(table: PriceTable, group: str | None) -> list[str]:
    """Without a hierarchy, a group is the items that name it, or one item."""
    if group is None:
        return list(table.symbols)
    items = [item for item in table.symbols if table.groups.get(item) == group]
    if not items and group not in table.symbols:
        raise InputError(unknown("group", group, dict.fromkeys(table.groups.values()) or table.symbols))
    return items or [group]


def _checked(weights: Weights, items: list[str], left_out: set[str], log: Log) -> Weights:
    """Of these items. Their totals can be judged only if no others have gone than those of `exclude`."""
    table = weights.table
    if not weights.is_spending and left_out.issuperset(set(table.symbols).difference(items)):
        for row, total in enumerate(np.nansum(table.closes, axis=1).tolist()):
            dated = table.timeline.label(row)
            check_weight_total(total, Place(table.file), log, f"the weights{f' of {dated}' if dated else ''}")
    return weights._replace(table=table.select(items))


def _constituents_weights(basket: Basket) -> Weights:
    members = basket.constituents or ()
    if not members or not all(map(_has_weight_alone, members)):
        raise InputError("total needs a weight for it and for each item of exclude; set weights", basket.place("total"))
    grid = plain_grid(np.array([[member.weight for member in members]], dtype=float))
    return Weights(PriceTable(basket.path, NO_DAYS.after_undated(1), tuple(own.symbol for own in members), grid))


def _of_hierarchy(basket: Basket, table: PriceTable, tree: Tree, log: Log) -> Scope:
    if not basket.exclude:
        return Scope(basket, table, None, tree, True)
    left_out = excluded(basket, table.symbols, table.groups, log, upper=tree.nodes)
    gone = {tree.names[node] for node in tree.inside(*(tree.nodes[own] for own in basket.exclude if own in tree.nodes))}
    homes = {item: table.groups.get(item, item) for item in table.symbols}
    items = [item for item, home in homes.items() if item not in left_out and home not in gone]
    # A group whose quotes are all left out goes with them.
    gone |= set(homes.values()).difference(homes[item] for item in items)
    nodes = np.array([node for name, node in tree.nodes.items() if name in gone], dtype=np.int64)
    tree = without(tree, nodes, basket.place("exclude"), log)
    return Scope(basket, without_empty_periods(table.select(items)), None, tree, False)
