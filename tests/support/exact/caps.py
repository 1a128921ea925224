"""Weights under caps on members and on groups, and above a floor."""

import itertools
from fractions import Fraction

from tests.support.exact.terms import NoAnswer


def bounded_weights(sizes, rules):
    """Under any of a rulebook's caps, and its floor."""
    if rules.group_cap:
        return capped_weights(sizes, rules.cap, rules.group_cap)
    ranked = sorted(sizes, key=sizes.get, reverse=True)
    caps = dict(zip(ranked, by_rank(rules.caps_by_rank or (rules.cap or Fraction(1),))))
    while True:
        weights = _clipped(sizes, rules.floor or Fraction(0), caps)
        large = [member for member in ranked if rules.large and weights[member] > rules.large]
        if not large or sum(weights[member] for member in large) <= rules.large_total:
            break
        # The smaller ones may not rise past it.
        caps |= dict.fromkeys(ranked[ranked.index(large[-1]) :], rules.large)
    if len({(sizes[member], weights[member]) for member in sizes}) > len(set(sizes.values())):
        raise NoAnswer("which of two members of one size has the lower cap is open")
    return weights


def by_rank(figures):
    """The last holds for the rest."""
    return itertools.chain(figures, itertools.repeat(figures[-1]))


def _clipped(sizes, floor, caps):
    """Each size times one multiple, held between its bounds. The total is straight between the bounds' multiples."""

    def weights(multiple):
        return {member: min(max(multiple * size, floor), caps[member]) for member, size in sizes.items()}

    corners = sorted({bound / size for member, size in sizes.items() for bound in (floor, caps[member])})
    totals = ((corner, sum(weights(corner).values())) for corner in corners)
    for (low, low_total), (high, high_total) in itertools.pairwise(totals):
        if low_total < 1 <= high_total:
            return weights(low + (high - low) * (1 - low_total) / (high_total - low_total))
    raise NoAnswer("the caps and the floor cannot be met")


def capped_weights(sizes, cap, group_cap):
    """A group that is over holds exactly its cap, and the other groups share the rest."""
    cap, group_cap = cap or Fraction(1), group_cap or Fraction(1)
    settled = {}
    while True:
        free = {company: size for company, size in sizes.items() if company not in settled}
        weights = _share(1 - sum(settled.values()), free, cap)
        groups = {company.group for company in free}
        over = [group for group in groups if sum(_in_group(group, weights).values()) > group_cap]
        if not over:
            return settled | weights
        for group in over:
            settled |= _share(group_cap, _in_group(group, sizes), cap)


def _in_group(group, figures):
    return {company: figure for company, figure in figures.items() if company.group == group}


def _share(total, sizes, cap):
    """`total` pro rata, with the excess over the cap shared again until none is over."""
    if cap * len(sizes) < total:
        raise NoAnswer("the caps cannot be met")
    whole = sum(sizes.values())
    weights = {company: Fraction(total) * size / whole for company, size in sizes.items()}
    at_cap = {company: cap for company, weight in weights.items() if weight > cap}
    if not at_cap:
        return weights
    rest = {company: size for company, size in sizes.items() if company not in at_cap}
    return at_cap | _share(total - cap * len(at_cap), rest, cap)
