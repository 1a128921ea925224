"""Who gets the places, among companies that are eligible."""

from collections import Counter
from enum import IntEnum

import numpy as np

from indexcalc.model.arrays import Floats, Ints, Mask, Texts
from indexcalc.model.rulebook.rules import Selection


class Outcome(IntEnum):
    """Those above zero are in."""

    GROUP_IS_FULL = -1
    NO_PLACE = 0
    BY_RANK = 1
    ENTERS = 2
    STAYS = 3


def in_rank_order(values: Floats, is_ascending: bool, tie_order: Ints) -> Ints:
    return np.lexsort((tie_order, values if is_ascending else -values))


def award_places(rule: Selection, is_member: Mask, groups: Texts) -> Ints:
    """For companies in rank order: first the ranks up to `enter`, then members within the buffer, then the best."""
    ranks, places = np.arange(len(is_member)), rule.top or len(is_member)
    stays = is_member & (ranks < places + rule.buffer)
    claims = np.where(ranks < rule.enter, Outcome.ENTERS, np.where(stays, Outcome.STAYS, Outcome.BY_RANK))
    queue = np.concatenate([ranks[claims == own] for own in (Outcome.ENTERS, Outcome.STAYS, Outcome.BY_RANK)])
    outcomes = np.zeros(len(ranks), dtype=np.int64)
    if rule.per_group is None:
        outcomes[queue[:places]] = claims[queue[:places]]
        return outcomes
    taken: Counter[object] = Counter()
    for position in queue.tolist():
        if taken[groups[position]] >= rule.per_group:
            outcomes[position] = Outcome.GROUP_IS_FULL
        elif places:
            outcomes[position], places = claims[position], places - 1
            taken[groups[position]] += 1
    return outcomes


def by_rank(figures: tuple[float, ...], order: Ints) -> Floats:
    """Each position's figure, where `order` lists the positions by rank and the last figure holds for the rest."""
    result = np.empty(len(order))
    result[order] = np.array(figures)[np.minimum(np.arange(len(order)), len(figures) - 1)]
    return result
