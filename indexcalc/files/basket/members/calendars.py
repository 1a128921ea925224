"""A member's calendar is an exchange's code or a file, as the basket's own is."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from indexcalc.files.basket import settings
from indexcalc.files.basket.values import Context
from indexcalc.files.text.yaml_tree import Node
from indexcalc.model.problems import Place


def with_calendar_paths(values: Mapping[str, Any], folder: str, place: Place) -> dict[str, Any]:
    """The settings in `values` that change, when a file is looked for in `folder`."""

    @cache
    def resolved(text: str | None) -> str | None:
        return text and settings.calendar(Node(text, place), Context(folder))

    found: dict[str, Any] = {}
    members, listings = values.get("constituents") or (), values.get("listings")
    if any(member.calendar for member in members):
        found["constituents"] = tuple(member._replace(calendar=resolved(member.calendar)) for member in members)
    if listings and "calendar" in listings.columns:
        calendars = np.array(list(map(resolved, listings.columns["calendar"])), dtype=object)
        found["listings"] = listings._replace(columns={**listings.columns, "calendar": calendars})
    return found
