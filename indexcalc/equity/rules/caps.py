"""Limits on the weights of members and groups."""

from math import ceil
from typing import NamedTuple

import numpy as np

from indexcalc.equity.rules.selection import by_rank
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.rulebook.rules import Cap
from indexcalc.model.wording import count, format_number, percent_text

_SLACK = 1e-12


class CapNotMet(Exception):
    """Says why."""


class FloorNotMet(CapNotMet):
    pass


class Limits(NamedTuple):
    cap: Cap | None
    group_cap: float | None
    floor: float
    groups: Ints


def capped(weights: Floats, rules: Limits, tie_order: Ints) -> Floats:
    """`weights` are above zero and sum to 1; so does the result."""
    cap = rules.cap
    _require_room_for_floor(rules)
    limits = by_rank(cap.limits if cap else (1.0,), np.lexsort((tie_order, -weights)))
    result = _within(weights, limits, rules)
    if result is None:
        raise CapNotMet(_shortfall(limits, rules))
    if not cap or cap.large is None:
        return result
    # Lower the smallest of the large members to the threshold, one at a time, until the rest fit.
    for allowed in range(int((result > cap.large + _SLACK).sum()), -1, -1):
        limits[np.lexsort((tie_order, -weights, -result.round(12)))[allowed:]] = cap.large
        trial = _within(weights, limits, rules)
        if trial is not None and trial[trial > cap.large + _SLACK].sum() <= cap.large_total + _SLACK:
            return trial
    raise CapNotMet(_too_few(cap, cap.large, len(weights)))


def _within(weights: Floats, limits: Floats, rules: Limits) -> Floats | None:
    if rules.group_cap is not None:
        # Where each member would stand if its group were full is that member's limit.
        limits = limits.copy()
        for group in np.flatnonzero(np.bincount(rules.groups, limits) > rules.group_cap):
            inside = rules.groups == group
            limits[inside] = _fill(weights[inside], limits[inside], rules.floor, rules.group_cap)
    return _fill(weights, limits, rules.floor, 1.0) if limits.sum() >= 1 - _SLACK else None


def _fill(weights: Floats, limits: Floats, floor: float, total: float) -> Floats:
    """Share `total` pro rata, but for those that would then be over their limit or under the floor."""
    bounds = np.full(len(weights), np.nan)
    while (free := np.isnan(bounds)).any():
        shared = np.where(free, weights * (total - bounds[~free].sum()) / weights[free].sum(), bounds)
        over, under = np.maximum(shared - limits, 0.0), np.maximum(floor - shared, 0.0)
        if not (over[free].any() or under[free].any()):
            return shared
        # The side with more to give up or take in stays at its bound, whatever becomes of the others.
        if over[free].sum() >= under[free].sum():
            bounds[free & (over > 0)] = limits[free & (over > 0)]
        else:
            bounds[free & (under > 0)] = floor
    return bounds


def _require_room_for_floor(rules: Limits) -> None:
    members, largest_group = len(rules.groups), int(np.bincount(rules.groups).max())
    if members * rules.floor > 1 + _SLACK:
        raise FloorNotMet(
            f"{members:,} members at a floor of {percent_text(rules.floor)} need {percent_text(members * rules.floor)}"
        )
    if rules.group_cap is not None and largest_group * rules.floor > rules.group_cap + _SLACK:
        raise FloorNotMet(
            f"a group of {largest_group:,} at a floor of {percent_text(rules.floor)} is over its group_cap"
        )


def _shortfall(limits: Floats, rules: Limits) -> str:
    room = np.minimum(np.bincount(rules.groups, limits), 1.0 if rules.group_cap is None else rules.group_cap)
    words = []
    if rules.cap and min(rules.cap.limits) < 1:
        words.append(f"{count(len(limits), 'member')} at a cap of {' then '.join(map(percent_text, rules.cap.limits))}")
    if rules.group_cap is not None:
        words.append(f"{count(int((room > 0).sum()), 'group')} at a group_cap of {percent_text(rules.group_cap)}")
    return f"{' in '.join(words)} hold only {percent_text(float(room.sum()))}"


def _too_few(cap: Cap, large: float, members: int) -> str:
    name = "/".join(format_number(100 * own) for own in (large, cap.limits[0], cap.large_total))
    sizes = range(ceil(cap.large_total / large) + 1)
    least = min(size + ceil((1 - min(size * cap.limits[0], cap.large_total)) / large - 1e-9) for size in sizes)
    if members < least:
        return f"the {name} cap needs at least {least} members, and the index has {members}"
    return f"the {name} cap and the other limits leave too little room together"
