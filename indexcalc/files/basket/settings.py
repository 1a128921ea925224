"""A basket's keys, each with the rule that types its value."""

import codecs
import os
import re
from collections.abc import Mapping
from typing import Any

from indexcalc.files.basket import review_settings as review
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
from indexcalc.files.system.paths import is_possible
from indexcalc.files.text.dates import order_in, parse_period
from indexcalc.files.text.fields import parse_currency
from indexcalc.files.text.numbers import parse_fraction
from indexcalc.files.text.vocabulary import NAMES
from indexcalc.files.text.yaml_tree import Node
from indexcalc.model import basket as model
from indexcalc.model.basket import Source
from indexcalc.model.methods import METHODS, Method
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import quoted

CPI_KEYS = ("formula", "chain", "weights", "groups", "window", "splice", "weight_period", "rebase")


def _method(node: Node, context: Context) -> Method:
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


def _filter(node: Node, context: Context) -> float | None:
    if isinstance(node.value, str) and not node.value[:1].isdigit():
        return model.DEFAULT_FILTER if switch(node, context) else None
    factor = record(node, {"factor": positive}, context, needs=["factor"])["factor"]
    if factor <= 1:
        raise ValueError("needs a factor above 1, like {factor: 5}")
    return factor


def _date_format(node: Node, context: Context) -> str:
    order_in(text_of(node))
    return text_of(node)


def _decimal(node: Node, context: Context) -> str:
    mark = {"comma": ",", "point": ".", "dot": "."}.get(text_of(node).lower(), text_of(node))
    if mark not in (".", ","):
        raise ValueError(f'must be "." or ",", not {quoted(mark)}')
    return mark


def _encoding(node: Node, context: Context) -> str:
    name = text_of(node)
    try:
        "".encode(name)
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        raise ValueError(f"{quoted(name)} is unknown; write it like utf-8 or cp1252") from None


def _text(node: Node, context: Context) -> str:
    return text_of(node)


def _path(node: Node, context: Context) -> str:
    if not is_possible(text_of(node)):
        cause = f"the path {quoted(text_of(node))} has a NUL or another character that no path can have"
        raise InputError(f"{cause}; delete it, and write / for \\ between folders", node.place)
    path = os.path.expanduser(text_of(node))
    if "\\" in path and not os.path.exists(os.path.join(context.folder, path)):
        path = path.replace("\\", "/")
    return path if path == "-" else os.path.join(context.folder, path)


def calendar(node: Node, context: Context) -> str | None:
    """An exchange's code stays as it is, and anything else is a file."""
    text = text_of(node)
    if text.lower() in NO:
        return None
    return text.upper() if text.isalnum() and not os.path.isfile(_path(node, context)) else _path(node, context)


def _names(node: Node, context: Context) -> tuple[str, ...]:
    return tuple(text_of(item) for item in items_of(node))


def _columns(node: Node, context: Context) -> dict[str, Any]:
    names = record(node, {**dict.fromkeys([*NAMES, "item", "period"], _text), "ignore": _names}, context)
    aliases = {"item": "symbol", "period": "date"}
    return {aliases.get(field, field): name for field, name in names.items()}


def _pairs(node: Node, context: Context) -> dict[str, str]:
    if not isinstance(node.value, dict):
        raise ValueError("takes pairs, such as {THEIRS: OURS}")
    return {word: text_of(child) for word, child in node.value.items()}


def _actions(node: Node, context: Context) -> dict[str, str]:
    from indexcalc.files.ledger.brokers.words import STATED_ACTIONS

    choose = choice("action", STATED_ACTIONS, {"withdrawal": "withdraw"})
    return {word: choose(Node(text, node.place), context) for word, text in _pairs(node, context).items()}


READING_RULES: dict[str, Rule] = {"date_format": _date_format, "decimal": _decimal, "encoding": _encoding}
SOURCE_RULES: dict[str, Rule] = {
    "path": _path,
    "symbol": _text,
    "adjusted": choice("adjusted", ("none", "splits", "all"), dict.fromkeys((*NO, "raw", "astraded"), "none")),
    **READING_RULES,
    "sheet": _text,
    "columns": _columns,
    "rates": switch,
    "actions": _actions,
    "symbols": _pairs,
}


def source_with(path: str, options: Mapping[str, Any], place: Place | None = None) -> Source:
    """`options` are typed by SOURCE_RULES."""
    columns = dict(options.get("columns", {}))
    ignored = columns.pop("ignore", ())
    return Source(path, place=place)._replace(**{**options, "columns": columns, "ignored": ignored})


def source(node: Node, context: Context) -> Source:
    if isinstance(node.value, str):
        return Source(_path(node, context), place=node.place)
    options = record(node, SOURCE_RULES, context, needs=["path"])
    return source_with(options["path"], options, node.place)


def _sources(node: Node, context: Context) -> tuple[Source, ...]:
    log, sources = Log(), []
    for item in items_of(node):
        with log.attempt():
            sources.append(source(item, context))
    log.stop_on_errors()
    return tuple(sources)


RULES: dict[str, Rule] = {
    "name": _text,
    "method": _method,
    # Read by its own module, since it may name a table.
    "constituents": lambda node, context: node,
    "prices": _sources,
    "events": _sources,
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
    "data": _sources,
    "calendar": calendar,
    "parent": _path,
    "currency": lambda node, context: parse_currency(text_of(node)),
    "fx": source,
    "withholding": lambda node, context: parse_fraction(text_of(node), context.decimal),
    "cash": switch,
    "filter": _filter,
    "formula": choice("formula", (*model.BILATERAL_FORMULAS, *model.MULTILATERAL_FORMULAS)),
    "chain": switch,
    "weights": source,
    "groups": source,
    "window": whole(2, 10**6),
    "splice": choice("splice", model.SPLICES),
    "weight_period": period,
    "rebase": lambda node, context: parse_span(text_of(node)),
    **READING_RULES,
}
