"""An index of the items' own prices and quantities, by a bilateral or a multilateral formula."""

import numpy as np

from indexcalc.cpi import bilateral, multilateral
from indexcalc.cpi.matched import matched_index
from indexcalc.cpi.passed_over import is_unweighted, refuse_beside
from indexcalc.cpi.series import Series
from indexcalc.cpi.spans import note_pricing, weight_rows
from indexcalc.cpi.splices import spliced
from indexcalc.model.arrays import Floats, ratio_or
from indexcalc.model.basket import Basket
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place


def by_formula(basket: Basket, table: PriceTable, base: int, log: Log, fixed: bilateral.Side | None = None) -> Series:
    """`fixed` is for Lowe and Young, which otherwise take the sales of the weight period."""
    name = basket.formula or ("jevons" if table.quantities is None else "laspeyres")
    unweighted = is_unweighted(name)
    if table.quantities is None and not unweighted:
        raise InputError(
            f"{name} needs quantities; give the prices a quantity column, or use jevons", basket.place("formula")
        )
    if name not in bilateral.FORMULAS:
        return _multilateral(basket, table.take(slice(base, None)), name, unweighted, log)
    refuse_beside(basket, f"formula {name}", "window", "splice")
    if fixed is None:
        is_used = bilateral.FORMULAS[name].quantities == ("fixed",)
        rows = weight_rows(table, basket, 0, log) if is_used else slice(0, 1)
        fixed = _sales_in(table, rows)
        note_pricing(table.timeline, rows, log if is_used else Log())
    return matched_index(table.take(slice(base, None)), name, bool(basket.chain), fixed, log)


def _sales_in(table: PriceTable, rows: slice) -> bilateral.Side:
    """Several periods' sales make one unit value."""
    prices = table.closes[rows]
    quantities = prices if table.quantities is None else table.quantities[rows]
    if len(prices) == 1:
        return bilateral.Side(prices[0], quantities[0])
    sold = np.nansum(np.where(prices > 0, quantities, 0.0), axis=0)
    return bilateral.Side(ratio_or(np.nansum(prices * quantities, axis=0), sold, np.nan), sold)


def _multilateral(basket: Basket, table: PriceTable, name: str, unweighted: bool, log: Log) -> Series:
    if basket.chain:
        raise InputError(f"{name} is linked by splice, not by chain; delete chain", basket.place("chain"))
    priced = table.closes > 0
    if not unweighted and table.quantities is not None and (lacking := priced & np.isnan(table.quantities)).any():
        row, item = np.argwhere(lacking)[0]
        raise InputError(
            f"{table.symbols[item]} has no quantity in {table.timeline.label(row)}, which {name} needs; give one",
            Place(table.file),
        )
    for row in np.flatnonzero(~priced.any(axis=1)).tolist():
        log.error(f"nothing was sold in {table.timeline.label(row)}; delete that period's rows", Place(table.file))
    log.stop_on_errors()
    periods, splice = table.timeline.size, basket.splice or "mean"
    length = min(basket.window or periods, periods)
    if length == periods and (basket.window or basket.splice):
        log.note(f"one window holds all {periods} periods, so nothing is spliced")
    if gaps := int((~priced.all(axis=0)).sum()):
        log.note(f"{gaps:,} of {len(table.symbols):,} items are not sold in every period; each counts where it is")
    logs = spliced(multilateral.FORMULAS[name](multilateral.Panel(table)), periods, length, splice)
    rule = f"{name} over all periods" if length == periods else f"{name}, {length}-period window, {splice} splice"

    def weights(row: int) -> Floats:
        spending = 1.0 if unweighted or table.quantities is None else table.closes[row] * table.quantities[row]
        return np.where(priced[row], spending, 0.0)

    def log_parts() -> Floats:
        return spliced(multilateral.BY_ITEM[name](multilateral.Panel(table)), periods, length, splice)

    return Series(table, np.exp(logs), rule, weights, log_parts=log_parts if name in multilateral.BY_ITEM else None)
