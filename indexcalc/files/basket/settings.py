"""A basket's keys, each with the rule that types its value."""

import codecs
import os
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from indexcalc.files.system.paths import is_possible
from indexcalc.files.text.dates import order_in, parse_period
from indexcalc.files.text.fields import parse_currency
from indexcalc.files.text.numbers import parse_amount, parse_fraction
from indexcalc.files.text.vocabulary import NAMES, month_number, plain
from indexcalc.files.text.yaml_tree import Node
from indexcalc.model import basket as model
from indexcalc.model.basket import Cap, Schedule, Selection, Source
from indexcalc.model.methods import METHODS, Method
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log, Place, Problem
from indexcalc.model.wording import quoted, unknown

CPI_KEYS = ("formula", "chain", "weights", "groups", "window", "splice", "weight_period", "rebase")
_NO = ("false", "no", "off", "none")
_YES = ("true", "yes", "on")
_WORDS = {
    "yearly": "annual",
    "annually": "annual",
    "semiannually": "semiannual",
    "none": "never",
    "off": "never",
    "toernqvist": "tornqvist",
    "ccdi": "geks-tornqvist",
    "gk": "geary-khamis",
    "timeproductdummy": "tpd",
}


class Context(NamedTuple):
    """What a value is read against."""

    folder: str
    decimal: str = "."
    date_format: str | None = None


Rule = Callable[[Node, Context], Any]


def text_of(node: Node) -> str:
    if not isinstance(node.value, str):
        raise ValueError("takes one value, not a list or a mapping")
    return node.value


def _items(node: Node) -> list[Node]:
    return node.value if isinstance(node.value, list) else [node]


def _choice(kind: str, choices: Iterable[str], words: Mapping[str, str] = _WORDS) -> Rule:
    def rule(node: Node, context: Context) -> str:
        text, known = text_of(node), {plain(choice): choice for choice in choices}
        word = plain(text)
        for spelling in (word, re.sub(r"(weight(ed|ing|s)?)?(index)?$", "", word)):
            if found := known.get(spelling) or known.get(plain(words.get(spelling, ""))):
                return found
        raise InputError(unknown(kind, text, choices), node.place)

    return rule


def _method(node: Node, context: Context) -> Method:
    spellings = {word: method.name for method in METHODS.values() for word in method.spellings}
    return METHODS[_choice("method", METHODS, spellings)(node, context)]


def _positive(node: Node, context: Context) -> float:
    value = parse_amount(text_of(node), context.decimal)
    if not value > 0:
        raise ValueError(f"must be above zero, not {quoted(text_of(node))}")
    return value


def _whole(least: int, most: int) -> Rule:
    def rule(node: Node, context: Context) -> int:
        text = text_of(node)
        if not (text.isdecimal() and len(text) < 10 and least <= int(text) <= most):
            raise ValueError(f"must be a whole number from {least} to {most:,}, not {quoted(text)}")
        return int(text)

    return rule


def _period(node: Node, context: Context) -> Period:
    return parse_period(text_of(node), context.date_format)


def parse_span(text: str) -> tuple[Period, Period]:
    """One period, or several: 1982-84, 1982-1984 or 2019-12..2020-02."""
    if (years := re.fullmatch(r"(\d{4})[-–](\d\d|\d{4})", text)) and int(years[2]) > 12:
        text = f"{years[1]}..{years[1][: 4 - len(years[2])]}{years[2]}"
    first, _, last = re.sub(r" to |:|(?<=^\d)-|(?<=^\d\d)-(?=\d+$)", "..", text).partition("..")
    span = parse_period(first), parse_period(last or first)
    if span[0].first_day > span[1].last_day:
        raise ValueError(f"{quoted(text)} ends before it starts; write it like 1982..1984")
    return span


def _switch(node: Node, context: Context) -> bool:
    return (
        _choice("value", ("true", "false"), dict.fromkeys(_YES, "true") | dict.fromkeys(_NO, "false"))(node, context)
        == "true"
    )


def _limit(node: Node, context: Context) -> float | None:
    if text_of(node).lower() in _NO:
        return None
    value = parse_fraction(text_of(node), context.decimal)
    if not value > 0:
        raise ValueError("must be above zero, like 10%")
    return value


def _cap(node: Node, context: Context) -> Cap | None:
    if plain(text_of(node)) in ("51040", "ucits"):
        return Cap(0.10, 0.05, 0.40)
    limit = _limit(node, context)
    return None if limit is None else Cap(limit)


def record(node: Node, rules: Mapping[str, Rule], context: Context, needs: Iterable[str] = ()) -> dict[str, Any]:
    """A mapping's values, typed by their keys. Every fault in it is raised at once."""
    if not isinstance(node.value, dict):
        raise ValueError(f"takes keys and values, such as {{{next(iter(rules))}: ...}}")
    known, values, problems = {plain(key): key for key in rules}, {}, []
    for written, child in node.value.items():
        key = known.get(plain(written))
        try:
            if key is None:
                raise InputError(unknown("key", written, rules), child.place)
            if key in values:
                raise ValueError("is given twice; keep one of the two")
            if not is_unset(key, child):
                values[key] = rules[key](child, context)
        except ValueError as error:
            problems.append(Problem(f"{key} {error}", child.place))
        except InputError as error:
            problems += error.problems
    if not problems:
        problems = [Problem(f"{key} is missing; give it", node.place) for key in needs if key not in values]
    if problems:
        raise InputError(problems)
    return values


def is_unset(key: str, node: Node) -> bool:
    return node.value == "" or (node.value in ("~", "null") and key not in ("name", "symbol"))


def _month(node: Node, context: Context) -> int:
    return month_number(text_of(node)) or _whole(1, 12)(node, context)


_DAYS = [
    f"{ordinal}-{weekday}"
    for ordinal in ("first", "second", "third", "fourth", "last")
    for weekday in ("monday", "tuesday", "wednesday", "thursday", "friday")
]


def _schedule(node: Node, context: Context) -> Schedule:
    periodic = _choice("rebalance", model.PERIODIC_SCHEDULES)
    if isinstance(node.value, dict):
        rules: dict[str, Rule] = {
            "months": lambda node, context: tuple(sorted({_month(item, context) for item in _items(node)})),
            "day": _choice("day", [*_DAYS, "last"], {"3rdfriday": "third-friday"}),
            "reference_days": _whole(0, 250),
        }
        return Schedule("months", **{"months": (3, 6, 9, 12), **record(node, rules, context)})
    if isinstance(node.value, str) and not node.value[:1].isdigit():
        return Schedule(periodic(node, context))
    days = tuple(sorted({_period(item, context).last_day for item in _items(node)}))
    return Schedule("dates", days) if days else Schedule("never")


def _selection(node: Node, context: Context) -> Selection | None:
    if node.value in _NO:
        return None
    rules = {"top": _whole(1, 10**6), "buffer": _whole(0, 10**6)}
    return Selection(**record(node, rules, context, needs=["top"]))


def _filter(node: Node, context: Context) -> float | None:
    if isinstance(node.value, str) and not node.value[:1].isdigit():
        return model.DEFAULT_FILTER if _switch(node, context) else None
    factor = record(node, {"factor": _positive}, context, needs=["factor"])["factor"]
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


def _names(node: Node, context: Context) -> tuple[str, ...]:
    return tuple(text_of(item) for item in _items(node))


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

    choose = _choice("action", STATED_ACTIONS, {"withdrawal": "withdraw"})
    return {word: choose(Node(text, node.place), context) for word, text in _pairs(node, context).items()}


READING_RULES: dict[str, Rule] = {"date_format": _date_format, "decimal": _decimal, "encoding": _encoding}
SOURCE_RULES: dict[str, Rule] = {
    "path": _path,
    "symbol": _text,
    "adjusted": _choice("adjusted", ("none", "splits", "all"), dict.fromkeys((*_NO, "raw", "astraded"), "none")),
    **READING_RULES,
    "sheet": _text,
    "columns": _columns,
    "rates": _switch,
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
    for item in _items(node):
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
    "base_date": _period,
    "as_of": _period,
    "base_value": _positive,
    "divisor": _positive,
    "decimals": _whole(0, 15),
    "rebalance": _schedule,
    "cap": _cap,
    "group_cap": _limit,
    "select": _selection,
    "currency": lambda node, context: parse_currency(text_of(node)),
    "fx": source,
    "withholding": lambda node, context: parse_fraction(text_of(node), context.decimal),
    "cash": _switch,
    "filter": _filter,
    "formula": _choice("formula", (*model.BILATERAL_FORMULAS, *model.MULTILATERAL_FORMULAS)),
    "chain": _switch,
    "weights": source,
    "groups": source,
    "window": _whole(2, 10**6),
    "splice": _choice("splice", model.SPLICES),
    "weight_period": _period,
    "rebase": lambda node, context: parse_span(text_of(node)),
    **READING_RULES,
}
