"""Why each symbol is in or out after a review, in plain words."""

import numpy as np

from indexcalc.equity.review.choosing import Choice, Failure
from indexcalc.equity.rules.selection import Outcome
from indexcalc.model.basket import Basket
from indexcalc.model.rulebook.rules import Selection


def reason_for(column: int, choice: Choice, is_member: bool, basket: Basket) -> str:
    if failure := next((own for own in choice.failures if own.columns[column]), None):
        return "cannot be sold, because its price is 0" if is_member else _why_failed(column, failure, choice, basket)
    rule, rank, outcome = basket.select or Selection(), int(choice.ranks[column]), choice.outcomes[column]
    if not (by := basket.ranked_by):
        return "meets every condition" if rule.where or rule.stay else "is eligible, and no rule limits the places"
    ranked = f"ranks {rank} by {by.name} ({_value(choice.ranked_values[column])})"
    if outcome == Outcome.GROUP_IS_FULL:
        return f"{ranked}, but {choice.groups[column]} has its {rule.per_group} already"
    if rule.top is None:
        return ranked
    if outcome == Outcome.NO_PLACE:
        if rank <= rule.top + (rule.buffer if choice.was_member[column] else 0):
            return f"{ranked}, but others have first claim to the {rule.top} places"
        return f"{ranked}, outside the top {rule.top}"
    if rank <= rule.top:
        return f"{ranked}, within the top {rule.top}"
    if outcome == Outcome.STAYS:
        return f"{ranked}, and is a member within the buffer"
    return f"{ranked}, and takes a place that was left"


def _why_failed(column: int, failure: Failure, choice: Choice, basket: Basket) -> str:
    if failure.field is None or failure.values is None:
        needs_weight = basket.method.takes_weights and not basket.weight_by
        return "has no recent price, or no weight" if needs_weight else "has no recent price"
    if failure.missing[column]:
        return f"has no {failure.field.name}"
    value = _value(failure.values[column])
    if failure.condition is None:
        return f"cannot be weighted by a {failure.field.name} of {value}"
    is_to_stay = choice.was_member[column] and basket.select and basket.select.stay is not None
    return f"fails {failure.condition.text}{' to stay' if is_to_stay else ''}, with {value}"


def _value(value: object) -> str:
    if not isinstance(value, float | np.floating):
        return str(value)
    return f"{value:,.0f}" if abs(float(value)) >= 1e5 else f"{value:,.6g}"
