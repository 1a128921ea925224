"""Keys that belong to another family of index."""

from collections.abc import Collection, Mapping
from typing import Any

from indexcalc.files.basket.derived_settings import DERIVED_RULES
from indexcalc.files.basket.settings import CPI_KEYS
from indexcalc.files.basket.sources import READING_RULES
from indexcalc.model.methods import Method
from indexcalc.model.problems import Log, Place

_STOCK_KEYS = (
    *("divisor", "rebalance", "cap", "group_cap", "select", "fx", "withholding", "events", "cash", "floor"),
    *("weight_by", "data", "calendar", "parent"),
)
_OF_ANY_DERIVED = ("name", "method", "base_date", "base_value", "decimals", "currency", "filter", *READING_RULES)
# A geometric index has the same weights every day, and no divisor.
_NOT_GEOMETRIC = ("divisor", "rebalance", "select", "weight_by")


def without_foreign_keys(
    values: dict[str, Any], places: Mapping[str, Place], given: Collection[str], log: Log
) -> dict[str, Any]:
    """Such a key is a mistake, unless --method has just changed the family. `given` are those of the command line."""
    method = values["method"]
    foreign = [key for key in places if values.get(key, ()) != () and _is_foreign(key, method)]
    for key in foreign:
        message = f"{key} does not apply to the {method} method"
        if "method" in given and key not in given:
            log.note(f"{message}, and is left out", places[key])
        else:
            log.error(f"{message}; delete it, or change the method", places[key])
    log.stop_on_errors()
    kept = {key: value for key, value in values.items() if key not in foreign}
    return kept | {key: () for key in ("prices", "events", "data", "fx") if key not in kept}


def _is_foreign(key: str, method: Method) -> bool:
    if method.is_derived:
        return key not in (*_OF_ANY_DERIVED, *method.own_keys)
    if key in DERIVED_RULES or (method.is_geometric and key in _NOT_GEOMETRIC):
        return True
    return key in (_STOCK_KEYS if method.consumer else CPI_KEYS)
