"""A basket's keys, each with the rule that types its value."""

import os
import re
from contextlib import suppress

from indexcalc.files.basket import review_settings as review
from indexcalc.files.basket.derived_settings import DERIVED_RULES
from indexcalc.files.basket.sources import READING_RULES, path_of, source, sources, text_value
from indexcalc.files.basket.values import (
    NO,
    Context,
    Rule,
    choice,
    items_of,
    limit,
    period,
    positive,
    record,
    switch,
    text_of,
    whole,
)
from indexcalc.files.text.dates import parse_period
from indexcalc.files.text.fields import parse_currency
from indexcalc.files.text.numbers import parse_fraction
from indexcalc.files.text.yaml_tree import Node
from indexcalc.model import basket as model
from indexcalc.model.methods import METHODS, Method
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError
from indexcalc.model.wording import quoted

_FORMULAS = (*model.BILATERAL_FORMULAS, *model.MULTILATERAL_FORMULAS, *model.CORE_FORMULAS)

CPI_KEYS = (
    *("formula", "chain", "weights", "groups", "window", "splice", "weight_period", "rebase"),
    *("exclude", "total", "measure", "trim", "outlets_apart"),
)


def _method(node: Node, context: Context) -> Method:
    if (word := text_of(node).lower()) in _FORMULAS:
        raise InputError(f"{word} is a formula, not a method; set method to cpi, and formula to {word}", node.place)
    spellings = {word: method.name for method in METHODS.values() for word in method.spellings}
    return METHODS[choice("method", METHODS, spellings)(node, context)]


def parse_span(text: str) -> tuple[Period, Period]:
    """One period, or several: 1982-84, 1982-1984 or 2019-12..2020-02."""
    if (years := re.fullmatch(r"(\d{4})[-–](\d\d|\d{4})", text)) and int(years[2]) > 12:
        text = f"{years[1]}..{years[1][: 4 - len(years[2])]}{years[2]}"
    first, _, last = re.sub(r" to |:|(?<=^\d)-|(?<=^\d\d)-(?=\d+$)", "..", text).partition("..")
    span = parse_period(first), parse_period(last or first)
    if span[0].first_day > span[1].last_day:
        raise ValueError(f"{quoted(text)} ends before it starts; write it like 1982..1984")
    return span


def _span(node: Node, context: Context) -> tuple[Period, Period]:
    """One period may be written in the basket's own date format."""
    with suppress(ValueError):
        return period(node, context), period(node, context)
    return parse_span(text_of(node))


def _trim(node: Node, context: Context) -> tuple[float, float]:
    parts = [parse_fraction(text_of(item), context.decimal) for item in items_of(node)]
    if len(parts) not in (1, 2) or parts[0] + parts[-1] >= 1:
        raise ValueError("is what goes at each end, and must leave a middle; write it like 20%, or [24%, 31%]")
    return parts[0], parts[-1]


def _filter(node: Node, context: Context) -> float | None:
    if isinstance(node.value, str) and not node.value[:1].isdigit():
        return model.DEFAULT_FILTER if switch(node, context) else None
    factor = record(node, {"factor": positive}, context, needs=["factor"])["factor"]
    if factor <= 1:
        raise ValueError("needs a factor above 1, like {factor: 5}")
    return factor


def calendar(node: Node, context: Context) -> str | None:
    """An exchange's code stays as it is, and anything else is a file."""
    name = text_of(node)
    if name.lower() in NO:
        return None
    return name.upper() if name.isalnum() and not os.path.isfile(path_of(node, context)) else path_of(node, context)


RULES: dict[str, Rule] = {
    "name": text_value,
    "method": _method,
    # Read by its own module, since it may name a table.
    "constituents": lambda node, context: node,
    "prices": sources,
    "events": sources,
    "base_date": period,
    "as_of": period,
    "base_value": positive,
    "divisor": positive,
    "decimals": whole(0, 15),
    "rebalance": review.schedule,
    "cap": review.cap,
    "group_cap": limit,
    "floor": limit,
    "select": review.selection,
    "weight_by": review.weight_by,
    "data": sources,
    "calendar": calendar,
    "parent": path_of,
    "currency": lambda node, context: parse_currency(text_of(node)),
    "fx": sources,
    "withholding": lambda node, context: parse_fraction(text_of(node), context.decimal),
    "cash": switch,
    "filter": _filter,
    "formula": choice("formula", _FORMULAS),
    "chain": switch,
    "weights": source,
    "groups": source,
    "window": whole(2, 10**6),
    "splice": choice("splice", model.SPLICES),
    "weight_period": _span,
    "exclude": lambda node, context: tuple(dict.fromkeys(text_of(item) for item in items_of(node))),
    "total": text_value,
    "measure": choice("measure", model.MEASURES, {"prices": "price", "quantities": "quantity", "volume": "quantity"}),
    "trim": _trim,
    "outlets_apart": switch,
    "rebase": lambda node, context: parse_span(text_of(node)),
    **DERIVED_RULES,
    **READING_RULES,
}
