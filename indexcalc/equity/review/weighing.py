"""Weigh and cap: each member's weight after a review."""

import numpy as np

from indexcalc.equity.review.choosing import Chooser
from indexcalc.equity.review.fields import Standing
from indexcalc.equity.rules.companies import Companies
from indexcalc.equity.rules.selection import by_rank
from indexcalc.model.arrays import Floats, Ints, Texts, ratio_or
from indexcalc.model.basket import Basket
from indexcalc.model.problems import InputError
from indexcalc.model.rulebook.rules import WeightBy


def sizes_by_rule(rule: WeightBy, chooser: Chooser, standing: Standing, companies: Companies) -> Floats:
    """Each company's weight, on any scale. It is 0 for one that has no value."""
    if rule.field is None:
        return by_rank(rule.by_rank, chooser.rank(standing, companies)[1])
    values = chooser.of_companies(rule.field, standing, companies)
    return ratio_or(1.0, values) if rule.is_inverse else np.where(values > 0, values, 0.0)


def within_limits(natural: Floats, basket: Basket, groups: Texts, tie_order: Ints, date: str | None) -> Floats:
    """For companies. `natural` sums to 1."""
    from indexcalc.equity.rules.caps import CapNotMet, FloorNotMet, Limits, capped

    weights, weighted = natural.copy(), natural > 0
    group_codes = np.zeros(int(weighted.sum()), dtype=np.int64)
    if basket.group_cap is not None:
        codes: dict[object, int] = {}
        group_codes[:] = [codes.setdefault(group, len(codes)) for group in groups[weighted].tolist()]
    limits = Limits(basket.cap, basket.group_cap, basket.floor or 0.0, group_codes)
    try:
        weights[weighted] = capped(natural[weighted], limits, tie_order[weighted])
    except CapNotMet as cause:
        if isinstance(cause, FloorNotMet):
            key, remedy = "floor", "lower it"
        else:
            key, remedy = "cap" if basket.cap else "group_cap", "raise the cap or add members"
        what = f"the {key.removeprefix('group_')} cannot be met{f' on {date}' if date else ''}"
        raise InputError(f"{what}: {cause}; {remedy}", basket.place(key)) from None
    return weights
