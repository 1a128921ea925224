"""A bilateral formula over time, against the base or chained, on the items in both periods."""

from functools import partial

import numpy as np

from indexcalc.cpi.bilateral import FORMULAS, Pair, Side
from indexcalc.cpi.series import Series, nothing_in_common
from indexcalc.model.arrays import Floats, Ints, Mask
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import count


def matched_index(table: PriceTable, name: str, chain: bool, fixed: Side, log: Log) -> Series:
    formula, prices = FORMULAS[name], table.closes
    quantities = prices if table.quantities is None else table.quantities
    present = prices > 0
    if "fixed" in formula.quantities:
        present &= fixed.spending > 0
    levels, parts = np.ones(len(prices)), np.zeros(prices.shape)
    unmatched = 0
    for row in range(1, len(prices)):
        base = row - 1 if chain else 0
        items = np.flatnonzero(present[base] & present[row])
        if not len(items):
            raise nothing_in_common(table, base, row, "" if chain or row == 1 else ", or set chain: true")
        unmatched += int((present[base] ^ present[row]).sum())
        then, now = (Side(prices[at, items], quantities[at, items]) for at in (base, row))
        pair = Pair(base=then, current=now, fixed=Side(fixed.prices[items], fixed.quantities[items]))
        for side, at in (("base", base), ("current", row)):
            if side in formula.quantities:
                _require_quantities(table, getattr(pair, side).quantities, items, at, name)
        change = formula.parts(pair) * levels[base]
        levels[row] = levels[base] + change.sum()
        parts[row] = parts[base]
        parts[row, items] += change
    if unmatched:
        log.note(f"{count(unmatched, 'price')} left out of a comparison, because the item has none in the other period")

    return Series(
        table,
        levels,
        f"{name}, {'chained' if chain else 'against the base'}",
        partial(_weights, table, present, name, chain, fixed),
        parts,
    )


def _weights(table: PriceTable, present: Mask, name: str, chain: bool, fixed: Side, row: int) -> Floats:
    formula, prices = FORMULAS[name], table.closes
    quantities = prices if table.quantities is None else table.quantities
    if formula.quantities == ("base",) and not chain:
        return np.where(present[0] & present[row], prices[0] * quantities[0], 0.0)
    if formula.quantities == ("fixed",):
        return np.where(present[row], (prices[0] if name == "lowe" else fixed.prices) * fixed.quantities, 0.0)
    if not formula.quantities:
        return np.where(present[row], prices[row] if name == "dutot" else 1.0, 0.0)
    return np.where(present[row], np.nan_to_num(prices[row] * quantities[row]), 0.0)


def _require_quantities(table: PriceTable, quantities: Floats, items: Ints, row: int, name: str) -> None:
    lacking = np.isnan(quantities)
    if lacking.any():
        raise InputError(
            f"{table.symbols[items[lacking.argmax()]]} has no quantity in {table.timeline.label(row) or 'one period'},"
            f" which {name} needs; give one, or choose another formula",
            Place(table.file),
        )
