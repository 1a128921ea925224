"""Ghostfolio's export, which is JSON, as a table. An activity's number stands in for its line."""

import datetime
import json
import re
from typing import Any

from indexcalc.files.ledger.brokers.tables import Table
from indexcalc.files.text.rows import Row
from indexcalc.model.problems import InputError, Place

_KEYS = ("date", "type", "symbol", "quantity", "unitPrice", "fee", "currency", "dataSource", "accountId")


def activities(text: str, file: str) -> Table:
    try:
        export = json.loads(text)
        profiles = [own for own in export.get("assetProfiles") or () if own.get("dataSource") == "MANUAL"]
        names = {own["symbol"]: own["name"] for own in profiles if own.get("name")}
        rows = [Row(number, _cells(own, names)) for number, own in enumerate(export["activities"], 1)]
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError):
        raise InputError(
            "this is JSON, but not Ghostfolio's export of activities; export as CSV", Place(file)
        ) from None
    return Table(file, Row(0, list(_KEYS)), rows)


def _cells(activity: dict[str, Any], names: dict[str, str]) -> list[str]:
    cells = {key: "" if activity.get(key) is None else str(activity[key]) for key in _KEYS}
    cells["symbol"] = str(names.get(cells["symbol"], cells["symbol"]))
    # East of Greenwich, a date is stored as its local midnight, which is the evening before.
    if re.fullmatch(r"\d{4}-\d\d-\d\dT(1[2-9]|2[0-3]):[03]0:00(\.0+)?Z", cells["date"]):
        cells["date"] = str(datetime.date.fromisoformat(cells["date"][:10]) + datetime.timedelta(days=1))
    return list(cells.values())
