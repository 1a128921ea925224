"""How a basket names a file, and says how to read it."""

import codecs
import os
import re
from collections.abc import Mapping
from typing import Any

from indexcalc.files.basket.values import (
    NO,
    Context,
    Rule,
    choice,
    items_of,
    record,
    switch,
    text_of,
)
from indexcalc.files.system.paths import is_possible
from indexcalc.files.table.in_memory import NamedTable
from indexcalc.files.text.dates import order_in
from indexcalc.files.text.fields import parse_currency
from indexcalc.files.text.vocabulary import NAMES
from indexcalc.files.text.yaml_tree import Node
from indexcalc.model.basket import Source
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import quoted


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


def text_value(node: Node, context: Context) -> str:
    return text_of(node)


def path_of(node: Node, context: Context) -> str:
    if isinstance(node.value, NamedTable):
        return node.value
    if not is_possible(text_of(node)):
        cause = f"the path {quoted(text_of(node))} has a NUL or another character that no path can have"
        raise InputError(f"{cause}; delete it, and write / for \\ between folders", node.place)
    path = os.path.expanduser(text_of(node))
    if "\\" in path and not os.path.exists(os.path.join(context.folder, path)):
        path = path.replace("\\", "/")
    return path if path == "-" else os.path.join(context.folder, path)


def _names(node: Node, context: Context) -> tuple[str, ...]:
    return tuple(text_of(item) for item in items_of(node))


def _columns(node: Node, context: Context) -> dict[str, Any]:
    names = record(
        node, {**dict.fromkeys([*NAMES, "item", "period", "spending"], text_value), "ignore": _names}, context
    )
    aliases = {"item": "symbol", "period": "date"}
    return {aliases.get(field, field): name for field, name in names.items()}


def _pairs(node: Node, context: Context) -> dict[str, str]:
    if not isinstance(node.value, dict):
        raise ValueError("takes pairs, such as {THEIRS: OURS}")
    return {word: text_of(child) for word, child in node.value.items()}


def _actions(node: Node, context: Context) -> dict[str, str]:
    from indexcalc.files.ledger.brokers.words import STATED_ACTIONS

    choose = choice("action", STATED_ACTIONS, {"withdrawal": "withdraw"})
    return {word: choose(Node(own, node.place), context) for word, own in _pairs(node, context).items()}


def _quote(node: Node, context: Context) -> tuple[str | None, str | None]:
    """Such as "INR per USD". In a file of several currencies, "units" stands for each."""
    match = re.fullmatch(r"(?:(\w+) +)?per +(?:1 +)?(\w+)", text_of(node), re.IGNORECASE)
    codes = [None if (own or "unit").lower() in ("unit", "units") else own for own in (match.groups() if match else ())]
    if not any(codes):
        raise ValueError(f"{quoted(text_of(node))} does not say which way the rate goes; write it like INR per USD")
    top, bottom = (parse_currency(code) if code else None for code in codes)
    if top and bottom and top.upper() == bottom.upper():
        raise ValueError("needs two currencies, like INR per USD")
    return top, bottom


READING_RULES: dict[str, Rule] = {"date_format": _date_format, "decimal": _decimal, "encoding": _encoding}
SOURCE_RULES: dict[str, Rule] = {
    "path": path_of,
    "symbol": text_value,
    "adjusted": choice("adjusted", ("none", "splits", "all"), dict.fromkeys((*NO, "raw", "astraded"), "none")),
    **READING_RULES,
    "sheet": text_value,
    "columns": _columns,
    "rates": switch,
    "actions": _actions,
    "symbols": _pairs,
    "quote": _quote,
}


def source_with(path: str, options: Mapping[str, Any], place: Place | None = None) -> Source:
    """`options` are typed by SOURCE_RULES."""
    columns = dict(options.get("columns", {}))
    ignored = columns.pop("ignore", ())
    stated = Source(path, place=place)._replace(
        **{**options, "path": str(path), "columns": columns, "ignored": ignored}
    )
    if not isinstance(path, NamedTable):
        return stated
    own = path.source
    return stated._replace(data=own.data, decimal=own.decimal or stated.decimal, encoding=own.encoding)


def source(node: Node, context: Context) -> Source:
    if isinstance(node.value, str):
        return source_with(path_of(node, context), {}, node.place)
    options = record(node, SOURCE_RULES, context, needs=["path"])
    return source_with(options["path"], options, node.place)


def sources(node: Node, context: Context) -> tuple[Source, ...]:
    log, found = Log(), []
    for item in items_of(node):
        with log.attempt():
            found.append(source(item, context))
    log.stop_on_errors()
    return tuple(found)
