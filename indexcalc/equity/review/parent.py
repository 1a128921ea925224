"""The members of the index that another draws on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.equity.prepare.plan import Plan
from indexcalc.model.arrays import Mask
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError


class Membership(NamedTuple):
    """A parent's members, by its own columns: at its base, and from each day that opens with others."""

    companies: Sequence[str]
    base_day: int
    first: Mask
    later: Sequence[tuple[int, Mask]]
    # Whether no rule chooses among the constituents, so that a listing's members are the parent's.
    takes_all: bool


class Parent(NamedTuple):
    """The same by a child's columns. `later` is by the child's rows, and has the day of each."""

    first: Mask
    later: dict[int, list[tuple[int, Mask]]]
    takes_all: bool


def as_parent_of(plan: Plan, membership: Membership) -> Parent:
    days = plan.market.days
    if days[0] < membership.base_day:
        raise InputError(
            f"the parent has no members before its base of {Period('day', membership.base_day)}; set a later base_date",
            plan.basket.place("base_date"),
        )
    theirs = {company: column for column, company in enumerate(membership.companies)}
    columns = np.array([theirs.get(company, -1) for company in plan.companies])
    first, later = membership.first, dict[int, list[tuple[int, Mask]]]()
    for day, members in membership.later:
        if day <= days[0]:
            first = members
        else:
            later.setdefault(int(days.searchsorted(day)), []).append((day, members[columns] & (columns >= 0)))
    return Parent(first[columns] & (columns >= 0), later, membership.takes_all)
