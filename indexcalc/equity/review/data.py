"""The fields that a user gives: `data`, and the constituents' own columns."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from indexcalc.equity.prepare.listings import columns_in
from indexcalc.equity.prepare.plan import Plan
from indexcalc.model.arrays import Floats, Ints, Texts, is_missing
from indexcalc.model.problems import InputError, Place
from indexcalc.model.rulebook.fields import FieldTable


class DatedField:
    """A value holds from its date until the next, and can be read only as of a day."""

    def __init__(self, days: Ints, columns: Ints, values: Any, size: int) -> None:
        order = np.argsort(days, kind="stable")
        self._days, self._columns, self._values = days[order], columns[order], values[order]
        self._blank = np.full(size, None if values.dtype == object else np.nan)
        # The last answer, since reviews move forward.
        self._known, self._latest = 0, self._blank

    def as_of(self, day: float) -> Floats | Texts:
        known = int(self._days.searchsorted(day, side="right"))
        if known < self._known:
            self._known, self._latest = 0, self._blank
        if known > self._known:
            self._latest = self._latest.copy()
            # Of several values for one column, the last stays.
            self._latest[self._columns[self._known : known]] = self._values[self._known : known]
            self._known = known
        return self._latest


def dated_field(key: str, tables: Sequence[FieldTable], plan: Plan) -> DatedField:
    """From those tables that have it. On one date, a later table prevails."""
    column_of, parts = plan.columns(), []
    tables = [table for table in tables if key in table.columns]
    described_day = plan.basket.described_day(plan.market.days[0])
    for table in tables:
        values = table.columns[key]
        if values.dtype != tables[0].columns[key].dtype:
            words = (
                f"{table.names[key]} has figures in one file and words in the other ({tables[0].file}); use one kind"
            )
            raise InputError(words, Place(table.file))
        columns = columns_in(table, plan.securities, column_of, described_day)
        kept = (columns >= 0) & ~is_missing(values)
        parts.append((table.days[kept], columns[kept], values[kept]))
    days, columns, values = (np.concatenate(own) for own in zip(*parts))
    return DatedField(days, columns, values, len(column_of))
