"""Who passes a rulebook's conditions."""

import operator

import numpy as np

from indexcalc.model.arrays import Floats, Mask, Texts, is_missing
from indexcalc.model.problems import InputError
from indexcalc.model.rulebook.rules import Condition
from indexcalc.model.wording import quoted

# A figure that was worked out may miss a bar that it meets by the rounding of doubles.
_SLACK = 1e-12
_ORDERS = {"<": operator.lt, ">": operator.gt}


def passes(condition: Condition, values: Floats | Texts) -> Mask:
    """A missing value fails every condition."""
    sign = condition.operator
    matches = (
        _same_words(condition, values) if values.dtype == object else _same_figures(condition, values.astype(float))
    )
    if sign[0] in _ORDERS:
        is_beyond: Mask = _ORDERS[sign[0]](values, condition.numbers[0])
        return is_beyond | matches if sign.endswith("=") else is_beyond & ~matches
    return ~matches & ~is_missing(values) if sign in ("!=", "not in") else matches


def _same_words(condition: Condition, values: Floats | Texts) -> Mask:
    if condition.operator[0] in _ORDERS:
        words = f"{quoted(condition.text)} needs figures, and {condition.field.name} has words; use =, != or in"
        raise InputError(words, condition.field.place)
    wanted = {word.casefold() for word in condition.words}
    texts = values.tolist()
    matching = {text for text in set(texts) if text is not None and text.casefold() in wanted}
    return np.fromiter(map(matching.__contains__, texts), bool, len(texts))


def _same_figures(condition: Condition, values: Floats) -> Mask:
    if np.isnan(condition.numbers).any():
        words = f"{quoted(condition.text)} needs a number, because {condition.field.name} has figures; correct it"
        raise InputError(words, condition.field.place)
    return np.logical_or.reduce([np.abs(values - number) <= _SLACK * abs(number) for number in condition.numbers])
