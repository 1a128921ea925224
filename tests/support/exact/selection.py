"""Who is eligible, and who gets a place."""

import operator

_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
    "in": lambda value, words: value in words,
    "not in": lambda value, words: value not in words,
}


def meets(condition, value):
    return value is not None and _COMPARISONS[condition.operator](value, condition.value)


def fill_places(ranked, rules):
    """Those that are chosen, in the order of their ranks."""
    top = rules.top or len(ranked)
    members = [candidate for candidate in ranked[: top + rules.buffer] if candidate.is_member]
    chosen = []
    for candidate in ranked[: rules.enter] + members + ranked:
        in_group = sum(other.group == candidate.group for other in chosen)
        if candidate not in chosen and len(chosen) < top and in_group != rules.per_group:
            chosen.append(candidate)
    return [candidate for candidate in ranked if candidate in chosen]
