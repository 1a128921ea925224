"""A hierarchy of groups, checked and weighted."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Floats, Ints, Mask
from indexcalc.model.basket import Group
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import suggestion

MOST_DEPTH = 200


class Tree(NamedTuple):
    """Node 0 is the whole index, above the groups that have no parent."""

    names: list[str]
    parents: Ints
    # The nodes at each depth, from just below the whole downwards.
    tiers: list[Ints]
    # Zero for all but the lowest groups, whose weights make up those above.
    weights: Floats
    is_lowest: Mask
    # By name, without the whole.
    nodes: dict[str, int]

    def totals(self, values: Floats) -> Floats:
        """Each node's own value plus those of all below it."""
        totals = values.copy()
        for tier in reversed(self.tiers):
            totals += np.bincount(self.parents[tier], totals[tier], minlength=len(totals))
        return totals

    def inside(self, *nodes: int) -> Ints:
        """These, and all below them."""
        flags = np.isin(np.arange(len(self.names)), nodes)
        for tier in self.tiers:
            flags[tier] |= flags[self.parents[tier]]
        return np.flatnonzero(flags)


def build_tree(groups: Sequence[Group], log: Log) -> Tree:
    nodes = {group.name: node for node, group in enumerate(groups, 1)}
    listed = list(groups)
    for group in groups:
        if group.parent and group.parent not in nodes:
            # A top group often appears only as a parent.
            hint = suggestion(group.parent, nodes)
            log.note(f'the parent "{group.parent}" has no row, so it is taken as a top group{hint}', group.place)
            listed.append(Group(group.parent, None, None, group.place))
            nodes[group.parent] = len(listed)
    parents = np.array([0, *(nodes.get(group.parent or "", 0) for group in listed)])
    tiers = [np.flatnonzero(parents == 0)[1:]]
    while len(below := np.flatnonzero(np.isin(parents, tiers[-1]))):
        if len(tiers) == MOST_DEPTH:
            deep = listed[below[0] - 1]
            cause = f"{deep.name} is more than {MOST_DEPTH} groups deep, which is the limit"
            raise InputError(f"{cause}; check the parent column", deep.place)
        tiers.append(below)
    for node in set(nodes.values()).difference(np.concatenate(tiers).tolist()):
        log.error(f"{listed[node - 1].name} is its own ancestor; correct its parent", listed[node - 1].place)
    lowest = ~np.isin(np.arange(len(parents)), parents)
    for node in np.flatnonzero(lowest).tolist():
        if listed[node - 1].weight is None:
            log.error(f"{listed[node - 1].name} has no groups below it, so it needs a weight", listed[node - 1].place)
    log.stop_on_errors()
    stated = np.array([np.nan, *(np.nan if group.weight is None else group.weight for group in listed)])
    tree = Tree(["", *nodes], parents, tiers, np.where(lowest, stated, 0.0), lowest, nodes)
    _check_zero_weights(tree, stated, listed, log)
    return _scaled_to_parents(tree, stated, log)


def without(tree: Tree, nodes: Ints, place: Place, log: Log) -> Tree:
    """The others keep their weights. A group with nothing left below it goes too."""
    is_kept = tree.is_lowest & ~np.isin(np.arange(len(tree.names)), nodes)
    if not is_kept.any():
        raise InputError("exclude leaves no group; take a name out of it", place)
    groups = [
        Group(tree.names[n], tree.names[tree.parents[n]] or None, tree.weights[n] if is_kept[n] else None, place)
        for n in np.flatnonzero(tree.totals(is_kept.astype(float)))[1:].tolist()
    ]
    return build_tree(groups, log)


def _check_zero_weights(tree: Tree, stated: Floats, listed: Sequence[Group], log: Log) -> None:
    if not tree.weights.any():
        raise InputError("the groups' weights add up to 0; at least one must be above zero", listed[0].place)
    for node in np.flatnonzero((stated > 0) & (tree.totals(tree.weights) == 0)).tolist():
        words = f"the weight of {tree.names[node]} is left out, because those below it add up to 0"
        log.warn(f"{words}; give them their shares of it", listed[node - 1].place)


def _scaled_to_parents(tree: Tree, stated: Floats, log: Log) -> Tree:
    """Where an upper group has a weight of its own, those below it share that."""
    totals, factors = tree.weights.copy(), np.ones(len(stated))
    for tier in reversed(tree.tiers):
        scaled = tier[~tree.is_lowest[tier] & (totals[tier] > 0) & ~np.isnan(stated[tier])]
        factors[scaled], totals[scaled] = stated[scaled] / totals[scaled], stated[scaled]
        totals += np.bincount(tree.parents[tier], totals[tier], minlength=len(totals))
    if (np.abs(factors - 1) > 0.01).any():
        log.note("weights below a group with a weight of its own are taken as shares of that")
    for tier in tree.tiers:
        factors[tier] *= factors[tree.parents[tier]]
    return tree._replace(weights=tree.weights * factors)
