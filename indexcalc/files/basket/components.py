"""A blend's members: constituents that name a basket or a file of levels, in place of having prices."""

from collections.abc import Callable, Mapping
from typing import Any

from indexcalc.files.basket import derived_settings, sources
from indexcalc.files.basket.values import Context
from indexcalc.files.text.yaml_tree import Node
from indexcalc.model.basket import Source
from indexcalc.model.derived import Underlying
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.rulebook.fields import FieldTable

# They are read as a rule's fields are.
COMPONENT_FIELDS = ("basket", "kind")


def components_of(
    values: Mapping[str, Any], folder: str, with_defaults: Callable[[Source], Source], log: Log
) -> dict[str, Any]:
    """What they add to the settings in `values`."""
    table: FieldTable | None = values.get("listings") or values.get("member_fields")
    if table is None or "basket" not in table.columns or table.columns["basket"].dtype != object:
        return {}
    places = {member.symbol: member.place for member in values.get("constituents") or ()}
    paths = table.columns["basket"].tolist()
    kinds = table.columns["kind"].tolist() if "kind" in table.columns else [None] * len(paths)
    found: dict[str, Underlying] = {}
    for code, path, kind in dict.fromkeys(zip(table.codes.tolist(), paths, kinds)):
        symbol, context = table.symbols[code], Context(folder)
        place = places.get(symbol) or Place(table.file)
        if not path:
            continue
        source = with_defaults(sources.source(Node(path, place), context))
        own = Underlying(
            source, kind=derived_settings.kind(Node(kind, place), context) if isinstance(kind, str) else None
        )
        if found.setdefault(symbol, own) != own:
            log.error(f"{symbol} names two baskets, or two kinds; give each its own symbol", place)
    if found and values["method"].kind != "stocks":
        raise InputError(f"a blend is a stock index, not {values['method']}; use method: weights", Place(table.file))
    log.stop_on_errors()
    return {"components": found}
