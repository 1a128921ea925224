"""Indices of quantities, and of the money spent."""

import numpy as np

from indexcalc.cpi.series import Series
from indexcalc.model.arrays import Floats
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import count


def swapped(table: PriceTable) -> PriceTable:
    """A quantity index is a price index of the quantities, weighted by the prices."""
    return table.with_closes(_quantities(table, "quantity"))._replace(quantities=table.closes)


def value_index(table: PriceTable, log: Log) -> Series:
    """All that was spent in each period, on whatever was sold in it."""
    spending = np.nan_to_num(table.closes * _quantities(table, "value"))
    at_base = spending[0].sum()
    if at_base <= 0:
        raise InputError("nothing was spent at the base; set a later base_date", Place(table.file))
    if unmatched := int(((spending > 0).any(axis=0) & ~(spending > 0).all(axis=0)).sum()):
        log.note(
            f"the spending on {count(unmatched, 'item')} that some periods lack is counted, though a price or a"
            " quantity index compares only the items that two periods share"
        )
    parts = (spending - spending[0]) / at_base
    return Series(table, spending.sum(axis=1) / at_base, "all spending", spending.__getitem__, parts)


def _quantities(table: PriceTable, measure: str) -> Floats:
    assert table.quantities is not None
    is_priced = ~np.isnan(table.closes)
    if (lacking := is_priced & np.isnan(table.quantities)).any():
        row, item = np.argwhere(lacking)[0]
        words = f"{table.symbols[item]} has no quantity in {table.timeline.label(row) or 'one period'}"
        raise InputError(f"{words}, which a {measure} index needs; give one", Place(table.file))
    return np.where(is_priced, table.quantities, np.nan)
