"""The fields that a user gives: `data`, and the constituents' own columns."""

from collections.abc import Sequence

import numpy as np

from indexcalc.equity.prepare.listings import columns_in
from indexcalc.equity.prepare.plan import Plan
from indexcalc.model.arrays import is_missing
from indexcalc.model.dated import Dated
from indexcalc.model.problems import InputError, Place
from indexcalc.model.rulebook.fields import FieldTable


def dated_field(key: str, tables: Sequence[FieldTable], plan: Plan) -> Dated:
    """From those tables that have it. On one date, a later table prevails."""
    column_of, parts = plan.columns(), []
    tables = [table for table in tables if key in table.columns]
    # Rows without a date have the symbols of the first constituents, wherever the base is.
    described_day = plan.basket.listings.days[0] if plan.basket.listings else plan.described_day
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
    unknown = np.full(len(column_of), None if values.dtype == object else np.nan)
    return Dated(unknown, days, columns, values)
