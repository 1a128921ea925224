"""The kinds of value that a basket's keys take."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from indexcalc.files.text.dates import parse_period
from indexcalc.files.text.numbers import parse_amount, parse_fraction
from indexcalc.files.text.vocabulary import plain
from indexcalc.files.text.yaml_tree import Node
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Problem
from indexcalc.model.wording import quoted, unknown

NO = ("false", "no", "off", "none")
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
    "trimmed": "trimmed-mean",
    "weightedmedian": "median",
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


def items_of(node: Node) -> list[Node]:
    return node.value if isinstance(node.value, list) else [node]


def choice(kind: str, choices: Iterable[str], words: Mapping[str, str] = _WORDS) -> Rule:
    def rule(node: Node, context: Context) -> str:
        text, known = text_of(node), {plain(choice): choice for choice in choices}
        word = plain(text)
        for spelling in (word, re.sub(r"(weight(ed|ing|s)?)?(index)?$", "", word)):
            if found := known.get(spelling) or known.get(plain(words.get(spelling, ""))):
                return found
        raise InputError(unknown(kind, text, choices), node.place)

    return rule


def positive(node: Node, context: Context) -> float:
    value = parse_amount(text_of(node), context.decimal)
    if not value > 0:
        raise ValueError(f"must be above zero, not {quoted(text_of(node))}")
    return value


def whole(least: int, most: int) -> Rule:
    def rule(node: Node, context: Context) -> int:
        text = text_of(node)
        if not (text.isdecimal() and len(text) < 10 and least <= int(text) <= most):
            raise ValueError(f"must be a whole number from {least} to {most:,}, not {quoted(text)}")
        return int(text)

    return rule


def period(node: Node, context: Context) -> Period:
    return parse_period(text_of(node), context.date_format)


def switch(node: Node, context: Context) -> bool:
    rule = choice("value", ("true", "false"), dict.fromkeys(_YES, "true") | dict.fromkeys(NO, "false"))
    return rule(node, context) == "true"


def limit(node: Node, context: Context) -> float | None:
    if text_of(node).lower() in NO:
        return None
    value = parse_fraction(text_of(node), context.decimal)
    if not value > 0:
        raise ValueError("must be above zero, like 10%")
    return value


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
