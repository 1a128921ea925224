"""A basket from a YAML file or a table, with any overrides."""

import os
from collections.abc import Collection, Mapping
from math import inf
from typing import Any

from indexcalc.files.basket import constituents, sources
from indexcalc.files.basket.components import components_of
from indexcalc.files.basket.dated.stores import CONSTITUENTS, stored_beside
from indexcalc.files.basket.derived_settings import DERIVED_RULES, check_derivation, derivation_of
from indexcalc.files.basket.foreign_keys import without_foreign_keys
from indexcalc.files.basket.idle_keys import warn_of_idle_keys
from indexcalc.files.basket.members.calendars import with_calendar_paths
from indexcalc.files.basket.private_codes import warn_of_private_codes
from indexcalc.files.basket.settings import RULES
from indexcalc.files.basket.unused_fields import warn_of_unused_fields
from indexcalc.files.basket.values import Context, record
from indexcalc.files.system.content import read_bytes
from indexcalc.files.system.decoding import decode
from indexcalc.files.system.paths import STANDARD_INPUT, shown_name, stem_of
from indexcalc.files.table.in_memory import NO_FILE, has_no_file
from indexcalc.files.text.numbers import find_decimal, unclear
from indexcalc.files.text.vocabulary import plain
from indexcalc.files.text.yaml_tree import MOST_BYTES, Node, parse_yaml, texts_in
from indexcalc.model.basket import Basket, Source
from indexcalc.model.methods import METHODS, PRICE, WEIGHTED_GEOMETRIC, Method
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.rulebook.rules import Field
from indexcalc.model.wording import quoted, unknown

_SOURCE_KEYS = ("weights", "groups")
_OF_A_TABLE = ("sheet", "columns", "rates", "actions", "symbols")
_FIRST_LEVEL_KEYS = {"base_value", "divisor"}
_WITH_A_FLAG = ("method", "prices", "base_date", "base_value", "divisor", "date_format", "decimal", "rebase", "formula")
_KEYS = {plain(key): key for key in RULES}
# Those that no spelling would lead to the right key from.
_MISTAKEN_KEYS = {
    **dict.fromkeys(("stocks", "symbols", "tickers", "members", "holdings", "items"), 'did you mean "constituents"?'),
    **dict.fromkeys(("top", "where", "buffer"), "it goes under select, as in select: {top: 50}"),
}
# Texts as on the command line, or what a Python caller's lists, mappings and frames have become.
Overrides = Mapping[str, str | Node]


def is_yaml(path: str) -> bool:
    if path.lower().endswith((".yaml", ".yml", ".json")):
        return not (
            path.lower().endswith(".json") and os.path.isfile(path) and b'"activities"' in read_bytes(path, 1 << 20)
        )
    if stem_of(path) != os.path.basename(path) or not os.path.isfile(path):
        return False
    return b"method:" in read_bytes(path, 1 << 12)


def read_basket(
    path: str,
    overrides: Overrides,
    log: Log,
    any_method: bool = False,
    asked: tuple[Field, ...] = (),
    written: Mapping[str, Node] | None = None,
) -> Basket:
    """With `any_method`, a table that fits several methods is no error, because the caller will try them all.

    `asked` are the fields that a child needs from its files. `written` are the keys of a basket that has no file.
    """
    name = shown_name(path)
    if os.path.isdir(path):
        raise InputError("this is a folder; name a basket, and give a folder of closes as its prices", Place(name))
    is_yaml_file = is_yaml(path)
    in_yaml = is_yaml_file or written is not None
    own = _own_settings(path, name, log) if is_yaml_file else _by_key(written or {}, log)
    of_table = {} if in_yaml else {key: text for key, text in overrides.items() if key in _OF_A_TABLE}
    given = _overrides({key: text for key, text in overrides.items() if key not in (*of_table, "rates")}, log)
    nodes = _overridden(own, given)
    # Python's numbers have a point, as those of the command line do, whatever the mark of the basket's files.
    values = _with_reading_defaults(
        _typed(nodes, given if written is None else nodes, os.path.dirname(path), log, asked)
    )
    if "rates" in overrides:
        rates = source_from(path, {"rates": overrides["rates"]}).rates
        values["prices"] = tuple(source._replace(rates=rates) for source in values["prices"])
        if in_yaml and not values["prices"]:
            log.warn("rates is left out, because the basket has no prices", Place("--set rates"))
    _refuse_gaps_and_clashes(values, nodes, Place(name) if in_yaml else None, log)
    named, places = _named_fields(values), {key: node.place for key, node in nodes.items()}
    if in_yaml and "method" in values and values["method"].is_derived:
        values = _derived(values, places, given, log)
    if isinstance(values.get("constituents"), Source) or not in_yaml:
        table = _with_defaults(values.pop("constituents", None) or source_from(path, of_table), values)
        from indexcalc.files.basket.table_basket import settings_of

        with log.attempt():
            values |= {"listed_in": table} | settings_of(table, values, named, table.path == path, any_method, log)
    log.stop_on_errors()
    values["method"] = _weighted_if_stated(values)
    stored = (
        None
        if "constituents" in given or "derivation" in values or has_no_file(path)
        else stored_beside(path, CONSTITUENTS, (values.get("listed_in"),))
    )
    if stored or "dated" in values:
        from indexcalc.files.basket.dated.listings import dated_settings

        base = _own_base_date(own, log) if "base_date" in given else values.get("base_date")
        values |= dated_settings(values.pop("dated", None), stored, values, base, named, places, log)
    values |= with_calendar_paths(values, os.path.dirname(path), places.get("constituents", Place(name)))
    values = without_foreign_keys(values, places, given, log)
    values |= components_of(values, os.path.dirname(path), lambda source: _with_defaults(source, values), log)
    basket = Basket(
        path if path == STANDARD_INPUT else name,
        values.pop("name", "Index" if path == NO_FILE else stem_of(name)),
        own_base_date=_own_base_date(own, log) if "base_date" in given else values.get("base_date"),
        other_prices="prices" in own and "prices" in given,
        places=places,
        **values,
    )
    warn_of_unused_fields(basket, log)
    warn_of_idle_keys(basket, log)
    warn_of_private_codes(basket, log)
    return basket


def _derived(values: dict[str, Any], places: Mapping[str, Place], given: Collection[str], log: Log) -> dict[str, Any]:
    """With the keys of its method as one record."""
    log.stop_on_errors()
    values = without_foreign_keys(values, places, given, log)
    check_derivation(values["method"], values, places.__getitem__, log)
    derivation = derivation_of(values, lambda source: _with_defaults(source, values))
    return {key: value for key, value in values.items() if key not in DERIVED_RULES} | {"derivation": derivation}


def _named_fields(values: Mapping[str, Any]) -> frozenset[str]:
    """The keys of the fields that the rules among these settings read."""
    rules = Basket("", "", PRICE, select=values.get("select"), weight_by=values.get("weight_by"))
    return frozenset(rules._replace(asked_fields=values["asked_fields"]).named_fields)


def _weighted_if_stated(values: Mapping[str, Any]) -> Method:
    """A geometric index has equal weights, unless its constituents have their own."""
    method: Method = values["method"]
    is_stated = any(member.weight is not None for member in values.get("constituents") or ())
    is_dated = "dated" in values and "weight" in values["dated"].columns
    return WEIGHTED_GEOMETRIC if method.is_geometric and (is_stated or is_dated) else method


def _overridden(own: dict[str, Node], given: dict[str, Node]) -> dict[str, Node]:
    """An override of either key for the first level replaces the basket's choice between them."""
    if given.keys() & _FIRST_LEVEL_KEYS:
        own = {key: node for key, node in own.items() if key not in _FIRST_LEVEL_KEYS}
    return own | given


def _refuse_gaps_and_clashes(
    values: Mapping[str, Any], nodes: Mapping[str, Node], yaml_file: Place | None, log: Log
) -> None:
    if values.keys() >= _FIRST_LEVEL_KEYS:
        log.error("base_value and divisor each fix the first level; keep one of them", nodes["divisor"].place)
    if yaml_file and "method" not in values and not log.errors:
        log.error(f"method is missing; add one of {', '.join(METHODS)}", yaml_file)
    if not yaml_file and (method := values.get("method")) and method.is_derived:
        words = f"the {method} method needs a YAML basket; write one that names this file"
        raise InputError(words, nodes["method"].place)


def _own_base_date(own: Mapping[str, Node], log: Log) -> Period | None:
    nodes = {key: own[key] for key in ("base_date", "date_format") if key in own}
    return _typed(nodes, {}, "", log).get("base_date")


def _own_settings(path: str, name: str, log: Log) -> dict[str, Node]:
    data = read_bytes(path, MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise InputError("larger than 16 MiB, the limit for YAML; put the constituents in a CSV", Place(name))
    root = parse_yaml(decode(name, data, None, log)[0], name, log)
    if not isinstance(root.value, dict):
        cause = "the file is empty" if root.value == "" else 'a basket is made of lines like "method: price"'
        raise InputError(f"{cause}; `indexcalc init` writes one to start from", root.place)
    return _by_key(root.value, log)


def _by_key(written: Mapping[str, Node], log: Log) -> dict[str, Node]:
    nodes: dict[str, Node] = {}
    for text, node in written.items():
        key = _KEYS.get(plain(text))
        if key is None and plain(text) in _MISTAKEN_KEYS:
            log.error(f"unknown key {quoted(text)}; {_MISTAKEN_KEYS[plain(text)]}", node.place)
        elif key is None:
            log.error(unknown("key", text, RULES), node.place)
        elif nodes.setdefault(key, node) is not node:
            log.error(f"{key} is given twice; keep one of the two", node.place)
    return nodes


def _overrides(overrides: Overrides, log: Log) -> dict[str, Node]:
    return _by_key(_nodes(overrides, log), log)


def source_from(path: str, overrides: Overrides) -> Source:
    """A file named on the command line, with the options that say how to read it."""
    log = Log()
    node = Node(_nodes(overrides, log), Place("--set"))
    log.stop_on_errors()
    return sources.source_with(
        path, record(node, {k: v for k, v in sources.SOURCE_RULES.items() if k != "path"}, Context(""))
    )


def _nodes(overrides: Overrides, log: Log) -> dict[str, Node]:
    nodes = {}
    for key, text in overrides.items():
        if isinstance(text, Node):
            nodes[key] = text
            continue
        where = f"--{key.replace('_', '-')}" if key in _WITH_A_FLAG else f"--set {key}"
        nested = text.lstrip().startswith(("[", "{")) and plain(key) != "name"
        nodes[key] = parse_yaml(text, where, log, numbered=False) if nested else Node(text.strip(), Place(where))
    return nodes


def _typed(
    nodes: Mapping[str, Node], given: Mapping[str, Node], folder: str, log: Log, asked: tuple[Field, ...] = ()
) -> dict[str, Any]:
    values: dict[str, Any] = {"asked_fields": asked}

    def read(key: str, context: Context) -> None:
        # A path on the command line is relative to where the command runs.
        context = Context("", date_format=context.date_format) if key in given else context
        with log.attempt():
            typed = record(Node({key: nodes[key]}, nodes[key].place), RULES, context)
            if node := typed.get("constituents"):
                named = isinstance(node.value, str) or (isinstance(node.value, dict) and "path" in node.value)
                if named:
                    typed[key] = sources.source(node, context)
                else:
                    typed |= constituents.from_yaml(node, context.decimal, _named_fields(values), log)
            values.update(typed)

    for key in nodes.keys() & sources.READING_RULES.keys():
        read(key, Context(folder))
    context = Context(folder, values.get("decimal") or _decimal_in(nodes, given, log), values.get("date_format"))
    # A constituent's record may have the fields that the rules name.
    for key in sorted(nodes, key=lambda key: key == "constituents"):
        read(key, context)
    return values


def _decimal_in(nodes: Mapping[str, Node], given: Mapping[str, Node], log: Log) -> str:
    figures = [node for key, node in nodes.items() if key not in given and key not in ("name", "prices")]
    mark, doubtful = find_decimal((text for node in figures for text in texts_in(node)), enough=inf)
    if doubtful and mark == ",":
        raise InputError(unclear(doubtful), Place(figures[0].place.file))
    if doubtful and not mark and "," in doubtful:
        log.note(
            f'the comma in {quoted(doubtful)} is read as thousands; else set decimal: ","', Place(figures[0].place.file)
        )
    return mark or "."


def _with_reading_defaults(values: dict[str, Any]) -> dict[str, Any]:
    single = {key: _with_defaults(values[key], values) for key in _SOURCE_KEYS if values.get(key)}
    lists = {
        key: tuple(_with_defaults(source, values) for source in values.get(key, ()))
        for key in ("prices", "events", "data", "fx")
    }
    return values | single | lists


def _with_defaults(source: Source, values: Mapping[str, Any]) -> Source:
    """The basket's date format, decimal mark and encoding hold for a source that states none."""
    stated: dict[str, Any] = {key: getattr(source, key) or values.get(key) for key in sources.READING_RULES}
    return source._replace(**stated)
