"""Weight caps on members and groups."""

import numpy as np

from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.rulebook.rules import Cap
from indexcalc.model.wording import count, format_number

_SLACK = 1e-12


class CapNotMet(Exception):
    """Says why."""


def capped(weights: Floats, cap: Cap | None, group_cap: float | None, groups: Ints) -> Floats:
    """`weights` are above zero and sum to 1; so does the result."""
    single = cap.limits[0] if cap else 1.0
    limits = np.full(len(weights), single)
    result = _within(weights, limits, group_cap, groups)
    if result is None:
        raise CapNotMet(_shortfall(single, group_cap, groups))
    if not cap or cap.large is None:
        return result
    # Lower the smallest of the large members to the threshold, one at a time, until the rest fit.
    for allowed in range(int((result > cap.large + _SLACK).sum()), -1, -1):
        limits[np.lexsort((-weights, -result.round(12)))[allowed:]] = cap.large
        trial = _within(weights, limits, group_cap, groups)
        if trial is not None and trial[trial > cap.large + _SLACK].sum() <= cap.large_total + _SLACK:
            return trial
    raise CapNotMet(
        f"the 5/10/40 cap needs at least 16 members, and the index has {len(weights)}"
        if len(weights) < 16
        else "the 5/10/40 cap and group_cap leave too little room together"
    )


def _within(weights: Floats, limits: Floats, group_cap: float | None, groups: Ints) -> Floats | None:
    if group_cap is not None:
        # Where each member would stand if its group were full is that member's limit.
        limits = limits.copy()
        for group in np.flatnonzero(np.bincount(groups, limits) > group_cap):
            inside = groups == group
            limits[inside] = _fill(weights[inside], limits[inside], group_cap)
    return _fill(weights, limits, 1.0) if limits.sum() >= 1 - _SLACK else None


def _fill(weights: Floats, limits: Floats, total: float) -> Floats:
    """Share `total` pro rata, and what is over a limit among the others, until none is over."""
    full = np.zeros(len(weights), dtype=bool)
    while not full.all():
        shared = np.where(full, limits, weights * (total - limits[full].sum()) / weights[~full].sum())
        over = shared > limits
        if not over.any():
            return shared
        full |= over
    return limits.copy()


def _shortfall(single: float, group_cap: float | None, groups: Ints) -> str:
    sizes = np.bincount(groups)
    room = np.minimum(sizes * single, 1.0 if group_cap is None else group_cap).sum()
    rules = [f"{count(len(groups), 'member')} at a cap of {format_number(100 * single)}%"] if single < 1 else []
    if group_cap is not None:
        rules.append(f"{count(int((sizes > 0).sum()), 'group')} at a group_cap of {format_number(100 * group_cap)}%")
    return f"{' in '.join(rules)} hold only {format_number(100 * room)}%"
