"""The three ways in which a basket weighs its items itself: a hierarchy, a table of weights, or its constituents."""

from typing import NamedTuple

import numpy as np

from indexcalc.cpi import bilateral
from indexcalc.cpi.by_formula import by_formula
from indexcalc.cpi.components import linked_index, weighted_components
from indexcalc.cpi.exclusion import excluded
from indexcalc.cpi.fixed_basket import basket_quantities, carry_prices, cost_index
from indexcalc.cpi.hierarchy import aggregate
from indexcalc.cpi.observations import beside_quotes
from indexcalc.cpi.passed_over import is_unweighted, refuse_beside
from indexcalc.cpi.quotes import ELEMENTARY, quotes_of
from indexcalc.cpi.series import Series
from indexcalc.cpi.spans import mean_prices, note_pricing, weight_rows
from indexcalc.cpi.tree import Tree
from indexcalc.model.arrays import Floats, ratio_or
from indexcalc.model.basket import Basket
from indexcalc.model.inputs import Inputs
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.weights import Weights
from indexcalc.model.wording import unknown


class Start(NamedTuple):
    # The row of the basket's own base, which weights and windows belong to, and that of any later --base-date.
    origin: int
    base: int


def from_hierarchy(
    inputs: Inputs, basket: Basket, table: PriceTable, tree: Tree, start: Start, group: str | None, log: Log
) -> Series:
    refuse_beside(basket, "groups", "weights", "window", "splice", "total")
    if (formula := basket.formula or "jevons") not in ELEMENTARY:
        raise InputError(f"within groups, formula is one of {', '.join(ELEMENTARY)}", basket.place("formula"))
    priced_in = weight_rows(table, basket, start.origin, log)
    first, all_periods = min(start.origin, priced_in.start), table.timeline
    table = table.take(slice(first, None))
    quotes = quotes_of(
        table, beside_quotes(inputs, table), tree, start.origin - first if basket.chain is False else None, log
    )
    if quotes.has_base_prices and basket.chain:
        raise InputError("quotes with a base_price are compared with it; delete chain", basket.place("chain"))
    if quotes.has_base_prices and not basket.weight_period:
        log.note("the weights are priced at the quotes' base prices")
    else:
        note_pricing(all_periods, priced_in, log)
    own_rows = slice(priced_in.start - first, priced_in.stop - first) if basket.weight_period else None
    series = aggregate(quotes, tree, formula, own_rows, group, log)
    return series if quotes.has_base_prices and not basket.base_date else series.starting(start.base - first)


def from_weights(basket: Basket, table: PriceTable, weights: Weights, start: Start, is_whole: bool, log: Log) -> Series:
    """`is_whole` says that no item has been left out on purpose."""
    refuse_beside(basket, "total" if basket.total else "weights", "formula", "window", "splice")
    if basket.total:
        weights = weights._replace(table=_out_of_total(basket, basket.total, weights.table, table, log))
    table = weighted_components(table, weights.table, is_whole and not basket.total, log)
    dated = weights.table.timeline
    has_own_pricing = dated.is_dated and (dated.size > 1 or not basket.weight_period)
    priced_in = None if has_own_pricing else weight_rows(table, basket, start.origin, log)
    return linked_index(table, weights, start.base, priced_in, log)


def _out_of_total(basket: Basket, total: str, weights: PriceTable, table: PriceTable, log: Log) -> PriceTable:
    """The total's weights, and below 0, those of the items that come out of it."""
    if total not in weights.symbols:
        raise InputError(f"total has no weight: {unknown('item', total, weights.symbols)}", basket.place("total"))
    left_out = sorted(excluded(basket, table.symbols, table.groups, log))
    if not left_out or total in left_out:
        raise InputError(f"total needs other items to take out of {total}; list them in exclude", basket.place("total"))
    for item in (item for item in left_out if item not in weights.symbols):
        log.error(f"{item} has no weight, so it cannot be taken out of {total}; give it one", basket.place("exclude"))
    log.stop_on_errors()
    chosen = weights.select([total, *left_out])
    if (lacking := np.isnan(chosen.closes)).any():
        row, item = np.argwhere(lacking)[0]
        words = f"{chosen.symbols[item]} has no weight for {chosen.timeline.label(row)}"
        raise InputError(f"{words}; give it one, which may be 0", Place(weights.file))
    return chosen.with_closes(chosen.closes * np.array([1, *[-1] * len(left_out)]))


def from_constituents(basket: Basket, table: PriceTable, start: Start, log: Log) -> tuple[Series, Floats | None]:
    """Also gives a fixed basket's quantities, where they were stated."""
    members, filled = basket.constituents or (), carry_prices(table.take(slice(start.base, None)), log)
    stated = any(member.has_quantity for member in members)
    rows = weight_rows(table, basket, start.origin, log)
    prices = mean_prices(table, rows, log)
    quantities = basket_quantities(basket, prices, log)
    if np.isnan(filled.closes[0]).any():
        basket_quantities(basket, filled.closes[0], log)
    if not (stated or is_unweighted(basket.formula)):
        note_pricing(table.timeline, rows, log)
    if basket.formula in (None, "laspeyres", "lowe") and not (basket.chain and table.quantities is not None):
        refuse_beside(basket, "a fixed basket", "window", "splice")
        return cost_index(filled, quantities), quantities if stated else None
    if filled.quantities is None:
        # Fixed quantities, or with weights, fixed shares of spending.
        held = np.broadcast_to(quantities, filled.closes.shape)
        filled = filled._replace(quantities=held if stated else ratio_or(held * prices, filled.closes))
        formula = bilateral.FORMULAS.get(basket.formula or "")
        if formula is None or "current" in formula.quantities:
            log.warn(f"{basket.formula} needs each period's quantities; the constituents' fixed ones stand in")
    return by_formula(basket, filled, 0, log, bilateral.Side(prices, quantities)), None
