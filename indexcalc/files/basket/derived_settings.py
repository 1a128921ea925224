"""The keys of an index that is built on another."""

from collections.abc import Callable, Mapping
from typing import Any

from indexcalc.files.basket.sources import SOURCE_RULES, source, source_with, sources, text_value
from indexcalc.files.basket.values import NO, Context, Rule, choice, items_of, positive, record, text_of, whole
from indexcalc.files.text.fields import parse_currency
from indexcalc.files.text.numbers import is_number, parse_fraction, parse_number, parse_price
from indexcalc.files.text.yaml_tree import Node
from indexcalc.model.basket import Source
from indexcalc.model.derived import KINDS, Derivation, Interest, Underlying, Volatility
from indexcalc.model.methods import Method
from indexcalc.model.problems import Log, Place
from indexcalc.model.wording import either, quoted

_CHARGES = ("decrement", "fee", "points")
kind = choice("kind", KINDS, {"totalreturn": "total", "gross": "total", "netreturn": "net", "pricereturn": "price"})
_basis = whole(200, 366)


def _file_with(rules: Mapping[str, Rule], node: Node, context: Context) -> dict[str, Any]:
    """A path, or a record with one. The options that say how to read it become its `source`."""
    if isinstance(node.value, str):
        return {"source": source(node, context)}
    terms = record(node, {**SOURCE_RULES, **rules}, context, needs=["path"])
    options = {key: terms.pop(key) for key in terms.keys() & SOURCE_RULES.keys()}
    return {"source": source_with(options["path"], options, node.place), **terms}


def _underlying(node: Node, context: Context) -> Underlying:
    rules: dict[str, Rule] = {
        "series": text_value,
        "kind": kind,
        "currency": lambda own, _: parse_currency(text_of(own)),
    }
    return Underlying(**_file_with(rules, node, context))


def _interest(node: Node, context: Context) -> Interest | None:
    if isinstance(node.value, str) and node.value.lower() in NO:
        return None
    if isinstance(node.value, str) and is_number(node.value):
        value = parse_number(node.value, context.decimal)
        if "%" not in node.value and 0 < abs(value) < 1:
            raise ValueError(f"{quoted(node.value)} may be a fraction or in percent; write it with a sign, like 3.6%")
        return Interest(fixed=value if "%" in node.value else value / 100)
    rules = {
        "series": text_value,
        "unit": choice("unit", ("percent", "fraction")),
        "lag": whole(0, 250),
        "basis": _basis,
    }
    return Interest(**_file_with(rules, node, context))


def _multiple(node: Node, context: Context) -> float:
    return parse_number(text_of(node).removesuffix("x").removesuffix("×"), context.decimal)


def _fraction(node: Node, context: Context) -> float:
    return parse_fraction(text_of(node), context.decimal)


def _target(node: Node, context: Context) -> float:
    return _fraction(node, context) or positive(node, context)


def _most_leverage(node: Node, context: Context) -> float:
    if (value := positive(node, context)) > 10 and "%" not in text_of(node):
        raise ValueError(f"of {text_of(node)} is that many times the index; write a percentage with its sign")
    return value


def _decay(node: Node, context: Context) -> float:
    if not 0 < (value := _fraction(node, context)) < 1:
        raise ValueError("must lie between 0 and 1, like 0.94")
    return value


def _each(rule: Rule) -> Rule:
    def listed(node: Node, context: Context) -> tuple[Any, ...]:
        if not items_of(node):
            raise ValueError("is empty; give it a figure")
        return tuple(rule(item, context) for item in items_of(node))

    return listed


def _volatility(node: Node, context: Context) -> Volatility:
    terms = record(node, {"days": _each(whole(1, 5000)), "decay": _each(_decay), "seed": whole(1, 5000)}, context)
    if ("days" in terms and len(terms) > 1) or terms.keys() == {"seed"}:
        raise ValueError("takes days, or else decay with any seed; keep one of the two")
    return Volatility(**terms)


def _hedge(node: Node, context: Context) -> bool:
    return bool(choice("hedge", ("monthly", "none"), dict.fromkeys(NO, "none"))(node, context) == "monthly")


DERIVED_RULES: dict[str, Rule] = {
    "underlying": _underlying,
    "rate": _interest,
    "basis": _basis,
    "leverage": _multiple,
    "financing": _multiple,
    "decrement": _fraction,
    "fee": _fraction,
    "points": lambda node, context: parse_price(text_of(node), context.decimal),
    "target": _target,
    "max_leverage": _most_leverage,
    "lag": whole(0, 250),
    "volatility": _volatility,
    "hedge": _hedge,
    "forwards": sources,
}


def derivation_of(values: Mapping[str, Any], with_defaults: Callable[[Source], Source]) -> Derivation:
    """`with_defaults` gives a file the basket's own date format, decimal mark and encoding."""
    rules = Derivation(**{key: values[key] for key in DERIVED_RULES.keys() & values.keys()})
    underlying, rate = rules.underlying, rules.rate
    return rules._replace(
        underlying=underlying and underlying._replace(source=with_defaults(underlying.source)),
        rate=rate._replace(source=with_defaults(rate.source)) if rate and rate.source else rate,
        forwards=tuple(map(with_defaults, rules.forwards)),
    )


def check_derivation(method: Method, values: Mapping[str, Any], place: Callable[[str], Place], log: Log) -> None:
    """Refuse keys that are missing, or that cannot hold together."""
    for key in (key for key in method.required_keys if values.get(key) is None):
        log.error(f"the {method} method needs {key}; add it", place("method"))
    charges = [key for key in _CHARGES if key in values]
    if "decrement" in method.own_keys and len(charges) != 1:
        cause = f"{' and '.join(charges)} are each a way to charge" if charges else "there is nothing to take off"
        log.error(f"{cause}; set one of {either(_CHARGES)}", place(charges[-1] if charges else "method"))
    if values.get("hedge") and not values.get("forwards"):
        log.error("a hedge needs one-month forward rates; set forwards to a file of them", place("hedge"))
    for key in ("forwards", "calendar"):
        if values.get(key) and not values.get("hedge"):
            report = log.note if "hedge" in values else log.warn
            report(f"{key} is left out, because there is no hedge; set hedge: monthly for one", place(key))
    for key in ("basis", "financing"):
        if values.get(key) and "rate" in method.own_keys and not values.get("rate"):
            log.warn(f"{key} is left out, because there is no rate; set one", place(key))
