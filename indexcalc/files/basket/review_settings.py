"""The keys that say how an index is reviewed: its dates, selection, weights and caps."""

import re
from typing import Any

from indexcalc.files.basket.values import NO, Context, Rule, choice, items_of, limit, period, record, text_of, whole
from indexcalc.files.text.numbers import number_or_nan, parse_amount
from indexcalc.files.text.vocabulary import month_number, plain
from indexcalc.files.text.yaml_tree import Node
from indexcalc.model.problems import InputError
from indexcalc.model.rulebook.rules import (
    ORDINALS,
    PERIODIC_SCHEDULES,
    PREVIOUS_MONTH_END,
    WEEKDAYS,
    Cap,
    Condition,
    DayRule,
    Field,
    Schedule,
    Selection,
    WeightBy,
)
from indexcalc.model.wording import quoted

_NAMED_DAYS = [f"{ordinal}-{weekday}" for ordinal in (*ORDINALS, "last") for weekday in WEEKDAYS]
_MOST_TRADING_DAYS = 31
_CONDITION = re.compile(r"([^<>=!]+?)\s*(<=|>=|!=|==|<|>|=|\snot\s+in\b|\sin\b(?=\s*[\[(]))\s*(.+)", re.DOTALL)


def _months(node: Node, context: Context) -> tuple[int, ...]:
    return tuple(sorted({month_number(text_of(item)) or whole(1, 12)(item, context) for item in items_of(node)}))


def _day_rule(*others: str) -> Rule:
    named = choice("day", ["first", "last", *others, *_NAMED_DAYS], {"3rdfriday": "third-friday"})

    def rule(node: Node, context: Context) -> DayRule:
        if not re.fullmatch(r"-?\d{1,4}", text_of(node)):
            day: str = named(node, context)
            return 1 if day == "first" else day
        if not 0 < abs(number := int(text_of(node))) <= _MOST_TRADING_DAYS:
            raise ValueError(
                f"counts trading days, from 1 to {_MOST_TRADING_DAYS} or back from -1, so {number} is none"
            )
        return number

    return rule


def _dates(node: Node, context: Context) -> tuple[int, ...]:
    return tuple(sorted({period(item, context).last_day for item in items_of(node)}))


def schedule(node: Node, context: Context) -> Schedule:
    if isinstance(node.value, dict):
        return _schedule_with_terms(node, context)
    if isinstance(node.value, str) and not node.value[:1].isdigit():
        return Schedule(choice("rebalance", PERIODIC_SCHEDULES)(node, context))
    days = _dates(node, context)
    return Schedule("dates", days) if days else Schedule("never")


def _schedule_with_terms(node: Node, context: Context) -> Schedule:
    rules: dict[str, Rule] = {"months": _months, "day": _day_rule(), "dates": _dates}
    for date in ("reference", "selection"):
        rules |= {date: _day_rule(PREVIOUS_MONTH_END), f"{date}_days": whole(0, 250)}
    terms: dict[str, Any] = record(node, rules, context)
    for pair in (
        ("reference", "reference_days"),
        ("selection", "selection_days"),
        ("dates", "months"),
        ("dates", "day"),
    ):
        if terms.keys() >= set(pair):
            raise ValueError(f"has both {' and '.join(pair)}; keep one of them")
    if "dates" in terms:
        days = terms.pop("dates")
        return Schedule("dates", days, **terms) if days else Schedule("never")
    # Release 1.0 has these terms alone, and means quarterly by them.
    is_quarterly = terms.keys() <= {"day", "reference_days"} and not isinstance(terms.get("day"), int)
    return Schedule("months", **{"months": (3, 6, 9, 12) if is_quarterly else tuple(range(1, 13)), **terms})


def cap(node: Node, context: Context) -> Cap | None:
    if isinstance(node.value, list):
        limits = [limit(item, context) for item in node.value]
        return Cap(tuple(own or 1.0 for own in limits)) if limits else None
    text = "5/10/40" if plain(text_of(node)) in ("51040", "ucits") else text_of(node)
    if "/" in text:
        return _cap_in_figures(text, context)
    single = limit(node, context)
    return None if single is None else Cap((single,))


def _cap_in_figures(text: str, context: Context) -> Cap:
    percents = [parse_amount(part.strip(" %"), context.decimal) for part in text.split("/")]
    percents = [5.0, *percents] if percents in ([10, 40], [25, 50]) else percents
    if all(0 < own <= 100 for own in percents):
        fractions = [own / 100 for own in percents]
        if len(percents) == 3 and percents[0] < percents[1] <= percents[2]:
            return Cap((fractions[1],), fractions[0], fractions[2])
        if len(percents) == 2 and percents[0] > percents[1]:
            return Cap(tuple(fractions))
    raise ValueError(
        f"{quoted(text)} is no rule; write three rising percentages, like 5/10/40, or a list by rank, like [35%, 20%]"
    )


def _field(node: Node, context: Context) -> Field:
    if not any(map(str.isalpha, text_of(node))):
        raise ValueError(f"takes the name of a field, not {quoted(text_of(node))}")
    return Field(text_of(node).strip(), node.place)


def _conditions(node: Node, context: Context) -> tuple[Condition, ...]:
    return tuple(_condition(item, context) for item in items_of(node))


def _condition(node: Node, context: Context) -> Condition:
    text = " ".join(text_of(node).split())
    match = _CONDITION.fullmatch(text)
    if match:
        operator = " ".join(match[2].split()).replace("==", "=")
        listed = match[3].strip("[]()").split(",") if operator.endswith("in") else [match[3]]
        words = tuple(word.strip().strip("'\"") for word in listed)
        numbers = tuple(number_or_nan(word, context.decimal) for word in words)
        has_a_number = operator[0] not in "<>" or numbers[0] == numbers[0]
        if has_a_number and all(word and not re.search("[<>=]", word) for word in words):
            return Condition(_field(node._replace(value=match[1]), context), operator, words, numbers, text)
    raise InputError(
        f"{quoted(text)} is not a condition; write one in each item, as a field, one of < <= > >= = != in and not in,"
        ' and a value, like [float_cap >= 2B, "country in [US, CA]"]',
        node.place,
    )


def selection(node: Node, context: Context) -> Selection | None:
    if node.value in NO:
        return None
    rules: dict[str, Rule] = {
        **dict.fromkeys(("top", "per_group"), whole(1, 10**6)),
        **dict.fromkeys(("buffer", "enter"), whole(0, 10**6)),
        **dict.fromkeys(("where", "stay"), _conditions),
        "by": _field,
        "order": choice("order", ("descending", "ascending"), {"asc": "ascending", "desc": "descending"}),
        "months": _months,
    }
    terms = record(node, rules, context)
    if "top" not in terms and (spare := terms.keys() & {"buffer", "enter"}):
        raise ValueError(f"has {min(spare)} and no top; give top")
    if terms.get("enter", 0) > terms.get("top", 0):
        raise ValueError("has an enter above its top; lower it")
    is_ascending = terms.pop("order", None) == "ascending"
    return Selection(**terms, is_ascending=is_ascending)


def weight_by(node: Node, context: Context) -> WeightBy | None:
    if isinstance(node.value, list):
        weights = tuple(parse_amount(text_of(item), context.decimal) for item in node.value)
        if (
            not weights
            or not all(weight > 0 for weight in weights)
            or len({"%" in text_of(own) for own in node.value}) > 1
        ):
            raise ValueError("needs a weight above zero for each rank, like [50%, 25%, 25%]")
        return WeightBy(by_rank=weights)
    if text_of(node).lower() in NO:
        return None
    name = re.sub(r"^1\s*/\s*", "", text_of(node))
    return WeightBy(_field(node._replace(value=name), context), is_inverse=name != text_of(node))
