"""A basket's members from the texts that describe them, as YAML gives them or a table does."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from indexcalc.files.basket.components import COMPONENT_FIELDS
from indexcalc.files.text.currency_signs import signs_among, warn_of_mixed_currencies
from indexcalc.files.text.fields import ATTRIBUTES, parse_field
from indexcalc.files.text.units import typed_on_one_scale
from indexcalc.files.text.words.headings import SPENDING
from indexcalc.files.text.yaml_tree import Node
from indexcalc.model.basket import Constituent
from indexcalc.model.problems import Log, Place
from indexcalc.model.rulebook.fields import field_key
from indexcalc.model.wording import bare, unknown

FIELDS = (
    *("symbol", "name", "price", "base_price", "shares", "base_shares", "float", "weight", "quantity"),
    *("base_quantity", "currency", "group", "withholding", "factor", "company", "calendar"),
)
_KEYS = {bare(field): field for field in FIELDS} | {"ticker": "symbol", "item": "symbol", "freefloat": "float"}


class Written(NamedTuple):
    """One member as it was written: each field's text and place."""

    fields: Mapping[str, tuple[str, Place]]
    place: Place

    def text(self, field: str) -> str:
        return self.fields[field][0] if field in self.fields else ""


def parse_members(written: Sequence[Written], decimal: str, place: Place, log: Log) -> list[Constituent | None]:
    """None for one without a symbol, which is an error."""
    prices = (own.text("price") for own in written if "currency" not in own.fields)
    warn_of_mixed_currencies(signs_among(prices), place, log)
    members = [_constituent(own, decimal, log) for own in written]
    if not any("%" in own.text("weight") for own in written):
        return members
    typed = [(member.weight if member else None, own.text("weight")) for member, own in zip(members, written)]
    weights = typed_on_one_scale(typed, np.zeros(len(typed), dtype=np.int64), place, log)
    return [member and member._replace(weight=weight) for member, weight in zip(members, weights)]


def _constituent(written: Written, decimal: str, log: Log) -> Constituent | None:
    symbol, place = written.text("symbol"), written.place
    if not symbol:
        log.error("a constituent has no symbol; give it one", place)
        return None
    values = {}
    for field, (text, own_place) in written.fields.items():
        try:
            values[ATTRIBUTES.get(field, field)] = symbol if field == "symbol" else parse_field(field, text, decimal)
        except ValueError as error:
            log.error(f"{symbol}'s {field} {error}", own_place)
    return Constituent(**values, place=place)  # type: ignore[arg-type]


def each_once(members: Iterable[Constituent | None], log: Log) -> tuple[Constituent, ...]:
    seen: dict[str, Constituent] = {}
    for member in filter(None, members):
        first = seen.setdefault(member.symbol, member)
        if first is not member:
            log.error(f"{member.symbol} is listed already, in {first.place}; keep one of the two", member.place)
    return tuple(seen.values())


def from_yaml(node: Node, decimal: str, named: Collection[str], log: Log) -> dict[str, Any]:
    """The basket's `constituents`, and its `member_fields` if a record has any of the keys that a rule has `named`."""
    if isinstance(node.value, dict):
        entries = list(node.value.items())
    else:
        entries = [_list_entry(item) for item in node.value if isinstance(item, Node)]
    written, others = [], []
    for symbol, record in entries:
        texts = {"symbol": (symbol, record.place)} if symbol else {}
        if isinstance(record.value, dict):
            is_an_index = "basket" in map(bare, record.value)
            texts = _record_texts(record.value, (*named, *COMPONENT_FIELDS) if is_an_index else named, log) | texts
            if "symbol" not in texts and "name" in texts:
                texts["symbol"] = texts.pop("name")
        elif record.value:
            log.error(f"say what {symbol or 'this'}'s value is, as in {symbol}: {{price: 10}}", record.place)
        written.append(Written({key: own for key, own in texts.items() if key in FIELDS}, record.place))
        others.append({key: text for key, (text, _) in texts.items() if key not in FIELDS})
    members = each_once(parse_members(written, decimal, node.place, log), log)
    if any(_has_spending(record, named) for _, record in entries):
        members = _with_shares_of_spending(members, [record for _, record in entries], named, log)
    if not any(others) or len(members) < len(others):
        return {"constituents": members}
    from indexcalc.files.basket.dated.cells import NamedCells
    from indexcalc.files.basket.members.fields import fields_of
    from indexcalc.files.table.columns import coded

    keys = dict.fromkeys(key for own in others for key in own)
    cells = {key: NamedCells(key, coded(own.get(key, "") for own in others)) for key in keys}
    return {"constituents": members, "member_fields": fields_of(members, cells, named, decimal, node.place.file, log)}


def _has_spending(record: Node, named: Collection[str]) -> bool:
    keys = set(map(bare, record.value)) if isinstance(record.value, dict) else set()
    return bool(keys.difference(named) & SPENDING)


def _with_shares_of_spending(
    members: tuple[Constituent, ...], records: Sequence[Node], named: Collection[str], log: Log
) -> tuple[Constituent, ...]:
    """Sums of money were read as weights, and need not add up to a round figure."""
    for record in (record for record in records if not _has_spending(record, named)):
        log.error("this item has no expenditure, as others do; give it one", record.place)
    total = sum(member.weight or 0.0 for member in members)
    return tuple(member._replace(weight=member.weight and member.weight / total) for member in members)


def _list_entry(item: Node) -> tuple[str, Node]:
    if isinstance(item.value, str):
        return item.value, item._replace(value="")
    if isinstance(item.value, dict) and len(item.value) == 1:
        ((key, inner),) = item.value.items()
        if isinstance(inner.value, dict):
            return key, inner
    return "", item


def _record_texts(record: Mapping[str, Node], named: Collection[str], log: Log) -> dict[str, tuple[str, Place]]:
    texts: dict[str, tuple[str, Place]] = {}
    for key, node in record.items():
        field = _KEYS.get(bare(key), field_key(key) if field_key(key) in named else None)
        if field is None and bare(key) in SPENDING:
            field = "weight"
        if field is None:
            log.error(unknown("key", key, (*FIELDS, "basket")), node.place)
        elif field in texts:
            log.error(f"{field} is given twice; keep one of the two", node.place)
        elif isinstance(node.value, str):
            texts[field] = ("" if node.value == "~" else node.value, node.place)
        else:
            log.error(f"{field} takes one value, not a list or a mapping", node.place)
    return texts
